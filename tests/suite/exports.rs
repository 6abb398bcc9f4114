//! JSON, CSV and SVG.

use headroom::chart::{self, Caption};
use headroom::study::export::{json, table::Table};
use serde_json::json;

use crate::support::*;

#[test]
fn json_has_the_documented_shape() {
    let found = json::report(&run("erlang-b?a=1&solve=n:blocking:0.25&sim=0.01"));
    assert_eq!((&found["calculator"], &found["solved"]), (&json!("erlang-b"), &json!({ "n": 2 })));
    assert_eq!((&found["inputs"]["n"], &found["outputs"]["blocking"]), (&json!(2), &json!(0.2)));
    assert!(
        ["mean", "low", "high"].iter().all(|key| found["simulation"]["blocking"][key].is_f64())
            && found["notes"][0].is_string()
    );

    let plain = json::report(&run("erlang-c?n=1&a=2"));
    assert!(plain["outputs"].as_object().unwrap()["mean_wait"].is_null());
    assert!(["solved", "simulation", "sweep"].iter().all(|key| plain.get(key).is_none()));
}

#[test]
fn csv_has_units_full_precision_and_empty_gaps() {
    let csv = Table::of_report(&run("erlang-c?hold=1&a=1&sweep=n:1:2&plot=wait_prob,mean_wait")).csv();
    let lines: Vec<&str> = csv.lines().collect();
    assert_eq!(lines[..2], ["n,wait_prob,mean_wait (s)", "1,,"]);
    assert_close(lines[2].rsplit(',').next().unwrap().parse().unwrap(), 1.0 / 3.0, 1e-15);
}

#[test]
fn a_formula_in_a_cell_stays_text() {
    let csv = Table::of_report(&run("hurst?samples=256&column=%3DHYPERLINK(%22x%22,1)")).csv();
    assert_mentions(&csv, &[r#","'=HYPERLINK(""x"",1)","#]);
}

#[test]
fn svg_has_its_title_parameters_and_legend_as_text() {
    let report = run("cognitive-voip?l=14&sweep=l:5:30&plot=bs,bd&title=%3Cscript%3Ealert(1)%3C/script%3E%00%26");
    let svg = chart::svg(&report.main_charts(), &Caption::of(&report));
    assert_mentions(&svg, &["&lt;script&gt;alert(1)", "n = 30", "Secondary blocking", "Dropping", "<polyline"]);
    assert!(!svg.contains("<script") && !svg.contains('\0'));
}
