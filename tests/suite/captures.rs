//! Captures that are unusual or damaged. All are made from the same 2,000 packets of 1,127,356 bytes.

use headroom::study::Report;

use crate::support::*;

fn capture(link: &str, name: &str) -> Report {
    run_on(link, sample_file(&format!("captures/{name}.gz")))
}

#[test]
fn every_form_gives_all_the_packets() {
    for (name, phrase) in [
        ("base.pcap", ""),
        ("tsoffset_be.pcapng", ""),
        ("modified_be.pcap", ""),
        ("obsolete_half.pcapng", ""),
        ("trail_text.pcap", "follows the compressed data"),
        ("zero_tail.pcap", "padded with zeros"),
        ("two_joined.pcap", "2 captures joined"),
        ("radiotap.pcap", "headers that the capture added"),
        ("pktap.pcap", "headers that the capture added"),
    ] {
        let report = capture("trace-queue", name);
        assert_eq!((report.trace.as_ref().unwrap().records, output(&report, "total")), (2000, 1_127_356.0), "{name}");
        assert_close(output(&report, "mean_rate"), 8.0 * 57_600.0, 0.01);
        assert_mentions(&notes(&report), &[phrase]);
        assert!(!notes(&report).contains("damaged") && !notes(&report).contains("cut off"), "{name}");
    }
    assert_mentions(&unreadable("hurst", sample_file("captures/base.pcapng.lz4")), &["lz4"]);
}

#[test]
fn reading_stops_at_damage_with_a_warning() {
    let report = capture("trace-queue", "hole.pcap");
    assert!((990..=1010).contains(&report.trace.as_ref().unwrap().records));
    assert_close(output(&report, "mean_rate"), 8.0 * 57_600.0, 0.1);
    assert!(report.notes.iter().any(|note| note.warning && note.text.contains("is damaged after packet")));
}

#[test]
fn packets_seen_on_two_interfaces_are_not_sized_twice() {
    let name = "two_ifaces_same_packets.pcapng";
    let both = capture("trace-queue", name);
    assert_eq!(both.output("mean_rate"), None);
    assert_mentions(&both.reading, &["same packets", "where"]);
    let answers = both.understanding.unwrap().doubts.remove(0).answers;
    assert_eq!(answers.len(), 2);
    for answer in answers {
        let one = capture(&format!("trace-queue?where={}", answer.sets[0].1), name);
        assert_eq!(output(&one, "total"), 1_127_356.0);
    }
    let file = sample_file(&format!("captures/{name}.gz"));
    assert_mentions(&unreadable("hurst?where=interface:wlan9", file), &["where=interface:wlan9"]);
}
