//! Native timings, as JSON in milliseconds. `scripts/bench` sets them beside the others.
//! Any links on the command line are timed too.

use std::hint::black_box;
use std::time::Instant;

use headroom::models::loss::cognitive::Cognitive;
use headroom::models::loss::erlang::ErlangB;
use headroom::models::loss::simulation::Holding;
use headroom::models::lsa::Cell;
use headroom::numerics::random::Random;
use headroom::study::{Job, Request};
use headroom::traffic::fgn;
use headroom::traffic::hurst::Series;
use serde_json::{Map, Value};

/// The least time of several runs, after one to warm up. Each gets its number, to defeat any cache.
fn least<T>(runs: u64, mut work: impl FnMut(u64) -> T) -> Value {
    let mut time = |run| {
        let start = Instant::now();
        black_box(work(black_box(run)));
        1e3 * start.elapsed().as_secs_f64()
    };
    time(0);
    (1..=runs).map(time).fold(f64::MAX, f64::min).into()
}

fn report_time(link: &str, runs: u64, threads: usize) -> Value {
    least(runs, |run| {
        let request = Request::parse(&link.replace("{run}", &run.to_string())).expect("a valid link");
        Job::with_threads(request, false, threads).finish().expect("a report")
    })
}

fn main() {
    let mut times = Map::new();
    let workloads: Vec<Value> = serde_json::from_str(include_str!("workloads.json")).expect("valid JSON");
    for workload in &workloads {
        let text = |key: &str| workload[key].as_str().expect("a string");
        let runs = workload["runs"].as_u64().expect("a count");
        times.insert(text("name").into(), report_time(text("link"), runs, 1));
        if workload["isShared"] == true {
            times.insert(format!("{}, shared", text("name")), report_time(text("link"), runs, 2));
        }
    }
    for link in std::env::args().filter(|word| word.contains('?')) {
        let runs = if link.contains("sim=") { 5 } else { 21 };
        times.insert(link.clone(), report_time(&link, runs, 1));
    }
    for (channels, runs) in [(100, 31), (300, 21)] {
        let system = Cognitive {
            reserved: 1,
            ..Cognitive::plain(channels, 0.35 * f64::from(channels), 0.45 * f64::from(channels))
        };
        times.insert(format!("chain{channels}"), least(runs, |_| system.solve()));
    }
    for capacity in [500, 1000, 5000] {
        let cell = Cell {
            arrival_rate: 3.0,
            service_rate: 4.0,
            mean_up: 10.0,
            mean_down: 2.0,
            service_places: capacity / 2,
            capacity,
        };
        times.insert(format!("lsa{capacity}"), least(101, |_| cell.solve()));
    }
    let random = &mut Random::new(1, 0);
    let trunks = ErlangB { channels: 30, load: 22.0 };
    times.insert("millionCalls".into(), least(9, |_| trunks.simulate(Holding::Exponential, 1_000_000, random)));
    times.insert("noise".into(), least(9, |run| fgn::generate(0.8 + 1e-6 * run as f64, 1 << 20, random)));
    let noise = fgn::generate(0.8, 1 << 20, random);
    let estimate = |_| {
        let series = Series::new(&noise).expect("a usable series");
        let spectrum = series.spectrum();
        (
            spectrum.whittle(),
            spectrum.low_frequency_slope(),
            series.wavelet(),
            series.detrended_fluctuation(),
            series.variance_time(),
            series.rescaled_range(),
        )
    };
    times.insert("estimators".into(), least(5, estimate));
    println!("{}", Value::Object(times));
}
