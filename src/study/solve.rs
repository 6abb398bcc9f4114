//! Finds the input at which an output meets a target.
//!
//! The output need not be monotone, continuous or defined everywhere. The search walks outwards
//! from the current value, over the input's whole range if need be, until two neighbouring samples
//! lie on opposite sides of the target. It also closes in on the edges of any gap in the output,
//! and on the best sample, since a solution can hide beside either.

use super::job::Desk;
use super::{Solved, Target};
use crate::calculators::description::{Goal, Input, Output, Problem, Values, format};
use crate::numerics::root::Bracket;

const TOLERANCE: f64 = 1e-12;
/// The work that may go into looking for a first solution, in nominal seconds.
const SEARCH_WORK: f64 = 8.0;
/// The work that may go into looking for further solutions, in nominal seconds.
const SPARE_WORK: f64 = 0.01;

#[derive(Clone, Copy)]
struct Sample {
    at: f64,
    output: Option<f64>,
    /// At most 0 where the target is met; infinite where there is no output.
    excess: f64,
}

impl Sample {
    fn meets(&self) -> bool {
        self.excess <= 0.0
    }
}

struct Search<'a> {
    desk: &'a Desk,
    values: &'a Values,
    input: &'static Input,
    output: &'static Output,
    target: f64,
    /// In rising order of the input.
    samples: Vec<Sample>,
}

/// With `thorough`, also looks for other solutions to mention.
pub async fn solve(
    desk: &Desk,
    values: &Values,
    target: Target,
    thorough: bool,
) -> Result<Solved, Problem> {
    let (Some(input), Some(output)) = (
        values.calculator.input(target.input),
        values.calculator.output(target.output),
    ) else {
        return Err(Problem::new(
            "solve",
            target.input,
            "the calculator has no such input or output",
        ));
    };
    let mut search = Search {
        desk,
        values,
        input,
        output,
        target: target.value,
        samples: Vec::new(),
    };
    let start = values
        .optional(input.name)
        .unwrap_or_else(|| input.usual_range(None).to);
    let mut walk = outwards(input, start).into_iter();
    let mut refinements = 0..80;
    let allowance = desk.context.work() + SEARCH_WORK;
    while search.crossings().next().is_none() {
        if desk.context.work() > allowance && search.samples.len() > 2 {
            return Ok(search.unfinished());
        }
        let next = search
            .gap_edge()
            .or_else(|| walk.next())
            .or_else(|| refinements.next().and_then(|_| search.beside_best()));
        let Some(next) = next else {
            return Ok(search.without_crossing());
        };
        search.sample(next).await?;
    }
    let distance = |pair: &[Sample; 2]| (pair[0].at - start).abs().min((pair[1].at - start).abs());
    let nearest = search
        .crossings()
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        .unwrap_or([search.samples[0]; 2]);
    let (inside, outside) = search.close(nearest).await?;
    let mut solved = search.solution(inside, Some(outside));
    let spare = desk.context.work() + SPARE_WORK;
    for next in walk.take_while(|_| thorough && desk.context.work() < spare) {
        search.sample(next).await?;
    }
    if let Some(other) = search
        .crossings()
        .find(|pair| pair[0].at >= nearest[1].at || pair[1].at <= nearest[0].at)
        .filter(|_| thorough)
    {
        let [from, to] = other.map(|sample| format::quantity(sample.at, input.unit));
        solved.text += &format!(
            " The target is also crossed between {from} and {to}; this is the solution nearest to the given {}.",
            input.name
        );
    }
    Ok(solved)
}

