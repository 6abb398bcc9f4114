//! Generators against theory, and estimators against generators.

use headroom::numerics::random::Random;
use headroom::traffic::hurst::{Pattern, Series};
use headroom::traffic::{fgn, rmd};

use crate::support::*;

/// Whittle, wavelet, detrended fluctuation, periodogram, variance-time and rescaled range.
fn estimates(values: &[f64]) -> [f64; 6] {
    let series = Series::new(values).unwrap();
    let spectrum = series.spectrum();
    let [a, b, c, d, e] = [
        series.wavelet(),
        series.detrended_fluctuation(),
        spectrum.low_frequency_slope(),
        series.variance_time(),
        series.rescaled_range(),
    ]
    .map(|fit| fit.unwrap().hurst);
    [spectrum.whittle().hurst, a, b, c, d, e]
}

fn noise(hurst: f64, length: usize, stream: u64) -> Vec<f64> {
    fgn::generate(hurst, length, &mut Random::new(1, stream))
}

#[test]
fn both_generators_have_the_autocovariance_of_theory() {
    type Generator = fn(f64, usize, &mut Random) -> Vec<f64>;
    for (generate, hurst) in
        [(fgn::generate as Generator, 0.3), (fgn::generate, 0.85), (rmd::generate, 0.6), (rmd::generate, 0.85)]
    {
        let paths: Vec<_> = (0..1500).map(|stream| generate(hurst, 500, &mut Random::new(1, stream))).collect();
        for lag in [0_usize, 1, 2, 5, 40, 300] {
            let power = |lag: f64| lag.abs().powf(2.0 * hurst);
            let theory = 0.5 * (power(lag as f64 + 1.0) - 2.0 * power(lag as f64) + power(lag as f64 - 1.0));
            let samples: Vec<f64> = paths
                .iter()
                .map(|path| path.iter().zip(&path[lag..]).map(|(a, b)| a * b).sum::<f64>() / (500 - lag) as f64)
                .collect();
            let mean = samples.iter().sum::<f64>() / 1500.0;
            let error = samples.iter().map(|sample| (sample - mean).powi(2)).sum::<f64>().sqrt() / 1500.0;
            assert!((mean - theory).abs() < 4.0 * error, "H = {hurst}, lag {lag}: {mean} ± {error} against {theory}");
        }
    }
}

#[test]
fn each_estimator_reaches_its_accuracy_at_every_hurst_parameter() {
    const RUNS: u64 = 40;
    for hurst in [0.55, 0.65, 0.75, 0.85] {
        let runs: Vec<_> = (0..RUNS).map(|stream| estimates(&noise(hurst, 1 << 15, stream))).collect();
        for (index, allowed) in [0.005, 0.02, 0.03, 0.03, 0.05, 0.07].into_iter().enumerate() {
            let error = (runs.iter().map(|run| (run[index] - hurst).powi(2)).sum::<f64>() / RUNS as f64).sqrt();
            assert!(error <= allowed, "estimator {index} at H = {hurst}: {error}");
        }
    }
}

#[test]
fn the_intervals_cover_the_true_value_nineteen_times_in_twenty() {
    let mut whittle = 0;
    let mut wavelet = 0;
    for stream in 0..600 {
        let hurst = [0.55, 0.7, 0.85][stream as usize % 3];
        let series = Series::new(&noise(hurst, 4096, stream)).unwrap();
        let first = series.spectrum().whittle();
        let second = series.wavelet().unwrap();
        whittle += u32::from((first.hurst - hurst).abs() <= first.margin);
        wavelet += u32::from((second.hurst - hurst).abs() <= 0.98 * second.line.slope_error);
    }
    assert!([whittle, wavelet].iter().all(|covered| (552..=588).contains(covered)), "{whittle} and {wavelet} of 600");
}

#[test]
fn white_noise_reads_one_half_by_rescaled_range() {
    let mean = (0..60).map(|stream| estimates(&noise(0.5, 2048, stream))[5]).sum::<f64>() / 60.0;
    assert!((mean - 0.5).abs() < 0.015, "{mean}");
}

#[test]
fn the_unit_changes_no_estimate() {
    let values: Vec<f64> = noise(0.75, 5000, 0).iter().map(|z| 10.0 + z).collect();
    for factor in [1e-9, 1e9] {
        let scaled: Vec<f64> = values.iter().map(|value| value * factor).collect();
        estimates(&scaled).into_iter().zip(estimates(&values)).for_each(|(a, b)| assert_close(a, b, 1e-9));
    }
}

#[test]
fn a_trend_is_reported_and_leaves_the_wavelet_estimate_alone() {
    let plain = noise(0.7, 8192, 0);
    let bent: Vec<f64> = plain.iter().zip(0..).map(|(z, t)| z + 6.0 * (f64::from(t) / 8192.0).powi(2)).collect();
    assert_close(estimates(&bent)[1], estimates(&plain)[1], 1e-8);
    let patterns = |values: &[f64]| Series::new(values).map(|series| series.patterns(&series.spectrum())).unwrap();
    assert!(matches!(patterns(&bent)[..], [Pattern::Trend { .. }]));
    assert!((0..40).all(|stream| patterns(&noise(0.8, 8192, stream)).is_empty()), "plain noise must raise no alarm");
    let daily: Vec<f64> =
        plain.iter().zip(0..).map(|(z, t)| z + (f64::from(t) * std::f64::consts::TAU / 288.0).sin()).collect();
    assert!(matches!(patterns(&daily)[..], [Pattern::Cycle { period, .. }] if (period - 288.0).abs() < 6.0));
}

#[test]
fn the_fit_recovers_the_generators_parameters_at_any_bin() {
    let report = run("hurst?h=0.7&m=5000&a=3&bin=0.01&samples=65536");
    assert_close(output(&report, "fit_m"), 5000.0, 0.02);
    assert_close(output(&report, "fit_a"), 3.0, 0.15);
    assert_mentions(&notes(&report), &["synthetic"]);
    assert!(run(&report.onward[0].1).output("tail").is_some());
}

#[test]
fn poisson_traffic_has_no_memory_and_a_flood_raises_the_estimate() {
    let poisson = run("hurst?source=poisson&samples=32768");
    assert!((output(&poisson, "h_whittle_low")..output(&poisson, "h_whittle_high")).contains(&0.5));
    for flood in ["constant", "ramp", "pulse"] {
        assert!(output(&run(&format!("hurst?source=flood-{flood}&h=0.7")), "h_whittle_low") > 0.72, "{flood}");
    }
}
