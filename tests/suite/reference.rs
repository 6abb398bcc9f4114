//! Outputs against values from an independent high-precision computation, and against the papers' tables.

use serde_json::Value;

use crate::support::*;

/// The relative error allowed in an output. `tests/browser/reference.test.mjs` has the same table.
fn tolerance(link: &str, name: &str) -> f64 {
    match link.split('?').next().unwrap() {
        "cognitive-capacity" => 1e-6,
        "lsa-queue" | "lsa-web" if name.ends_with("_tail") => 1e-7,
        "fading-link" if name.starts_with("rate_") => 1e-4,
        "fading-link" | "fluid-queue" => 1e-8,
        "fbm-queue" | "drr" | "pq-gps" | "arq" | "cognitive-residual" | "cognitive-dcf" => 1e-6,
        _ => 1e-9,
    }
}

#[test]
fn every_reference_value_holds() {
    let rows: Vec<Value> = serde_json::from_str(include_str!("../values.json")).unwrap();
    assert!(rows.len() >= 52);
    for row in rows {
        let link = row["link"].as_str().unwrap();
        let report = run(link);
        for (name, expected) in row["outputs"].as_object().unwrap() {
            let found = output(&report, name);
            let expected = expected.as_f64().unwrap();
            assert!(
                (found - expected).abs() <= tolerance(link, name) * expected,
                "{link}: {name} is {found}, not {expected}"
            );
        }
    }
}

#[test]
fn table_one_of_the_cognitive_paper_is_reproduced_to_its_last_digit() {
    for (query, names, percentages) in [
        ("n=14&l=6&as=2&ap=5", ["bp", "bs_approx", "bd_approx"], ["0.0472", "1.4498", "0.3551"]),
        ("n=30&l=14&as=8&ap=11", ["bp", "bs_approx", "bd_approx"], ["0.0001", "1.7955", "0.2327"]),
        ("n=30&as=7&ap=15", ["bp", "bs", "bd"], ["0.0221", "2.0535", "2.0314"]),
    ] {
        let report = run(&format!("cognitive-voip?{query}"));
        assert_eq!(names.map(|name| format!("{:.4}", 100.0 * output(&report, name))), percentages);
    }
    assert_mentions(&notes(&run("cognitive-voip?n=14&l=6&as=2&ap=5")), &["understates dropping"]);
}

#[test]
fn the_best_limits_of_figure_five_are_reproduced() {
    for (primary, limits) in [(5, [21, 20, 19]), (10, [14, 13, 12]), (15, [8, 7, 6])] {
        for (target, limit) in ["0.001", "0.0005", "0.0002"].into_iter().zip(limits) {
            let report =
                run(&format!("cognitive-capacity?n=30&ap={primary}&bs_max=0.015&bd_max={target}&method=approx"));
            assert_eq!(output(&report, "l_opt"), f64::from(limit));
        }
    }
}

#[test]
fn the_fading_papers_link_peaks_at_508_kilobits() {
    let report = run("fading-link?power=100 mW&bandwidth=11 MHz&n0=1e-7");
    assert_eq!((output(&report, "throughput_max") / 1e3).round(), 508.0);
    assert_eq!((output(&report, "rate_throughput_opt") / 1e4).round(), 133.0);
}

#[test]
fn bianchis_saturation_throughputs_hold_to_four_digits() {
    for (stations, expected) in [(2, "0.8473"), (3, "0.8368")] {
        let report = run(&format!("cognitive-dcf?stations={stations}&rate=1e6&cw_max=256"));
        assert_eq!(format!("{:.4}", output(&report, "saturation_throughput")), expected);
    }
}
