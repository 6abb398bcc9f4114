//! Which states of a chain lead to which, whatever the sizes of its rates.

use nalgebra::DMatrix;

/// A set of states is one bit for each.
type Set = u128;

#[derive(Clone, Debug, PartialEq)]
pub struct Structure {
    /// For each state, those that one move reaches.
    next: Vec<Set>,
    /// For each state, those that any number of moves reach, itself included.
    later: Vec<Set>,
}

fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = set.trailing_zeros() as usize;
        set &= set.checked_sub(1)?;
        Some(lowest)
    })
}

impl Structure {
    pub fn of(moves: &DMatrix<f64>) -> Self {
        let size = moves.nrows();
        let successors = |from: usize| (0..size).filter(|to| moves[(from, *to)] > 0.0).map(|to| 1 << to).sum();
        let next: Vec<Set> = (0..size).map(successors).collect();
        let mut later: Vec<Set> = (0..size).map(|state| next[state] | 1 << state).collect();
        for via in 0..size {
            let onward = later[via];
            for set in later.iter_mut().filter(|set| **set >> via & 1 == 1) {
                *set |= onward;
            }
        }
        Self { next, later }
    }

    pub fn leads(&self, from: usize, to: usize) -> bool {
        self.later[from] >> to & 1 == 1
    }

    pub fn closed_classes(&self) -> Vec<Vec<usize>> {
        let is_first_of_class =
            |state: &usize| members(self.later[*state]).all(|other| other >= *state && self.leads(other, *state));
        (0..self.next.len()).filter(is_first_of_class).map(|state| members(self.later[state]).collect()).collect()
    }

    /// The states that can be reached from `start` without entering `barrier`, nearest first.
    pub fn reachable(&self, start: usize, barrier: Option<usize>) -> Vec<usize> {
        let mut seen: Set = 1 << start | barrier.map_or(0, |state| 1 << state);
        let mut order = vec![start];
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            order.extend(members(self.next[state] & !seen));
            seen |= self.next[state];
            done += 1;
        }
        order
    }

    /// The greatest common divisor of the lengths of the cycles in the closed class of `start`.
    pub fn period(&self, start: usize) -> usize {
        let mut depths = vec![None; self.next.len()];
        depths[start] = Some(0_usize);
        let mut period = 0;
        for state in self.reachable(start, None) {
            let depth = depths[state].unwrap_or_default() + 1;
            for next in members(self.next[state]) {
                let mut gap = depth.abs_diff(*depths[next].get_or_insert(depth));
                while gap > 0 {
                    period %= gap;
                    std::mem::swap(&mut period, &mut gap);
                }
            }
        }
        period.max(1)
    }
}
