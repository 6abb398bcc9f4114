//! What a search has seen.

use std::ops::Range;

use crate::description::{Goal, Output, Results};

/// Two values of a real input count as neighbours within this ratio.
pub const TOLERANCE: f64 = 1e-12;

/// One output, and its target.
pub struct Condition {
    pub output: &'static Output,
    pub target: f64,
}

impl Condition {
    /// How far `value` is from meeting the target: at most 0 if it does. In logarithms where
    /// possible, since tails span hundreds of decades.
    pub fn excess(&self, value: f64) -> f64 {
        let above =
            if self.target > 0.0 { (value.max(0.0) / self.target).ln().clamp(-2e3, 2e3) } else { value - self.target };
        if self.output.goal == Goal::AtMost { above } else { -above }
    }
}

#[derive(Clone)]
pub struct Sample {
    pub at: f64,
    /// One for each condition, or why one is missing.
    pub outputs: Result<Vec<f64>, String>,
    /// That of the worst condition; infinite where an output is missing.
    pub excess: f64,
    /// The whole numbers that the calculator rounds to here.
    pub steps: Vec<i64>,
}

impl Sample {
    pub fn new(at: f64, conditions: &[Condition], results: &Results, steps: Vec<i64>) -> Self {
        let read = |condition: &Condition| results.get(condition.output.name).map_err(str::to_owned);
        let outputs: Result<Vec<f64>, String> = conditions.iter().map(read).collect();
        let worst = |values: &Vec<f64>| {
            let excesses = conditions.iter().zip(values).map(|(condition, value)| condition.excess(*value));
            excesses.fold(f64::MIN, f64::max)
        };
        let excess = outputs.as_ref().map_or(f64::INFINITY, worst);
        Self { at, outputs, excess, steps }
    }

    pub fn meets(&self) -> bool {
        self.excess <= 0.0
    }

    pub fn has_result(&self) -> bool {
        self.outputs.is_ok()
    }

    /// The output of the first target.
    pub fn output(&self) -> Option<f64> {
        self.outputs.as_ref().ok().map(|outputs| outputs[0])
    }
}

/// Samples in rising order of the input.
pub struct Samples {
    all: Vec<Sample>,
    is_whole: bool,
}

impl Samples {
    pub fn new(is_whole: bool) -> Self {
        Self { all: Vec::new(), is_whole }
    }

    pub fn all(&self) -> &[Sample] {
        &self.all
    }

    pub fn at(&self, at: f64) -> Option<&Sample> {
        self.all.get(self.place_of(at)).filter(|sample| sample.at == at)
    }

    pub fn insert(&mut self, sample: Sample) {
        self.all.insert(self.place_of(sample.at), sample);
    }

    fn place_of(&self, at: f64) -> usize {
        self.all.partition_point(|sample| sample.at < at)
    }

    pub fn pairs(&self) -> impl DoubleEndedIterator<Item = &[Sample; 2]> {
        self.all.windows(2).filter_map(|pair| pair.try_into().ok())
    }

    /// Neighbours that both have a result, on opposite sides of the targets.
    pub fn crossings(&self) -> impl DoubleEndedIterator<Item = &[Sample; 2]> {
        self.pairs().filter(|[a, b]| a.has_result() && b.has_result() && a.meets() != b.meets())
    }

    /// The nearest crossing below `start`, and the nearest above.
    pub fn crossings_around(&self, start: f64) -> [Option<[Sample; 2]>; 2] {
        let below = self.crossings().rfind(|pair| pair[1].at <= start);
        let above = self.crossings().find(|pair| pair[0].at >= start);
        [below.cloned(), above.cloned()]
    }

    /// A value between two samples, if they are far enough apart to have one.
    pub fn between(&self, [low, high]: &[Sample; 2]) -> Option<f64> {
        self.middle(low.at, high.at)
    }

    pub fn middle(&self, low: f64, high: f64) -> Option<f64> {
        let middle = 0.5 * (low + high);
        if self.is_whole {
            return (high - low > 1.0).then_some(middle.floor());
        }
        (high - low > TOLERANCE * middle && high > 1e-305).then_some(middle)
    }

    /// The position of the sample that is nearest to the targets, from either side.
    pub fn best(&self) -> Option<usize> {
        let with_result = (0..self.all.len()).filter(|index| self.all[*index].has_result());
        with_result.min_by(|a, b| self.all[*a].excess.abs().total_cmp(&self.all[*b].excess.abs()))
    }

    /// The positions of each run of samples that meet the targets.
    pub fn stretches(&self) -> impl Iterator<Item = Range<usize>> {
        let mut end = 0;
        self.all.chunk_by(|a, b| a.meets() == b.meets()).filter_map(move |run| {
            end += run.len();
            run[0].meets().then(|| end - run.len()..end)
        })
    }
}
