//! Any bytes are refused with a reason, or give finite amounts. The last byte picks the options.
#![no_main]

use headroom::traffic::reader::{Kind, Options, Reader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, file)) = bytes.split_last() else {
        return;
    };
    let choice = usize::from(choice);
    let mut reader = Reader::new(Options {
        kind: Kind::ALL.get(choice % 8).copied(),
        bin: [0.5, 1e6].get(choice / 8 % 4).copied(),
        column: (choice / 32 == 7).then(|| "2".into()),
        decimal: (choice / 32 == 6).then_some(','),
    });
    if let Ok(trace) = file.chunks(300).try_for_each(|piece| reader.push(piece)).and_then(|()| reader.finish()) {
        assert!(trace.bin > 0.0 && trace.amounts.iter().all(|amount| amount.is_finite()));
    }
});
