//! Seeded stable configurations, on which the planning values are tried.

use headroom::calculators::description::format::rounded;
use headroom::numerics::random::Random;

struct Draw<'a>(&'a mut Random);

impl Draw<'_> {
    fn even(&mut self, from: f64, to: f64) -> f64 {
        rounded(from + (to - from) * self.0.uniform(), 3)
    }

    fn by_ratio(&mut self, from: f64, to: f64) -> f64 {
        rounded(from * (to / from).powf(self.0.uniform()), 3)
    }

    /// The burstiness of the flow whose inputs end in `suffix`.
    fn burstiness(&mut self, suffix: &str) -> String {
        format!("a{suffix}={}&h{suffix}={}", self.by_ratio(0.5, 3.0), self.even(0.55, 0.85))
    }
}

/// A link for one of the calculators that have a planning value.
pub fn link(id: &str, random: &mut Random) -> String {
    let draw = &mut Draw(random);
    let load = draw.even(0.7, 0.95);
    let split = draw.even(0.2, 0.8);
    let weight = draw.even(0.2, 0.8);
    let level = draw.by_ratio(2.0, 60.0).round();
    let parts = |total: f64| (rounded(total * split, 4), rounded(total * (1.0 - split), 4));
    let query = match id {
        "fbm-queue" => format!("c=100&m={}&{}&x={level}", parts(100.0 * load / split).0, draw.burstiness("")),
        "cognitive-residual" => {
            let (primary, secondary) = parts(100.0 * load);
            format!(
                "c=100&c_var={}&mp={primary}&ms={secondary}&{}&{}&x={level}",
                draw.even(0.0, 200.0),
                draw.burstiness("p"),
                draw.burstiness("s")
            )
        }
        "drr" => {
            let ((first, second), round) = (parts(180.0 * load), 10.0 * draw.by_ratio(2.0, 100.0));
            let quanta = [weight, 1.0 - weight].map(|share| rounded(share * round, 3));
            format!(
                "c=1800&m1={first}&m2={second}&{}&{}&quantum1={}&quantum2={}&x={level}",
                draw.burstiness("1"),
                draw.burstiness("2"),
                quanta[0],
                quanta[1]
            )
        }
        "pq-gps" => {
            let priority = draw.even(20.0, 90.0);
            let ((second, third), bursts) =
                (parts(230.0 * load - priority), ["1", "2", "3"].map(|flow| draw.burstiness(flow)).join("&"));
            format!(
                "c=230&m1={priority}&m2={second}&m3={third}&{bursts}&weight2={weight}&weight3={}&x={level}",
                rounded(1.0 - weight, 3)
            )
        }
        "gps" => {
            let shares = [(); 5].map(|()| draw.even(1.0, 4.0));
            let flow = |(flow, share): (usize, f64)| {
                let mean = rounded(230.0 * load * share / shares.iter().sum::<f64>(), 4);
                let weight = if flow == 5 { 0.0 } else { draw.even(1.0, 4.0) };
                format!("&m{flow}={mean}&weight{flow}={weight}&{}", draw.burstiness(&flow.to_string()))
            };
            format!("c=230&x={level}{}", (1..).zip(shares).map(flow).collect::<String>())
        }
        "arq" => {
            let failure = draw.even(0.02, 0.3);
            let ((first, second), other) = (parts(100.0 * load * (1.0 - failure)), draw.by_ratio(0.5, 3.0));
            format!(
                "c=100&m1={first}&m2={second}&a1={}&a2={other}&h={}&p={failure}&deadline={}",
                draw.by_ratio(0.5, 3.0),
                draw.even(0.55, 0.85),
                draw.by_ratio(0.05, 0.6)
            )
        }
        _ => {
            let stations = draw.even(2.0, 15.0).round();
            let primary = draw.even(0.0, 250.0);
            let saturated = headroom::study::evaluate(&format!("{id}?stations={stations}&mp={primary}&m=1e6"))
                .expect("a valid link");
            let rate = rounded(saturated.output("service_rate").expect("a service rate") * draw.even(0.4, 0.95), 3);
            format!("stations={stations}&mp={primary}&m={rate}&{}&x={level}", draw.burstiness(""))
        }
    };
    format!("{id}?{query}")
}
