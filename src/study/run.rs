//! The order of a study: search, evaluate, compare, sweep, simulate.

use super::job::{Desk, pause};
use super::sweep::Plan;
use super::{Entry, Link, Pinned, Request, simulate, solve};
use crate::calculators::description::{Onward, Problem, Results, Unit, Value, Values, Wanted};

pub async fn run(desk: &Desk, request: &Request, chart: bool) -> Result<(), Problem> {
    let (calculator, view) = (request.calculator(), &request.view);
    desk.report.borrow_mut().link = request.link().to_string();
    check_trace(request)?;
    let mut values = request.values.clone();
    let mut solved = None;
    if let Some(target) = view.solve {
        let found = solve::solve(desk, &values, target, true).await?;
        if let Some(value) = found.value {
            values = values.with(target.input, value);
        }
        solved = Some(found);
    }
    let mut results = Results::of(
        &values,
        if chart {
            Wanted::Figures
        } else {
            Wanted::Words
        },
    );
    let pin = view.pin.as_ref().map(|pin| pin.beside(&values));
    let pinned = pin.as_ref().map(|pin| {
        let names: Vec<_> = calculator
            .outputs
            .iter()
            .map(|output| output.name)
            .collect();
        Pinned {
            inputs: inputs(pin),
            outputs: outputs(pin, &Results::of(pin, Wanted::Outputs(names))),
        }
    });
    let plan = Plan::new(&values, view, pin, chart);
    {
        let mut report = desk.report.borrow_mut();
        report.calculator = calculator.id.into();
        report.title = view
            .title
            .clone()
            .unwrap_or_else(|| calculator.title.into());
        (report.inputs, report.outputs, report.pinned) =
            (inputs(&values), outputs(&values, &results), pinned);
        request
            .notices
            .iter()
            .for_each(|notice| report.note(notice, true));
        if let Some(solved) = &solved {
            report.note(&solved.text, solved.value.is_none());
        }
        for output in calculator
            .outputs
            .iter()
            .filter(|output| output.exists(&values))
        {
            if let Err(why) = results.get(output.name) {
                report.note(why, output.headline);
            }
        }
        if calculator
            .outputs
            .iter()
            .any(|output| output.unit == Unit::Probability && results.get(output.name) == Ok(0.0))
        {
            report.note("A probability shown as 0 may also be too small to hold or to see: numbers end near 10⁻³⁰⁸.", false);
        }
        results
            .notes
            .iter()
            .for_each(|note| report.note(&note.text, note.warning));
        report.sweep = plan.as_ref().map(|plan| plan.empty(view, &results));
        report.trace = values.trace.as_ref().map(|trace| trace.origin.clone());
        report.stand_in = results
            .stand_in
            .drain(..)
            .map(|(name, value)| (name.into(), value))
            .collect();
        report.onward = results
            .onward
            .iter()
            .map(|next| (next.title.clone(), onward_link(next, values.seed)))
            .collect();
        (report.reading, report.figures, report.solved) =
            (results.reading, results.figures, solved);
    }
    pause().await;
    let simulates = view.effort > 0.0;
    if let Some(plan) = &plan {
        plan.run(desk, if simulates { 0.1 } else { 1.0 }).await?;
    }
    if simulates {
        simulate::run(desk, &values, plan.as_ref(), view.effort).await;
    }
    Ok(())
}

fn onward_link(next: &Onward, seed: u64) -> String {
    let mut pairs: Vec<_> = next
        .inputs
        .iter()
        .map(|(name, value)| (name.clone(), value.text()))
        .collect();
    pairs.extend((seed != 1).then(|| ("seed".into(), seed.to_string())));
    Link {
        calculator: next.calculator.clone(),
        pairs,
    }
    .to_string()
}

fn inputs(values: &Values) -> Vec<(String, Value)> {
    values
        .shown_inputs()
        .map(|input| (input.name.into(), values.get(input.name).clone()))
        .collect()
}

fn outputs(values: &Values, results: &Results) -> Vec<Entry> {
    let existing = values
        .calculator
        .outputs
        .iter()
        .filter(|output| output.exists(values));
    existing
        .map(|output| Entry {
            name: output.name.into(),
            value: results.get(output.name).map_err(str::to_owned),
            nature: results
                .natures
                .iter()
                .find(|entry| entry.0 == output.name)
                .map_or(output.nature, |entry| entry.1),
        })
        .collect()
}

/// A file is read once, before the study, so nothing that shapes the trace can be varied.
fn check_trace(request: &Request) -> Result<(), Problem> {
    let (values, calculator) = (&request.values, request.calculator());
    let Some(reads) = calculator.reads.filter(|_| values.trace.is_some()) else {
        return Ok(());
    };
    for (key, name) in request.view.varied() {
        if calculator
            .input(name)
            .is_some_and(|input| input.generates || !input.is_numeric())
            || reads(&values.with(name, 0.5)) != reads(&values.with(name, 1.0))
        {
            let rule =
                format!("{name} shapes the trace, so it cannot be varied while a file is loaded");
            return Err(Problem::new(
                key,
                request.link().get(key).unwrap_or_default(),
                &rule,
            ));
        }
    }
    Ok(())
}
