//! Turns the rows of a table, with or without timestamps, into amounts per bin.

use super::outcome::Remarks;
use super::wording::span;
use super::{Kind, MAX_BINS, ReadError, Settings, counted, fail, seconds};
use crate::numerics::order;

#[derive(Default)]
pub struct Rows {
    /// Empty for a table with no timestamps.
    times: Vec<i64>,
    values: Vec<f64>,
}

pub struct Bins {
    pub amounts: Vec<f64>,
    /// Seconds in a bin, and between rows.
    pub bin: f64,
    pub step: f64,
    /// The rows that went into them.
    pub rows: u64,
    /// Of each bin, or of the first alone if they follow without a gap.
    pub times: Vec<i64>,
}

fn too_many<T>() -> Result<T, ReadError> {
    fail(format!("The series has more than the limit of {MAX_BINS} bins. Cut it, or sum it into longer bins."))
}

impl Rows {
    pub fn add(&mut self, time: Option<i64>, value: f64) -> Result<(), ReadError> {
        if self.values.len() == MAX_BINS {
            return too_many();
        }
        self.times.extend(time);
        self.values.push(value);
        Ok(())
    }

    /// The amounts in each bin. `per` is given for rates: the seconds that they are per.
    pub fn finish(
        mut self,
        kind: Kind,
        per: Option<f64>,
        settings: &Settings,
        remarks: &mut Remarks,
    ) -> Result<Bins, ReadError> {
        self.sort(&mut remarks.notes);
        if !settings.as_written && kind == Kind::Counts {
            self.keep_finest(remarks);
        }
        let steps = |times: &[i64]| times.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<i64>>();
        let usual = usual_step(&steps(&self.times));
        if !settings.as_written {
            self.treat_zeros(kind, settings.skip_zeros, remarks)?;
        }
        let notes = &mut remarks.notes;
        let steps = steps(&self.times);
        // How many bins each step spans.
        let spans: Vec<u64> = usual.map_or(Vec::new(), |usual| {
            steps.iter().map(|step| (*step as f64 / usual as f64).round() as u64).collect()
        });
        let bin = settings.options.bin;
        match usual {
            Some(usual) => describe_steps(&steps, &spans, usual, kind, notes),
            None if bin.is_none() => {
                notes.push("The rows carry no usable times, so each is taken as 1 s; set bin to change that.".into());
            }
            None => {}
        }
        let step = usual.map(seconds).or(bin).unwrap_or(1.0);
        let rows = self.values.len() as u64;
        let mut bins = Bins { amounts: self.values, bin: step, step, rows, times: self.times };
        if kind == Kind::Cumulative {
            bins.amounts = differences(&bins.amounts, &spans, notes)?;
            bins.times.truncate(1);
        }
        if let Some(per) = per {
            bins.amounts.iter_mut().for_each(|rate| *rate *= step / per);
        }
        bins.widen(bin.unwrap_or(step), notes);
        Ok(bins)
    }

    /// MRTG and its heirs keep older traffic as averages over ever longer steps. Only the latest part has one step.
    fn keep_finest(&mut self, remarks: &mut Remarks) {
        const LEAST: usize = 20;
        let steps: Vec<i64> = self.times.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let Some(finest) = usual_step(&steps[steps.len().saturating_sub(LEAST)..]) else {
            return;
        };
        let is_coarse = |step: &i64| *step / 2 >= finest;
        // The last of the coarse steps may be cut short, and the fine part may have gaps.
        let coarse = steps.iter().take_while(|step| is_coarse(step)).count();
        if coarse >= LEAST && steps.len() - coarse >= LEAST {
            // A row's time ends its step, so the row that starts the fine part is still a long average.
            self.times.drain(..=coarse);
            self.values.drain(..=coarse);
            remarks.warnings.push(format!(
                "Left out the {} oldest rows, which are averages over longer steps than {}.",
                coarse + 1,
                span(seconds(finest))
            ));
        }
    }

    /// Leaves out the zeros if asked to, and otherwise points out those that look like an outage.
    fn treat_zeros(&mut self, kind: Kind, skip: bool, remarks: &mut Remarks) -> Result<(), ReadError> {
        let zeros = self.values.iter().filter(|value| **value == 0.0).count();
        let Some(first) = self.values.iter().position(|value| *value == 0.0) else {
            return Ok(());
        };
        if skip && zeros == self.values.len() {
            return fail("zeros=skip: every value is 0, so nothing would be left.");
        }
        let named = counted(zeros as u64, "zero");
        if skip {
            let mut values = self.values.iter();
            self.times.retain(|_| values.next() != Some(&0.0));
            self.values.retain(|value| *value != 0.0);
            remarks.notes.push(format!("Left out {named}."));
        } else if kind == Kind::Counts && 5 * zeros < self.values.len() {
            let others: Vec<f64> = self.values.iter().copied().filter(|value| *value != 0.0).collect();
            let [low, middle] = [0.02, 0.5].map(|share| order::quantile(others.clone(), share).unwrap_or(0.0));
            // Among small counts, a zero is no surprise.
            let are_small_counts = low < 5.0 && others.iter().all(|value| value.fract() == 0.0);
            if low > 0.3 * middle && !are_small_counts {
                remarks.warnings.push(format!(
                    "The series has {named} far below all its other values, the first in row {}. An outage or a \
                     failed poll reads as long memory. Set zeros to skip to leave them out.",
                    first + 1
                ));
            }
        }
        Ok(())
    }

