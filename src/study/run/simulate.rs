//! Independent replications, at the current inputs and at some points of the sweep.

use super::progress::{Progress, pause};
use super::sweep::{Member, Plan};
use super::verdict;
use crate::description::{Simulator, Trial, Unit, Values, format};
use crate::numerics::interval::{self, Interval, Ratio};
use crate::numerics::random::Random;
use crate::study::report::Estimate;

/// Replications at the current inputs, for an effort of 1.
const REPLICATIONS: f64 = 32.0;
const LEAST_REPLICATIONS: u32 = 8;

/// A set of inputs that is simulated.
struct Site {
    values: Values,
    /// The values of the simulator's level input: the site's own, then any for the chart.
    levels: Vec<f64>,
    /// The curve that it belongs to, and for which levels: (position in `levels`, place on the axis).
    drawn: Option<(usize, Vec<(usize, f64)>)>,
    /// It is run once in this many rounds.
    period: u32,
    /// For each quantity and level, what each replication saw.
    seen: Vec<(&'static str, Vec<Vec<Ratio>>)>,
    failed: bool,
    /// Whether its runs span too few critical timescales.
    is_short: bool,
}

impl Site {
    fn new(simulator: &Simulator, values: Values, period: u32) -> Self {
        let levels = vec![simulator.level.map_or(0.0, |name| values.number(name))];
        Self { values, levels, drawn: None, period, seen: Vec::new(), failed: false, is_short: false }
    }

