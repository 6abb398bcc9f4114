//! Where a crossing can hide between samples: at the edge of a gap in the outputs, at a step of the
//! calculator's rounding, and where the outputs turn back.

use std::ops::RangeInclusive;

use super::Search;
use super::sample::Sample;

/// A stretch is looked into while the targets lie within this many times what the outputs are
/// known to change by around it.
const REACH: f64 = 4.0;
/// A turn is followed until it is pinned down to this ratio; the outputs are flat there.
const TURN_TOLERANCE: f64 = 1e-7;

/// The nominal seconds that it takes to look over one sample. Charging them bounds the number of samples.
const SCAN_WORK: f64 = 1e-7;

impl Search<'_> {
    /// The next values to try inside `window`, if any. Steps and turns are left out unless `careful`.
    pub(super) fn probe(&self, window: RangeInclusive<f64>, careful: bool) -> Vec<f64> {
        let all = self.samples.all();
        self.progress.context.charge(SCAN_WORK * all.len() as f64);
        let is_inside = |index: &usize| window.contains(&all[*index].at) && window.contains(&all[*index + 1].at);
        let spaces = (0..all.len().saturating_sub(1)).filter(is_inside);
        if let Some(edge) = spaces.clone().find_map(|index| self.gap_edge(index)) {
            return vec![edge];
        }
        if !careful {
            return Vec::new();
        }
        let distance = |index: &usize| (all[*index].at - self.start).abs();
        let stepped = spaces.filter(|index| self.may_step_across(*index));
        if let Some(index) = stepped.min_by(|a, b| distance(a).total_cmp(&distance(b))) {
            return self.middle_step(&all[index], &all[index + 1]).to_vec();
        }
        let turns = (1..all.len().saturating_sub(1)).filter(|index| self.may_turn_across(*index));
        Vec::from_iter(turns.filter(|index| window.contains(&all[*index].at)).find_map(|index| self.beside(index)))
    }

    /// A value after sample `index`, if the outputs begin or end there.
    fn gap_edge(&self, index: usize) -> Option<f64> {
        let low = &self.samples.all()[index];
        let high = &self.samples.all()[index + 1];
        // A gap at 0 alone, as with no traffic, has no edge to find.
        let is_at_zero = low.at == 0.0 && !self.input.is_whole();
        self.samples.middle(low.at, high.at).filter(|_| low.has_result() != high.has_result() && !is_at_zero)
    }

    /// The jump in the excess between sample `index` and the next, if they are the two sides of a step.
    fn jump(&self, index: usize) -> Option<f64> {
        let [low, high] = self.samples.all().get(index..)?.first_chunk()?;
        let is_step = low.steps != high.steps && self.samples.middle(low.at, high.at).is_none();
        Some((high.excess - low.excess).abs()).filter(|jump| is_step && jump.is_finite())
    }

    /// Whether a step after sample `index` could carry the outputs across the targets.
    fn may_step_across(&self, index: usize) -> bool {
        let low = &self.samples.all()[index];
        let high = &self.samples.all()[index + 1];
        let has_room = self.samples.middle(low.at, high.at).is_some();
        if low.steps == high.steps || !has_room || !low.has_result() || !high.has_result() {
            return false;
        }
        let beside = [index.checked_sub(1), Some(index + 1)];
        let Some(jump) = beside.into_iter().filter_map(|other| self.jump(other?)).reduce(f64::max) else {
            // Nothing is known yet of the size of the steps here.
            return true;
        };
        let change = (high.excess - low.excess).abs();
        let margin = low.excess.abs().min(high.excess.abs());
        // A smooth curve, with steps far too small to turn it back, needs none of them found.
        let count: u64 = low.steps.iter().zip(&high.steps).map(|(a, b)| a.abs_diff(*b)).max().unwrap_or(1);
        let is_smooth = jump * (count as f64) < 1e-3 * change;
        !is_smooth && margin < REACH * (change + jump)
    }

    /// The two sides of a step near the middle of two samples that have one between them.
    fn middle_step(&self, low: &Sample, high: &Sample) -> [f64; 2] {
        let middle = self.samples.middle(low.at, high.at).unwrap_or(low.at);
        let steps = self.steps_at(middle);
        // `near` keeps the steps of the middle, and `far` others.
        let mut near = middle;
        let mut far = if steps == low.steps { high.at } else { low.at };
        while let Some(at) = self.samples.middle(near.min(far), near.max(far)) {
            if self.steps_at(at) == steps {
                near = at;
            } else {
                far = at;
            }
        }
        [near, far]
    }

    /// Whether the outputs turn back at sample `index`, near enough to the targets to reach them unseen.
    fn may_turn_across(&self, index: usize) -> bool {
        let three = &self.samples.all()[index - 1..=index + 1];
        let is_alike = |sample: &Sample| {
            let is_same_piece = self.input.is_whole() || sample.steps == three[1].steps;
            sample.has_result() && sample.meets() == three[1].meets() && is_same_piece
        };
        let [before, here, after] = [0, 1, 2].map(|place| three[place].excess.abs());
        let rise = before.max(after) - here;
        // A sample close on one side says little of how steeply the outputs fall on the other.
        let [left, right] = [three[1].at - three[0].at, three[2].at - three[1].at];
        let lopsidedness = (left / right).max(right / left).min(100.0);
        three.iter().all(is_alike) && here < before.min(after) && rise > 1e-9 && here < REACH * lopsidedness * rise
    }

    /// A value in the wider of the two spaces beside sample `index`.
    fn beside(&self, index: usize) -> Option<f64> {
        let spaces = self.samples.all().get(index.checked_sub(1)?..)?.windows(2).take(2);
        let width = |pair: &[Sample]| pair[1].at - pair[0].at;
        let wider = spaces.max_by(|a, b| width(a).total_cmp(&width(b)))?;
        let is_wide = self.input.is_whole() || width(wider) > TURN_TOLERANCE * wider[1].at;
        self.samples.middle(wider[0].at, wider[1].at).filter(|_| is_wide)
    }

    /// A value that may come nearer to the targets than any so far.
    pub(super) fn beside_best(&self) -> Option<f64> {
        self.beside(self.samples.best()?)
    }
}