    fn sort(&mut self, notes: &mut Vec<String>) {
        let backward = self.times.windows(2).filter(|pair| pair[1] < pair[0]).count();
        if backward == 0 {
            return;
        }
        notes.push(format!(
            "The timestamps are out of order in {}; the rows were sorted by time.",
            counted(backward as u64, "place")
        ));
        // Rows with equal times keep their order, counted in the direction that the file runs.
        let direction = if 2 * backward > self.times.len() { -1 } else { 1 };
        let mut order: Vec<(i64, i64)> =
            self.times.iter().zip(0..).map(|(time, row)| (*time, direction * row)).collect();
        order.sort_unstable();
        self.values = order.iter().map(|(_, row)| self.values[row.unsigned_abs() as usize]).collect();
        self.times = order.into_iter().map(|(time, _)| time).collect();
    }
}

impl Bins {
    /// Sums the rows into bins of `bin` seconds, if that is a multiple of their step.
    fn widen(&mut self, bin: f64, notes: &mut Vec<String>) {
        let step = self.step;
        let factor = (bin / step).round();
        if factor < 1.0 || (bin / step - factor).abs() > 1e-3 * factor {
            notes.push(format!(
                "The rows are {step} s apart, and bin is no multiple of that, so bins of {step} s were used."
            ));
        } else if factor > 1.0 {
            let last = if self.amounts.len().is_multiple_of(factor as usize) { "" } else { "; the last bin has fewer" };
            notes.push(format!("Summed every {factor} rows into one bin{last}."));
            self.amounts = self.amounts.chunks(factor as usize).map(|rows| rows.iter().sum()).collect();
            self.times = self.times.iter().copied().step_by(factor as usize).collect();
            self.bin = step * factor;
        }
    }
}

/// The median of the steps that are not zero, whatever their sign.
pub fn usual_step(steps: &[i64]) -> Option<i64> {
    let sizes = steps.iter().filter(|step| **step != 0).map(|step| (*step as f64).abs());
    order::quantile(sizes.collect(), 0.5).map(|size| size as i64)
}

fn describe_steps(steps: &[i64], spans: &[u64], usual: i64, kind: Kind, notes: &mut Vec<String>) {
    let gaps = spans.iter().filter(|span| **span > 1).count() as u64;
    if gaps > 0 {
        let missing = spans.iter().fold(0_u64, |sum, span| sum.saturating_add(span.saturating_sub(1)));
        let longest = seconds(steps.iter().copied().max().unwrap_or(0));
        let rule = if kind == Kind::Cumulative {
            "the counter's rise was spread evenly over each gap"
        } else {
            "the gaps were closed, not filled with zeros"
        };
        notes.push(format!(
            "The rows are {} s apart, with {} (the longest {longest} s, {} missing in all); {rule}.",
            seconds(usual),
            counted(gaps, "gap"),
            counted(missing, "bin"),
        ));
    }
    let repeats = steps.iter().filter(|step| **step == 0).count() as u64;
    let short = spans.iter().filter(|span| **span == 0).count() as u64 - repeats;
    for (count, what) in [(repeats, "repeated timestamp"), (short, "short step")] {
        if count > 0 {
            notes.push(format!("Found {}; each row was kept as a bin of its own.", counted(count, what)));
        }
    }
}

/// The rises of a counter. A fall by more than half of a 32- or 64-bit range is a wrap; any other
/// fall is a restart from zero.
fn differences(readings: &[f64], spans: &[u64], notes: &mut Vec<String>) -> Result<Vec<f64>, ReadError> {
    let highest = readings.iter().copied().fold(0.0, f64::max);
    let range = if highest < 2.0_f64.powi(32) { 2.0_f64.powi(32) } else { 2.0_f64.powi(64) };
    let mut amounts = Vec::new();
    let mut wraps = 0;
    let mut resets = 0;
    for (index, pair) in readings.windows(2).enumerate() {
        let mut rise = pair[1] - pair[0];
        if rise < -0.5 * range {
            rise += range;
            wraps += 1;
        } else if rise < 0.0 {
            rise = pair[1];
            resets += 1;
        }
        let bins = spans.get(index).map_or(1, |span| (*span).max(1));
        if bins > (MAX_BINS - amounts.len()) as u64 {
            return too_many();
        }
        amounts.extend(std::iter::repeat_n(rise / bins as f64, bins as usize));
    }
    if wraps + resets > 0 {
        notes.push(format!(
            "The counter has {} and {}; after a reset it is taken to count from zero.",
            counted(wraps, "wrap"),
            counted(resets, "reset"),
        ));
    }
    Ok(amounts)
}
