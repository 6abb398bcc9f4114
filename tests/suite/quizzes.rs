//! Variants for marked work. The browser tests give the same files to readers that are not ours.

use std::collections::HashSet;
use std::io::{Cursor, Read};

use headroom::study::export::quiz::{Quiz, zip};
use headroom::study::{self, Request};

use crate::support::*;

fn quiz(link: &str, count: usize) -> Result<Quiz, String> {
    study::quiz(Request::parse(link).unwrap(), count).map_err(|refusal| refusal.to_string())
}

/// Each piece of `text` that lies between these two.
fn between<'a>(text: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    text.split(start).skip(1).map(|rest| rest.split_once(end).unwrap().0).collect()
}

#[test]
fn the_variants_are_distinct_and_each_has_its_own_answer() {
    let gift = quiz("mmc?mu=10&ask=in_system&vary=lambda:1:15:1&text=At {lambda} a second?", 9).unwrap().gift(None);
    let rates: Vec<f64> = between(&gift, "At ", " a second").iter().map(|rate| rate.parse().unwrap()).collect();
    assert_eq!(rates.iter().map(|rate| *rate as u8).collect::<HashSet<_>>(), (1..=9).collect());
    for (rate, answer) in rates.iter().zip(between(&gift, "\n  =", "\n")) {
        let (answer, margin) = answer.split_once(':').unwrap();
        assert_close(answer.parse().unwrap(), rate / (10.0 - rate), 5e-4);
        assert_close(margin.parse().unwrap(), 0.02 * rate / (10.0 - rate), 0.03);
    }
}

#[test]
fn too_many_variants_are_refused() {
    assert_mentions(&quiz("erlang-b?ask=blocking&vary=n:1:5", 6).unwrap_err(), &["count=6", "only 5"]);
    assert_mentions(
        &quiz("mmc?ask=in_system&vary=lambda:0.5:2:0.25", 3).unwrap_err(),
        &["count=3", "only 2 with an answer"],
    );
    assert_mentions(&quiz("erlang-b?ask=blocking&vary=n:1:5000", 501).unwrap_err(), &["1 to 500"]);
    assert_mentions(&quiz("erlang-b?vary=n:1:5", 2).unwrap_err(), &["ask="]);
}

#[test]
fn a_small_answer_is_asked_in_a_unit_that_survives_four_decimals() {
    // E(1, A) = A / (1 + A), and in M/M/1 the sojourn is 1 / (μ − λ).
    for (link, unit, answer) in [
        ("erlang-b?n=1&a=0.25&ask=blocking", "in per cent", "20:0.4"),
        ("erlang-b?n=1&a=2e-5&ask=blocking", "parts per million", "19.9996:0.4"),
        ("erlang-b?n=1&a=3e-12&ask=blocking", "multiply it by 10¹²", "3:0.06"),
        ("erlang-b?n=1&a=0.004&ask=blocking&tolerance=1e-4", "parts per million", "3984.0637:0.3984"),
        ("mmc?lambda=100&mu=500&ask=sojourn_mean", "in milliseconds", "2.5:0.05"),
        ("mmc?lambda=9/h&ask=throughput", "an hour", "9:0.18"),
        ("erlang-b?a=10&solve=n:blocking:0.01&ask=n", "whole number", "18:0"),
    ] {
        assert_mentions(&quiz(link, 1).unwrap().gift(None), &[unit, &format!("={answer}\n")]);
    }
}

#[test]
fn the_package_names_its_quiz_and_links_to_each_solution() {
    let files =
        quiz("erlang-b?n=2&ask=blocking&vary=a:1:1&title=<Trunks>", 1).unwrap().qti(Some("https://example.edu/h/"));
    let mut archive = zip::ZipArchive::new(Cursor::new(zip(&files).unwrap())).unwrap();
    let mut read = |name: &str| {
        let mut text = String::new();
        archive.by_name(name).unwrap().read_to_string(&mut text).unwrap();
        text
    };
    let manifest = read("imsmanifest.xml");
    let assessment = read(between(&manifest, "<file href=\"", "\"")[0]);
    let solution = "https://example.edu/h/#/erlang-b?v=1&amp;amp;n=2&amp;amp;a=1";
    assert_mentions(&assessment, &["&lt;Trunks&gt;", ">19.6</vargte>", ">20.4</varlte>", solution]);
}
