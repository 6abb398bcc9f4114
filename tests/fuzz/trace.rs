//! Any bytes are refused with a reason, or give finite amounts. The last byte picks the options.
#![no_main]

use headroom::import::{CallSettings, Importer, Kind, Options, Settings};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, file)) = bytes.split_last() else {
        return;
    };
    let choice = usize::from(choice);
    let mut settings = Settings::default();
    settings.calls = (choice / 32 == 5).then(CallSettings::default);
    settings.options = Options {
        kind: Kind::ALL.get(choice % 8).copied(),
        bin: [0.5, 1e6].get(choice / 8 % 4).copied(),
        column: (choice / 32 == 7).then(|| "2".into()),
        decimal: (choice / 32 == 6).then_some(','),
    };
    let mut reader = Importer::new(settings);
    if let Ok(import) = file.chunks(300).try_for_each(|piece| reader.push(piece)).and_then(|()| reader.finish()) {
        assert!(import.trace.bin > 0.0 && import.trace.amounts.iter().all(|amount| amount.is_finite()));
    }
});
