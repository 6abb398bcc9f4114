//! Turns the rows of a table, with or without timestamps, into amounts per bin.

use super::{Kind, MAX_BINS, ReadError, counted, fail, seconds};
use crate::numerics::order;

#[derive(Default)]
pub struct Rows {
    /// Empty for a table with no timestamps.
    times: Vec<i64>,
    values: Vec<f64>,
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

    /// The amounts and the seconds in a bin. `bin` is what the user asked for.
    pub fn finish(
        mut self,
        kind: Kind,
        bin: Option<f64>,
        notes: &mut Vec<String>,
    ) -> Result<(Vec<f64>, f64), ReadError> {
        self.sort(notes);
        let steps: Vec<i64> = self.times.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let usual = usual_step(&steps);
        // How many bins each step spans.
        let spans: Vec<u64> = usual.map_or(Vec::new(), |usual| {
            steps.iter().map(|step| (*step as f64 / usual as f64).round() as u64).collect()
        });
        if let Some(usual) = usual {
            describe_steps(&steps, &spans, usual, kind, notes);
        }
        let mut amounts =
            if kind == Kind::Cumulative { differences(&self.values, &spans, notes)? } else { self.values };
        let Some(own) = usual.map(seconds) else {
            if bin.is_none() {
                notes.push("The rows carry no usable times, so each is taken as 1 s; set bin to change that.".into());
            }
            return Ok((amounts, bin.unwrap_or(1.0)));
        };
        let wanted = bin.unwrap_or(own) / own;
        let factor = wanted.round();
        if factor < 1.0 || (wanted - factor).abs() > 1e-3 * factor {
            notes.push(format!(
                "The rows are {own} s apart, and bin is no multiple of that, so bins of {own} s were used."
            ));
            return Ok((amounts, own));
        }
        if factor > 1.0 {
            let last = if amounts.len() % factor as usize == 0 { "" } else { "; the last bin has fewer" };
            notes.push(format!("Summed every {factor} rows into one bin{last}."));
            amounts = amounts.chunks(factor as usize).map(|rows| rows.iter().sum()).collect();
        }
        Ok((amounts, own * factor))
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