    /// Adds what one replication saw. It may give its quantities in any order, and leave some out.
    fn merge(&mut self, seen: Vec<(&'static str, Vec<Ratio>)>) {
        for (name, ratios) in seen {
            debug_assert!(self.values.calculator.output(name).is_some(), "no output {name}");
            let place = self.seen.iter().position(|(known, _)| *known == name).unwrap_or_else(|| {
                self.seen.push((name, vec![Vec::new(); self.levels.len()]));
                self.seen.len() - 1
            });
            for (replications, ratio) in self.seen[place].1.iter_mut().zip(ratios) {
                replications.push(ratio);
            }
        }
    }

    fn estimates(&self, level: usize) -> Vec<Estimate> {
        let unit = |name| self.values.calculator.output(name).map_or(Unit::None, |output| output.unit);
        self.seen.iter().filter_map(|(name, levels)| estimate(name, unit(name), levels.get(level)?)).collect()
    }
}

fn estimate(name: &str, unit: Unit, replications: &[Ratio]) -> Option<Estimate> {
    let Interval { mean, mut low, mut high } = interval::pooled(replications)?;
    if unit == Unit::Probability {
        // Student's interval is too narrow when few replications saw the event, and empty when
        // none did. Poisson's upper limit on their number, or on the events, takes over.
        let observations: f64 = replications.iter().map(|one| one.count).sum();
        let witnesses = replications.iter().filter(|one| one.sum > 0.0).count() as f64;
        if witnesses == 0.0 {
            high = 3.0 / observations;
        } else if witnesses < 0.5 * replications.len() as f64 {
            high = high.max(mean * (1.0 + (2.0 * witnesses.sqrt() + 2.5) / witnesses));
        } else if low >= 1.0 {
            low = 1.0 - 3.0 / observations;
        }
    }
    let most = if unit == Unit::Probability { 1.0 } else { f64::MAX };
    let interval = Interval { mean: mean.clamp(0.0, most), low: low.clamp(0.0, most), high: high.clamp(0.0, most) };
    Some(Estimate { name: name.into(), interval, seen: mean > 0.0 })
}

/// The current inputs first. Their random numbers do not depend on the others.
fn sites(simulator: &Simulator, values: &Values, plan: Option<&Plan>) -> Vec<Site> {
    let mut sites = vec![Site::new(simulator, values.clone(), 1)];
    let Some(plan) = plan.filter(|plan| plan.solve.is_none()) else {
        return sites;
    };
    let curves: Vec<_> = plan.curves.iter().enumerate().filter(|(_, member)| !member.is_pinned).collect();
    for &(curve, Member { values: own, series, .. }) in &curves {
        if simulator.level == Some(plan.axis.input) {
            if series.is_some() {
                sites.push(Site::new(simulator, own.clone(), 2));
            }
            let last = sites.len() - 1;
            let points = plan.points(11);
            sites[last].levels.extend(&points);
            sites[last].drawn = Some((curve, (1..).zip(points).collect()));
        } else {
            for point in plan.points(if curves.len() > 2 { 3 } else { 6 }) {
                let site = Site::new(simulator, own.with(plan.axis.input, point), 4);
                sites.push(Site { drawn: Some((curve, vec![(0, point)])), ..site });
            }
        }
    }
    sites
}

pub async fn run(progress: &Progress, values: &Values, plan: Option<&Plan>, effort: f64) {
    let Some(simulator) = values.calculator.simulator else {
        progress.report.borrow_mut().note("This calculator has no simulator, so sim was ignored.", false);
        return;
    };
    progress.is_simulating.set(true);
    pause().await;
    let mut sites = sites(&simulator, values, plan);
    let rounds = ((REPLICATIONS * effort).round() as u32).max(LEAST_REPLICATIONS);
    let done = progress.share_done.get();
    for round in 0..rounds {
        // Every site runs in the first rounds, so that its point appears early.
        for (index, site) in
            (0..).zip(&mut sites).filter(|(_, site)| !site.failed && (round < 3 || round % site.period == 0))
        {
            let mut trial = Trial {
                random: Random::new(values.seed, index << 32 | u64::from(round)),
                levels: &site.levels,
                seen: Vec::new(),
                doubt: None,
            };
            let outcome = site.values.check().is_ok().then(|| (simulator.replicate)(&site.values, &mut trial));
            let Trial { seen, doubt, .. } = trial;
            site.failed = outcome != Some(Ok(()));
            site.is_short |= doubt == Some(Trial::SHORT_RUNS);
            site.merge(seen);
            publish(progress, site, index == 0, round + 1);
            if let (0, Some(Err(error))) = (index, outcome) {
                progress.report.borrow_mut().note(&format!("These inputs were not simulated: {error}."), true);
            } else if let (0, Some(doubt)) = (index, doubt) {
                progress.report.borrow_mut().note(doubt, true);
            }
            pause().await;
        }
        progress.share_done.set(done + (1.0 - done) * f64::from(round + 1) / f64::from(rounds));
    }
    let mut report = progress.report.borrow_mut();
    let label = |estimate: &Estimate| {
        let output = values.calculator.output(&estimate.name);
        format!(
            "“{}”",
            output.map_or(estimate.name.clone(), |output| values.label(output.quantity_label(), output.cell()))
        )
    };
    let unseen: Vec<_> = sites[0].estimates(0).iter().filter(|estimate| !estimate.seen).map(label).collect();
    if !unseen.is_empty() {
        let which = if unseen.len() == 1 { "it" } else { "each" };
        let labels = format::short_list(&unseen);
        report
            .note(&format!("The simulation never saw {labels}: {which} is 0, or below what this run can see."), false);
    }
    if let Some(simulation) = report.simulation.clone().filter(|simulation| !simulation.estimates.is_empty()) {
        let is_warning = report.is_contradicted();
        report.note(&simulation.verdict, is_warning);
    }
}

/// Brings the report up to date with one site.
fn publish(progress: &Progress, site: &Site, is_current: bool, replications: u32) {
    let mut report = progress.report.borrow_mut();
    if is_current {
        verdict::judge(&mut report, site.estimates(0), if site.failed { 0 } else { replications }, site.is_short);
        report.fill_in_simulated();
    }
    if let (Some((curve, places)), Some(sweep)) = (&site.drawn, &mut report.sweep) {
        let simulated = &mut sweep.curves[*curve].simulated;
        for &(level, place) in places.iter().filter(|_| !site.failed) {
            simulated.retain(|point| point.0 != place);
            simulated.insert(simulated.partition_point(|point| point.0 < place), (place, site.estimates(level)));
        }
    }
}
