//! Times the course's calculators at their usual sizes and at their limits, and writes the table into
//! `docs/performance.md`.

#[path = "../scripts/docs/markdown.rs"]
mod markdown;

use std::time::Instant;

use headroom::calculators::description::format::to_digits;
use headroom::calculators::find;

/// The median of five whole reports, in milliseconds.
fn time(link: &str) -> f64 {
    let mut times = [0.0; 5].map(|_| {
        let start = Instant::now();
        headroom::study::evaluate(link).unwrap_or_else(|refusal| panic!("{refusal}"));
        1e3 * start.elapsed().as_secs_f64()
    });
    times.sort_by(f64::total_cmp);
    times[2]
}

fn column(name: &str, rows: u32, value: impl Fn(f64) -> f64) -> String {
    (1..=rows).map(|row| format!("&{name}{row}={}", value(row.into()))).collect()
}

fn matrix(rows: u32, columns: u32, entry: impl Fn(u32, u32) -> f64) -> String {
    let row = |row| (0..columns).map(|column| entry(row, column).to_string()).collect::<Vec<_>>().join(",");
    (0..rows).map(row).collect::<Vec<_>>().join(";")
}

/// (calculator, what is at its limit, query).
fn limits() -> Vec<(&'static str, &'static str, String)> {
    let stations = |servers| column("service", 50, |row| 1.0 + row / 50.0) + &column("servers", 50, |_| servers);
    let routing = |sum: f64| matrix(50, 50, |_, _| sum / 50.0);
    let classes = column("lambda", 8, |_| 0.1) + &column("service", 8, |_| 1.0);
    let groups = column("a", 8, |row| 1e5 - 100.0 * row) + &column("lines", 8, |_| 1e5);
    let mesh = matrix(50, 20, |route, link| if (7 * route + 3 * link) % 11 < 3 { (1 + route % 5).into() } else { 0.0 });
    let mesh = format!("routes={mesh}{}{}", column("capacity", 20, |_| 1e4), column("a", 50, |_| 300.0));
    let pair = matrix(50, 2, |route, link| (1 + (route >> (3 * link)) % 8).into());
    let pair = format!("routes={pair}&capacity1=999&capacity2=999{}", column("a", 50, |_| 5.0));
    let reserves = column("a", 50, |_| 800.0) + &column("d", 50, |row| row) + &column("reserve", 50, |row| 50.0 - row);
    vec![
        ("erlang-b", "10⁷ channels, with retries", "n=1e7&a=1e7&retry=0.9".into()),
        ("erlang-c", "10⁷ servers", "n=1e7&a=9999000".into()),
        (
            "call-centre",
            "10⁵ agents, solved for, with patience",
            "calls=550&patience=60&solve=n:service_level:0.8".into(),
        ),
        ("engset", "10⁷ sources, from their total traffic", "n=5e6&sources=1e7&a=5e6".into()),
        ("multirate", "10⁶ units, 50 classes with reserves", format!("n=1e6{reserves}")),
        ("mmc", "10⁶ places, at a load of 1", "lambda=1000&n=1000&k=1e6&t=500".into()),
        ("mg1", "8 classes", format!("discipline=preemptive{classes}")),
        ("ggc", "10⁶ servers", "lambda=999000&n=1e6&scv_arrival=2".into()),
        (
            "open-network",
            "50 stations of 10⁶ servers",
            format!("arrivals1=5e5&routing={}{}", routing(0.5), stations(1e6)),
        ),
        (
            "closed-network",
            "10⁴ customers, 50 stations of 300 servers",
            format!("customers=1e4&think=9&routing={}{}", routing(1.0), stations(300.0)),
        ),
        ("overflow", "8 groups of 10⁵ lines", format!("n=1000{groups}")),
        ("loss-network", "20 links of 10⁴ units, 50 routes", mesh),
        ("loss-network", "10⁶ states, 50 routes", pair),
        ("aloha", "The largest load", "attempts=1e12".into()),
    ]
}

fn main() -> std::io::Result<()> {
    let row = |(id, limit, query): (&str, &str, String)| {
        let calculator = find(id).expect("a calculator");
        let usual = calculator.presets.iter().filter(|preset| !preset.1.contains("sim="));
        let slowest = usual.map(|preset| time(&calculator.link(preset.1))).fold(0.0, f64::max);
        vec![format!("`{id}`"), to_digits(slowest, 2), limit.into(), to_digits(time(&calculator.link(&query)), 2)]
    };
    let rows: Vec<_> = limits().into_iter().map(row).collect();
    let table = markdown::table(&["Calculator", "Slowest preset", "At its limits", "Time there"], &rows);
    print!("{table}");
    markdown::replace_block("docs/performance.md", "sizes", &table)
}
