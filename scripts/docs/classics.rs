//! The approximations of a standard course, against the exact or simulated value.

use headroom::calculators::description::format;
use headroom::study::export::text;

use crate::markdown::table;
use crate::run;

/// A calculator, the quantity, its approximations, and (case, query).
type Comparison = (&'static str, &'static str, &'static [&'static str], &'static [(&'static str, &'static str)]);

const COMPARISONS: [Comparison; 5] = [
    (
        "ggc",
        "wait_mean",
        &["wait_allen_cunneen", "wait_kingman"],
        &[
            ("D/M/1, load 30 %", "lambda=0.3&scv_arrival=0"),
            ("D/M/1, load 90 %", "lambda=0.9&scv_arrival=0"),
            ("Gaps of variability 3, load 30 %", "lambda=0.3&scv_arrival=3"),
            ("The same at 80 %", "lambda=0.8&scv_arrival=3"),
            ("Both variabilities 0.25, load 80 %", "lambda=0.8&scv_arrival=0.25&scv_service=0.25"),
            ("M/D/10, load 80 %", "lambda=8&n=10&scv_service=0"),
            ("4 servers, variabilities 0.5 and 2, load 85 %", "lambda=3.4&n=4&scv_arrival=0.5&scv_service=2"),
            ("20 servers, variabilities 4 and 1, load 70 %", "lambda=14&n=20&scv_arrival=4"),
        ],
    ),
    (
        "overflow",
        "blocking",
        &["blocking_ert", "blocking_hayward", "blocking_poisson"],
        &[
            ("One group of 50 lines, 12 shared", "a1=50&lines1=50&n=12"),
            ("Two groups, 9 shared", "a1=10&lines1=10&a2=6&lines2=5&n=9"),
            ("The same, 15 shared", "a1=10&lines1=10&a2=6&lines2=5&n=15"),
            ("A large group and direct traffic", "a1=100&lines1=105&a2=8&lines2=0&n=25"),
        ],
    ),
    (
        "loss-network",
        "blocking1",
        &["blocking_approx1"],
        &[
            (
                "Three links and three routes",
                "capacity1=10&capacity2=8&capacity3=12&a1=3&a2=2&a3=2.5&routes=1,1,0;0,1,1;2,0,2",
            ),
            (
                "A route through three links with their own traffic",
                "capacity1=20&capacity2=20&capacity3=20&a1=5&a2=12&a3=12&a4=12&routes=1,1,1;1,0,0;0,1,0;0,0,1",
            ),
            ("A route alone on three equal links", "capacity1=10&capacity2=10&capacity3=10&a1=6&routes=1,1,1"),
            (
                "A ring of four links",
                "capacity1=60&capacity2=60&capacity3=60&capacity4=55&a1=15&a2=15&a3=15&a4=15&a5=20&a6=20&routes=1,1,0,\
                 0;0,1,1,0;0,0,1,1;1,0,0,1;1,0,1,0;0,1,0,1",
            ),
        ],
    ),
    (
        "erlang-b",
        "blocking_retry",
        &["blocking_retry"],
        &[
            ("27 Erl on 30 channels; 60 % retry after 100 holding times", "n=30&a=27&retry=0.6&retry_delay=100"),
            ("The same after one holding time", "n=30&a=27&retry=0.6&retry_delay=1"),
            ("90 % retry after a twentieth of one", "n=30&a=27&retry=0.9&retry_delay=0.05"),
        ],
    ),
    (
        "multirate",
        "blocking2",
        &["blocking2"],
        &[
            ("Calls of 1 and 6 on 60 units; the small leave 5 free", "n=60&a1=20&a2=4&d2=6&reserve1=5"),
            ("The small leave 15 free", "n=60&a1=20&a2=4&d2=6&reserve1=15"),
            ("Calls of 1 and 10 on 30 units; the small leave 9 free", "n=30&a1=15&a2=0.5&d2=10&reserve1=9"),
        ],
    ),
];

fn section(&(id, truth, rivals, cases): &Comparison) -> String {
    let row = |(case, query): &(&str, &str)| {
        let report = run(&format!("{id}?{query}&sim=8"));
        let unit = report.description().output(truth).expect("an output").unit;
        let estimate = report.estimate(truth).expect("a simulated value");
        let exact = run(&format!("{id}?{query}")).output(truth).filter(|_| !rivals.contains(&truth));
        let written = exact.map_or_else(|| text::estimate(estimate, unit), |exact| format::quantity(exact, unit));
        let value = exact.unwrap_or(estimate.interval.mean);
        let error = |name: &&str| report.output(name).map_or("–".into(), |own| format::error(own, value));
        let errors = rivals.iter().map(error).map(|text| if text == "right" { "exact".into() } else { text });
        [case.to_string(), written].into_iter().chain(errors).collect()
    };
    let header: Vec<_> = [format!("`{id}`"), format!("True `{truth}`")]
        .into_iter()
        .chain(rivals.iter().map(|name| format!("`{name}`")))
        .collect();
    table(&header.iter().map(String::as_str).collect::<Vec<_>>(), &cases.iter().map(row).collect::<Vec<_>>())
}

pub fn tables() -> String {
    COMPARISONS.iter().map(section).collect::<Vec<_>>().join("\n")
}

/// Whether a calculator is one of the course's.
pub fn covers(id: &str) -> bool {
    id == "closed-network" || COMPARISONS.iter().any(|comparison| comparison.0 == id)
}
