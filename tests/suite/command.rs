//! The `headroom` command.
#![cfg(feature = "cli")]

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::support::*;

/// The exit code, standard output and standard error.
fn headroom(arguments: &[&str], input: &[u8]) -> (i32, String, String) {
    let mut child = Command::new(env!("CARGO_BIN_EXE_headroom"))
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn run_writes_each_format() {
    for (format, phrase) in
        [("text", "20 %"), ("json", "\"blocking\": 0.2"), ("csv", "2,1,exponential,0.2,"), ("svg", "</svg>")]
    {
        let (code, output, _) = headroom(&["run", "https://example.org/#/erlang-b?n=2&a=1", "--format", format], b"");
        assert_eq!(code, 0);
        assert_mentions(&output, &[phrase]);
    }
}

#[test]
fn list_describes_every_calculator() {
    let list: Vec<Value> = serde_json::from_str(&headroom(&["list", "--format", "json"], b"").1).unwrap();
    assert_eq!(list.len(), headroom(&["list"], b"").1.lines().count());
    assert_eq!(
        [&list[0]["id"], &list[0]["inputs"][0]["name"], &list[0]["outputs"][0]["name"]],
        ["erlang-b", "n", "blocking"]
    );
    assert!(list.iter().all(
        |calculator| calculator["presets"][0]["link"].is_string() && calculator["presets"][0]["title"].is_string()
    ));
}

#[test]
fn bad_input_exits_with_two_and_says_why() {
    for (arguments, phrase) in [
        (&["run", "erlang-b?n=-3"][..], "n=-3"),
        (&["run", "nothing"], "unknown calculator"),
        (&["run", "hurst", "--trace", "no-such-file"], "no-such-file"),
        (&["run", "hurst", "--trace", "-"], "empty"),
        (&["run", "erlang-b", "--trace", "-"], "takes no trace"),
    ] {
        let (code, output, error) = headroom(arguments, b"");
        assert_eq!((code, output.as_str()), (2, ""));
        assert_mentions(&error, &[phrase]);
    }
}

#[test]
fn a_trace_can_come_from_standard_input() {
    let (code, output, _) = headroom(&["run", "hurst", "--trace", "-", "--format", "json"], b"1\n2\n4\n");
    assert_eq!(code, 0);
    assert_mentions(&output, &["\"total\": 7", "too short"]);
}

#[test]
fn quiz_writes_each_format_and_links_to_the_site_without_its_query() {
    let link = "https://example.org/h/?user=7#/erlang-b?ask=blocking&vary=a:5:15";
    for (format, each) in [("gift", "{#"), ("moodle", "<question ")] {
        let (code, output, errors) = headroom(&["quiz", link, "--count", "4", "--format", format], b"");
        assert_eq!((code, output.matches(each).count(), errors.as_str()), (0, 4, ""));
        assert!(output.contains("//example.org/h/") && !output.contains("user"));
    }
    let package =
        Command::new(env!("CARGO_BIN_EXE_headroom")).args(["quiz", link, "--format", "qti"]).output().unwrap();
    assert!(package.stdout.starts_with(b"PK"));
    let (code, _, errors) = headroom(&["quiz", "erlang-b", "--format", "gift"], b"");
    assert!(code == 2 && errors.starts_with("ask="));
}
