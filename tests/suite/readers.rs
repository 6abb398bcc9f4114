//! Reading captures and tables.

use std::io::Write;

use flate2::{Compression, GzBuilder, write::GzEncoder};
use headroom::traffic::reader::{Kind, Options, Trace};
use proptest::prelude::*;

use crate::support::*;

#[track_caller]
fn trace(bytes: impl AsRef<[u8]>) -> Trace {
    read(bytes.as_ref(), Options::default()).unwrap()
}

#[track_caller]
fn failure(bytes: impl AsRef<[u8]>) -> String {
    read(bytes.as_ref(), Options::default()).unwrap_err().0
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// (microseconds, length on the wire)
const PACKETS: [(u32, u32); 4] = [(100_000, 60), (900_000, 1500), (1_200_000, 40), (3_150_000, 700)];

fn words(words: &[u32], big_endian: bool) -> Vec<u8> {
    words.iter().flat_map(|word| if big_endian { word.to_be_bytes() } else { word.to_le_bytes() }).collect()
}

fn pcap(big_endian: bool, nanoseconds: bool) -> Vec<u8> {
    let mut all = vec![
        if nanoseconds { 0xa1b2_3c4d } else { 0xa1b2_c3d4 },
        if big_endian { 0x0002_0004 } else { 0x0004_0002 },
        0,
        0,
        4,
        1,
    ];
    for (time, length) in PACKETS {
        all.extend([
            1_700_000_000 + time / 1_000_000,
            time % 1_000_000 * if nanoseconds { 1000 } else { 1 },
            4,
            length,
            0,
        ]);
    }
    words(&all, big_endian)
}

fn pcapng(big_endian: bool) -> Vec<u8> {
    let first_half = if big_endian { 0x0001_0000 } else { 1 };
    let mut all = vec![0x0a0d_0d0a, 28, 0x1a2b_3c4d, first_half, u32::MAX, u32::MAX, 28, 1, 20, first_half, 4, 20];
    for (time, length) in PACKETS {
        all.extend([6, 36, 0, 400_000, time, 4, length, 0, 36]);
    }
    words(&all, big_endian)
}

#[test]
fn every_kind_of_capture_gives_the_lengths_on_the_wire() {
    let export = "\"No.\",\"Time\",\"Source\",\"Destination\",\"Protocol\",\"Length\",\"Info\"\n".to_owned()
        + &PACKETS
            .iter()
            .zip(1..)
            .map(|((time, length), row)| {
                format!(
                    "\"{row}\",\"{:.6}\",\"10.0.0.1\",\"10.0.0.2\",\"TCP\",\"{length}\",\"443 → 80 [ACK], \
                     \"\"x\"\"\"\n",
                    f64::from(time - 100_000) / 1e6
                )
            })
            .collect::<String>();
    for file in [
        pcap(false, false),
        pcap(true, false),
        pcap(false, true),
        pcap(true, true),
        pcapng(false),
        pcapng(true),
        gzip(&pcapng(false)),
        export.into(),
    ] {
        let found = read(&file, Options { bin: Some(1.0), ..Options::default() }).unwrap();
        assert_eq!((found.amounts, found.origin.kind), (vec![1560.0, 40.0, 0.0, 700.0], Kind::Packets));
    }
}

#[test]
fn a_capture_that_is_cut_off_gives_what_it_holds() {
    for whole in [pcap(false, false), pcapng(true)] {
        let found = trace(&whole[..whole.len() - 7]);
        assert_eq!(found.amounts.iter().sum::<f64>(), 1600.0);
        assert_mentions(&found.notes.join("\n"), &["cut off", "after packet 3"]);
    }
}

#[test]
fn gzip_is_read_across_members_and_its_damage_is_noticed() {
    let rows = |from: u32| (from..from + 50_000).map(|row| format!("{}\n", row * 7919 % 1000)).collect::<String>();
    let mut named =
        GzBuilder::new().filename("a.txt").comment("b").extra(vec![1, 0, 3]).write(Vec::new(), Compression::fast());
    named.write_all(rows(0).as_bytes()).unwrap();
    let mut file = [named.finish().unwrap(), gzip(rows(50_000).as_bytes())].concat();
    assert_eq!(trace(&file), trace(rows(0) + &rows(50_000)));
    assert_mentions(&trace(&file[..file.len() - 100]).notes.join("\n"), &["gzip data is cut off"]);
    let checksum = file.len() - 8;
    file[checksum] ^= 1;
    assert_mentions(&failure(&file), &["damaged"]);
}

#[test]
fn one_series_in_many_dresses() {
    let utf16 = |text: &str| {
        [0xff, 0xfe].into_iter().chain(text.encode_utf16().flat_map(u16::to_le_bytes)).collect::<Vec<u8>>()
    };
    let files: [&[u8]; 16] = [
        b"time,value\n2024-02-28T23:55:00Z,1200.5\n2024-02-29T00:00:00Z,7\n2024-02-29T01:05:00+01:00,30\n",
        b"\xef\xbb\xbf# exported\r\nTraffic report\r\n\r\nZeit;Gr\xf6\xdfe\r\n28.02.2024 23:55;1.200,5\r\n\
          29.02.2024 00:00;7\r\n29.02.2024 00:05;30\r\n;\r\n",
        b"sep=,\rTime,Bytes\r2/28/2024 11:55 PM,\"1,200.5\"\r2/29/2024 12:00 AM,7\r2/29/2024 12:05 AM,30",
        &utf16("Time\tBytes\n1709164500\t1 200,5\n1709164800\t7\n1709165100\t30\n"),
        b"1709164500000 1200.5\n1709164800000    7\n1709165100000   30\n",
        b"2024-02-28 23:55:00 1200.5\n2024-02-29 00:00:00 7\n2024-02-29 00:05:00 30\n",
        b"Date,Time,Value\n28-Feb-24,23:55,1200.5\n29-Feb-24,00:00,7\n29-Feb-24,00:05,30\n",
        b"time,value\n23:55:00,1200.5\n00:00:00,7\n00:05:00,30\n",
        b"when,value\n45350.996528,1200.5\n45351,7\n45351.003472,30\n",
        b"time,value\n2024-02-29 00:05,30\n2024-02-29 00:00,7\n2024-02-28 23:55,1200.5\n",
        b",timestamp,value\n0,2024-02-28 23:55,1200.5\n1,2024-02-29 00:00,7\n2,2024-02-29 00:05,30\n",
        b"\"Time\",\"eth0\"\n2024-02-28 23:55:00,1.2005 kB\n2024-02-29 00:00:00,7 B\n2024-02-29 00:05:00,30 B\n\
          Total,1237.5\n",
        b"Series;Time;Value\nin;2024-02-28T23:55:00;1200.5\nin;2024-02-29T00:00:00;7\nin;2024-02-29T00:05:00;30\n\
          out;2024-02-28T23:55:00;9\n",
        b"t,value,note\n0,1200.5,\"two\nlines\"\n300,7,\n600,30,5\" disk\n",
        b"# time value\n0\t1.2005e3\n300\t7\n600\t30\n",
        &gzip(b"t;value\n0;1200,5\n300;7\n600;30\n"),
    ];
    for (index, file) in files.into_iter().enumerate() {
        let found = read(file, Options::default()).unwrap_or_else(|error| panic!("file {index}: {error}"));
        assert_eq!(
            (found.amounts.iter().map(|amount| (amount * 1e6).round() / 1e6).collect::<Vec<_>>(), found.bin),
            (vec![1200.5, 7.0, 30.0], 300.0),
            "file {index}"
        );
    }
}

#[test]
fn commas_in_a_lone_column_are_settled_by_the_evidence_and_any_doubt_is_told() {
    assert_eq!(trace("3,5\n2,25\n4\n").amounts, [3.5, 2.25, 4.0]);
    assert_eq!(trace("４８５\n7\n").amounts, [485.0, 7.0]);
    assert_eq!(trace("in,out\n3,5\n2,25\n").amounts, [3.0, 2.0]);
    assert_eq!(trace("1 157\n935\n1 088\n").amounts, [1157.0, 935.0, 1088.0]);
    let doubtful = trace("1,157\n935\n1,088\n");
    assert_eq!(doubtful.amounts, [1157.0, 935.0, 1088.0]);
    assert_mentions(&doubtful.notes.join("\n"), &["“1,157” is ambiguous"]);
    assert_eq!(
        read(b"1,157\n935\n", Options { decimal: Some(','), ..Options::default() }).unwrap().amounts,
        [1.157, 935.0]
    );
}

#[test]
fn a_column_or_a_series_is_chosen_by_name_or_number() {
    let wide = "Time,in,out\n0,1,10\n60,2,20\n";
    let stacked = "Series;Time;Value\nin;0;1\nin;60;2\nout;0;10\nout;60;20\n";
    let choose =
        |file: &str, column: &str| read(file.as_bytes(), Options { column: Some(column.into()), ..Options::default() });
    for (file, column) in [(wide, "OUT"), (wide, "3"), (stacked, "out"), (stacked, "2")] {
        assert_eq!(choose(file, column).unwrap().amounts, [10.0, 20.0]);
    }
    for file in [wide, stacked] {
        assert_mentions(&choose(file, "up").unwrap_err().0, &["column=up", "“in”, “out”"]);
        assert_mentions(&trace(file).notes.join("\n"), &["“in”, “out”"]);
    }
}

#[test]
fn nothing_is_dropped_silently() {
    let found = trace("t,v\n0,5\n10,1\n20,\n30,7\n30,2\n\n50,oops\n40,9\n60,3\n70,1\n80,4\n90,1\n100,8\n110,2\n");
    assert_eq!(found.amounts, [5.0, 1.0, 7.0, 2.0, 9.0, 3.0, 1.0, 4.0, 1.0, 8.0, 2.0]);
    assert_mentions(
        &found.notes.join("\n"),
        &["line 8, “50,oops”", "1 empty cell", "1 blank", "2 gaps", "1 repeated timestamp"],
    );
}

#[test]
fn a_counter_is_differenced_across_wraps_resets_and_gaps() {
    let file = "t,octets\n0,4294967000\n10,4294967200\n20,104\n30,204\n40,30\n60,130\n";
    let found = read(file.as_bytes(), Options { kind: Some(Kind::Cumulative), ..Options::default() }).unwrap();
    assert_eq!(found.amounts, [200.0, 200.0, 100.0, 30.0, 50.0, 50.0]);
    assert_mentions(&found.notes.join("\n"), &["1 wrap and 1 reset"]);
}

#[test]
fn an_unusable_series_gets_a_message_that_names_the_cause() {
    let column =
        |value: &dyn Fn(u64) -> u64, count: u64| (0..count).map(|row| format!("{}\n", value(row))).collect::<String>();
    let counter = column(&|row| 100 * row + row * row % 97, 2000);
    for (link, file, phrase) in [
        ("hurst", column(&|row| row * 7 % 10, 10), "too short"),
        ("hurst", column(&|_| 5, 2000), "constant"),
        ("hurst", counter.clone(), "cumulative counter"),
        ("hurst?kind=counts", counter, "looks cumulative"),
    ] {
        assert_mentions(&notes(&run_with_trace(link, file.as_bytes()).unwrap()), &[phrase]);
    }
}

#[test]
fn a_file_that_cannot_be_read_gets_a_message_that_names_the_cause() {
    let files: [(&[u8], &str); 10] = [
        (b"time,bytes\n0.1,\n0.25,\n0.9,\n", "no values"),
        (b"", "empty"),
        (b"\n \n# nothing\n", "empty"),
        (b"\x89PNG\r\n\x1a\n....", "picture"),
        (b"PK\x03\x04....", "CSV"),
        (b"\x01\x02\x03\x04\x05", "neither text"),
        (b"Dear reader,\nno figures here.\n", "no numbers"),
        (b"t,v\n0,1\n1,2,500\n2,3\n3,4\n4,5\n5,6\n6,7\n7,8\n8,9\n9,1\n10,2\n", "Line 3"),
        (b"1\n\"2\n3\n", "Line 2"),
        (&pcap(false, false)[..24], "no packet"),
    ];
    files.into_iter().for_each(|(file, phrase)| assert_mentions(&failure(file), &[phrase]));
    let sparse = read(&pcap(false, false), Options { bin: Some(1e-8), ..Options::default() });
    assert_mentions(&sparse.unwrap_err().0, &["bin=", "16777216 bins"]);
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_damaged_file_is_read_or_refused_but_never_gives_a_bad_number(
        which in 0_usize..4,
        changes in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..6),
    ) {
        let mut file = [
            pcap(false, false),
            pcapng(true),
            gzip(b"1\n2\n"),
            b"Time;\"In\"\n1.2.2024 10:00;1,5\n1.2.2024 10:05;2e3\n".to_vec(),
        ][which]
            .clone();
        changes.into_iter().for_each(|(place, byte)| *place.get_mut(&mut file) = byte);
        match read(&file, Options::default()) {
            Ok(found) => prop_assert!(found.bin > 0.0 && found.amounts.iter().all(|amount| amount.is_finite())),
            Err(error) => prop_assert!(error.0.ends_with('.')),
        }
    }
}

#[test]
fn two_packets_that_are_over_a_century_apart_are_both_counted() {
    let options = Options { kind: Some(Kind::Packets), ..Options::default() };
    let trace = read(b"time\n0\n4500000000\n", options).unwrap();
    assert_eq!(trace.amounts.iter().sum::<f64>(), 2.0);
    assert!(trace.bin * trace.amounts.len() as f64 > 4.5e9);
}
