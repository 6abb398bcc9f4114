//! The sample path in a report.

use headroom::calculators::ALL;
use headroom::study::export::{json, table::Table};
use serde_json::Value;

use crate::support::*;

fn path(link: &str) -> Value {
    json::report(&run(link))["path"].clone()
}

#[test]
fn every_simulator_gives_a_seeded_path_and_the_others_say_that_they_have_none() {
    for calculator in ALL {
        let link = calculator.link("watch=1");
        if calculator.simulator.is_none() {
            assert_mentions(&notes(&run(&link)), &["no simulator"]);
            continue;
        }
        let own = path(&link);
        let times = numbers(&own["time"]);
        assert!(times.len() == 2001 && times.is_sorted() && times[0] == 0.0, "{link}");
        assert_eq!(own["events"].as_array().unwrap().len(), 2000);
        let tracks: Vec<_> = own["tracks"].as_object().unwrap().values().map(numbers).collect();
        assert!(
            tracks.iter().all(|track| track.len() == times.len()) && tracks.concat().iter().any(|value| *value > 0.0),
            "{link}"
        );
        assert_eq!(own, path(&link));
        assert_ne!(own, path(&format!("{link}&seed=2")));
    }
}

#[test]
fn each_event_does_to_the_channels_what_its_kind_says() {
    let path = path("cognitive-voip?n=4&ap=2&as=3&watch=1");
    let [primary, secondary] = ["primary", "secondary"].map(|name| numbers(&path["tracks"][name]));
    let mut dropped = 0;
    for (index, event) in path["events"].as_array().unwrap().iter().enumerate() {
        let [before, after] = [index, index + 1].map(|row| primary[row] + secondary[row]);
        match event["kind"].as_str().unwrap() {
            "arrival" => assert_eq!(after, before + 1.0),
            "departure" => assert_eq!(after, before - 1.0),
            "blocked" => assert_eq!((before, after), (4.0, 4.0)),
            kind => {
                assert_eq!((kind, before, secondary[index + 1]), ("dropped", 4.0, secondary[index] - 1.0));
                dropped += 1;
            }
        }
    }
    assert!(dropped > 20);
}

#[test]
fn nobody_leaves_in_an_outage_and_fluid_is_conserved() {
    let cell = path("lsa-queue?watch=1");
    let available = numbers(&cell["tracks"]["available"]);
    let mut events = cell["events"].as_array().unwrap().iter().zip(&available);
    assert!(available.contains(&0.0) && events.all(|(event, up)| event["kind"] != "departure" || *up == 1.0));

    let fluid = path("fluid-queue?watch=1");
    let time = numbers(&fluid["time"]);
    let [backlog, inflow, service] = ["backlog", "inflow", "service"].map(|name| numbers(&fluid["tracks"][name]));
    for row in 1..time.len() {
        let expected = backlog[row - 1] + (inflow[row - 1] - service[row - 1]) * (time[row] - time[row - 1]);
        assert!((backlog[row] - expected.max(0.0)).abs() < 1e-3, "row {row}");
    }
}

#[test]
fn watching_changes_no_other_number() {
    for link in ["erlang-b?sim=0.25", "lsa-queue?sim=0.25"] {
        let [plain, watched] = [link, &format!("{link}&watch=1")].map(run);
        assert_eq!((plain.simulation, plain.outputs), (watched.simulation, watched.outputs));
    }
}

#[test]
fn the_path_is_in_seconds_where_the_inputs_give_them_and_exports_as_a_table() {
    assert_eq!(path("erlang-b?watch=1")["time_unit"], "holding time");
    let timed = path("erlang-b?n=40&calls=600/h&hold=2min&watch=1");
    let arrivals = timed["events"].as_array().unwrap().iter().filter(|event| event["kind"] != "departure").count();
    assert_close(arrivals as f64 / numbers(&timed["time"])[2000], 600.0 / 3600.0, 0.1);
    let csv = Table::of_report(&run("mmc?watch=1")).csv();
    assert!(csv.starts_with("Time (s),Event,Busy,Waiting") && csv.lines().count() == 2002);
    assert_mentions(&notes(&run("erlang-b?a=0&watch=1")), &["cannot be watched", "nothing arrives"]);
}

#[test]
fn a_channel_that_never_changes_has_nothing_to_watch() {
    for rate in ["0", "1e9"] {
        let report = run(&format!("markov-channel?matrix=0&rate1={rate}&watch=1"));
        assert_mentions(&notes(&report), &["cannot be watched", "nothing arrives or changes"]);
    }
}