/// `start`, then values in growing steps to either side, as far as the input's limits.
fn outwards(input: &Input, start: f64) -> Vec<f64> {
    let widest = (input.most - input.least) / 16.0;
    let side = |direction: f64, limit: f64| {
        let (mut points, mut at, mut step) = (
            Vec::new(),
            start,
            if input.is_whole() { 1.0_f64 } else { 0.05 },
        );
        while at != limit {
            let next = match at {
                _ if input.is_whole() => at + direction * step.min(widest).floor().max(1.0),
                _ if direction > 0.0 && at < 1e-300 => 1e-12,
                _ => (at * (direction * step).exp()).clamp(at - widest, at + widest),
            };
            at = next.clamp(input.least, input.most);
            step = (step * 1.25).min(if input.is_whole() {
                f64::MAX
            } else if at < 1e-15 {
                30.0
            } else {
                2.0
            });
            points.push(at);
        }
        points.into_iter()
    };
    let (mut up, mut down, mut points) =
        (side(1.0, input.most), side(-1.0, input.least), vec![start]);
    while up.len() + down.len() > 0 {
        points.extend(up.next().into_iter().chain(down.next()));
    }
    points
}

impl Search<'_> {
    async fn sample(&mut self, at: f64) -> Result<Sample, Problem> {
        let results = self
            .desk
            .evaluate(
                &self.values.with(self.input.name, at),
                &[self.output.name],
                "solve",
            )
            .await?;
        let output = results.get(self.output.name).ok();
        // In logarithms where possible, since tails span hundreds of decades.
        let above = |value: f64| {
            if self.target > 0.0 {
                (value.max(0.0) / self.target).ln().clamp(-2e3, 2e3)
            } else {
                value - self.target
            }
        };
        let sign = if self.output.goal == Goal::AtMost {
            1.0
        } else {
            -1.0
        };
        let sample = Sample {
            at,
            output,
            excess: output.map_or(f64::INFINITY, |value| sign * above(value)),
        };
        self.samples
            .insert(self.samples.partition_point(|other| other.at < at), sample);
        Ok(sample)
    }

    fn pairs(&self) -> impl Iterator<Item = [Sample; 2]> {
        self.samples.windows(2).map(|pair| [pair[0], pair[1]])
    }

    /// Neighbours that both have an output, on opposite sides of the target.
    fn crossings(&self) -> impl Iterator<Item = [Sample; 2]> {
        self.pairs()
            .filter(|[a, b]| a.output.is_some() && b.output.is_some() && a.meets() != b.meets())
    }

    /// A value between two samples, if they are far enough apart to have one.
    fn between(&self, a: Sample, b: Sample) -> Option<f64> {
        let middle = 0.5 * (a.at + b.at);
        if self.input.is_whole() {
            return ((a.at - b.at).abs() > 1.0).then_some(middle.floor());
        }
        (a.at.min(b.at) > 0.0 && (a.at - b.at).abs() > TOLERANCE * middle).then_some(middle)
    }

    fn gap_edge(&self) -> Option<f64> {
        self.pairs()
            .filter(|[a, b]| a.output.is_some() != b.output.is_some())
            .find_map(|[a, b]| self.between(a, b))
    }

    /// The position of the sample whose output is nearest to the target.
    fn best(&self) -> Option<usize> {
        let defined = (0..self.samples.len()).filter(|index| self.samples[*index].output.is_some());
        defined.min_by(|a, b| {
            self.samples[*a]
                .excess
                .abs()
                .total_cmp(&self.samples[*b].excess.abs())
        })
    }

    /// A value in the wider of the two spaces beside the best sample.
    fn beside_best(&self) -> Option<f64> {
        let index = self.best()?;
        let best = self.samples[index];
        let beside = [index.checked_sub(1)?, index + 1]
            .into_iter()
            .filter_map(|other| self.samples.get(other));
        let widest =
            beside.max_by(|a, b| (a.at - best.at).abs().total_cmp(&(b.at - best.at).abs()))?;
        self.between(best, *widest)
            .filter(|_| self.input.is_whole() || (widest.at - best.at).abs() > 1e-7 * best.at)
    }

    /// Narrows a crossing; gives the end that meets the target, then the other.
    async fn close(&mut self, [a, b]: [Sample; 2]) -> Result<(Sample, Sample), Problem> {
        let (mut inside, mut outside) = if a.meets() { (a, b) } else { (b, a) };
        let mut bracket = Bracket::new((a.at, a.excess), (b.at, b.excess), TOLERANCE);
        while let Some(at) = if self.input.is_whole() {
            self.between(inside, outside)
        } else {
            bracket.probe()
        } {
            let sample = self.sample(at).await?;
            bracket.record(at, sample.excess);
            *(if sample.meets() {
                &mut inside
            } else {
                &mut outside
            }) = sample;
        }
        Ok((inside, outside))
    }

    fn describe(&self, sample: Sample) -> String {
        let output = sample.output.map_or("no result".into(), |value| {
            format::quantity(value, self.output.unit)
        });
        format!(
            "{} = {} gives {output}",
            self.input.name,
            format::quantity(sample.at, self.input.unit)
        )
    }

    fn goal(&self) -> String {
        format!(
            "“{}” {} {}",
            self.output.label,
            self.output.goal.label(),
            format::quantity(self.target, self.output.unit)
        )
    }

    fn solution(&self, inside: Sample, outside: Option<Sample>) -> Solved {
        let mut text = format!("For {}: {}", self.goal(), self.describe(inside));
        text += &match outside {
            None => ". Every allowed value meets the target; this one comes closest to it.".into(),
            Some(outside) if self.input.is_whole() => {
                format!(", while its neighbour {}.", self.describe(outside))
            }
            Some(Sample { output: None, .. }) => ", and just beyond it there is no result.".into(),
            Some(Sample {
                output: Some(beyond),
                excess,
                ..
            }) if excess - inside.excess > 1e-4 => {
                format!(
                    ", and just beyond it the output jumps to {}.",
                    format::quantity(beyond, self.output.unit)
                )
            }
            Some(_) => ".".into(),
        };
        let neighbour = outside
            .filter(|_| self.input.is_whole())
            .map(|outside| (outside.at, outside.output));
        Solved {
            input: self.input.name.into(),
            value: Some(inside.at),
            neighbour,
            closest: None,
            text,
        }
    }

    fn unsolved(&self, text: String) -> Solved {
        let closest = self
            .best()
            .and_then(|index| Some((self.samples[index].at, self.samples[index].output?)));
        Solved {
            input: self.input.name.into(),
            value: None,
            neighbour: None,
            closest,
            text,
        }
    }

    /// The outcome when the work ran out first.
    fn unfinished(&self) -> Solved {
        let [from, to] = [0, self.samples.len() - 1]
            .map(|index| format::quantity(self.samples[index].at, self.input.unit));
        let name = self.input.name;
        self.unsolved(format!("The search for {} reached its limit on work, and found no solution from {name} = {from} to {to}. Start it from another value of {name} to look further.", self.goal()))
    }

    /// The outcome when the output stays on one side of the target wherever it exists.
    fn without_crossing(&self) -> Solved {
        let Some(index) = self.best() else {
            return self.unsolved(format!(
                "No value of {} meets {}: that output has no result anywhere in its range.",
                self.input.name,
                self.goal()
            ));
        };
        let best = self.samples[index];
        if self
            .samples
            .iter()
            .all(|sample| sample.output.is_none() || sample.output == best.output)
            && self
                .samples
                .iter()
                .filter(|sample| sample.output.is_some())
                .count()
                > 1
        {
            return self.unsolved(format!(
                "There is nothing to solve: “{}” does not change with {}, and {}.",
                self.output.label,
                self.input.name,
                self.describe(best)
            ));
        }
        if !best.meets() {
            return self.unsolved(format!(
                "No value of {} meets {}. The best that can be reached: {}.",
                self.input.name,
                self.goal(),
                self.describe(best)
            ));
        }
        let gap = [index.wrapping_sub(1), index + 1]
            .into_iter()
            .filter_map(|other| self.samples.get(other))
            .find(|other| other.output.is_none());
        if gap.is_some() || self.input.is_whole() {
            return self.solution(best, gap.copied());
        }
        self.unsolved(format!(
            "No value of {} reaches the target: every one meets {}. The closest: {}.",
            self.input.name,
            self.goal(),
            self.describe(best)
        ))
    }
}
