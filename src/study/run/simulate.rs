//! Independent replications, at the current inputs and at some points of the sweep.

use super::progress::{Progress, pause};
use super::rare;
use super::site::{Site, publish};
use super::sweep::{Member, Plan};
use crate::description::{Simulator, Trial, Values, format};
use crate::numerics::random::Random;
use crate::study::report::Estimate;

/// Replications at the current inputs, for an effort of 1.
const REPLICATIONS: f64 = 32.0;
const LEAST_REPLICATIONS: u32 = 8;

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
    let sampler = crate::calculators::describe(values.calculator).rare;
    let direct_share = if sampler.is_some() { 0.3 } else { 1.0 } * (1.0 - done);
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
        progress.share_done.set(done + direct_share * f64::from(round + 1) / f64::from(rounds));
    }
    if let Some(sampler) = sampler {
        rare::run(progress, sampler, &mut sites, plan.map_or(&[], |plan| &plan.outputs), rounds).await;
    }
    conclude(progress, values, &sites);
}

/// The notes on the whole simulation.
fn conclude(progress: &Progress, values: &Values, sites: &[Site]) {
    let mut report = progress.report.borrow_mut();
    let label = |estimate: &Estimate| {
        let output = values.calculator.output(&estimate.name);
        format!(
            "“{}”",
            output.map_or(estimate.name.clone(), |output| values.label(output.quantity_label(), output.cell()))
        )
    };
    let (sampled, direct): (Vec<_>, Vec<_>) =
        sites[0].estimates(0).into_iter().partition(|estimate| report.sampled.contains(&estimate.name));
    if !sampled.is_empty() {
        let labels = format::short_list(&sampled.iter().map(label).collect::<Vec<_>>());
        report.note(
            &format!("Direct runs could not resolve {labels} to ±25\u{a0}%, so importance sampling took over."),
            false,
        );
        report.notes.retain(|note| note.text != Trial::SHORT_RUNS || direct.iter().any(|estimate| estimate.seen));
    }
    if sites.iter().enumerate().any(|(index, site)| site.sampled.iter().any(|(level, _)| index + level > 0)) {
        report
            .note("On the chart, the points that direct runs could not resolve come from importance sampling.", false);
    }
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
