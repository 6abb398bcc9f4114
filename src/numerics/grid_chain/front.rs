//! Dense elimination of one line of states.

use crate::numerics::product::{add_four_scaled, add_scaled, add_scattered, normalise};

/// The rates among a few states, of which the first `pivots` are to be eliminated.
pub struct Front {
    members: Vec<u32>,
    pivots: usize,
    /// Row by row. The diagonal collects self-loops, which nothing reads.
    rates: Vec<f64>,
}

/// What it takes to recover the probabilities of eliminated states from those of the rest.
pub struct Step {
    members: Vec<u32>,
    /// The total rate out of each pivot, when it was eliminated.
    totals: Vec<f64>,
    /// Row by row, each member's rate into each pivot, when that was eliminated.
    inflows: Vec<f64>,
}

/// Stands in for a total rate that underflowed, so that nothing divides by zero.
const LEAST_TOTAL: f64 = 1e-150;

impl Front {
    pub fn new(members: Vec<u32>, pivots: usize) -> Self {
        Self { rates: vec![0.0; members.len() * members.len()], members, pivots }
    }

    pub fn remaining(&self) -> &[u32] {
        &self.members[self.pivots..]
    }

    pub fn add(&mut self, from: usize, to: usize, rate: f64) {
        self.rates[from * self.members.len() + to] += rate;
    }

    /// Adds the rates among the states that remain of `other`; `place` says where each sits here.
    pub fn absorb(&mut self, other: &Front, place: &[u32]) {
        let size = self.members.len();
        let other_size = other.members.len();
        let places: Vec<usize> = other.remaining().iter().map(|&s| place[s as usize] as usize).collect();
        for (index, &from) in places.iter().enumerate() {
            let row = &mut self.rates[from * size..][..size];
            let added = &other.rates[(other.pivots + index) * other_size..][other.pivots..other_size];
            add_scattered(row, &places, added);
        }
    }

    /// Grassmann-Taksar-Heyman elimination: each pivot's row becomes its jump probabilities, and
    /// every rate into the pivot is passed on by them.
    pub fn eliminate(&mut self) -> Step {
        let size = self.members.len();
        let pivots = self.pivots;
        let mut step = Step {
            members: self.members.clone(),
            totals: Vec::with_capacity(pivots),
            inflows: Vec::with_capacity(size * pivots),
        };
        for pivot in 0..pivots {
            let (jumps, rest) = self.rates.split_at_mut(pivot * size);
            let row = &mut rest[..size];
            pass_on(row, jumps, pivot);
            step.totals.push(normalise(&mut row[pivot + 1..], LEAST_TOTAL));
        }
        if pivots > 0 {
            let (jumps, rest) = self.rates.split_at_mut(pivots * size);
            rest.chunks_exact_mut(size).for_each(|row| pass_on(row, jumps, pivots));
            self.rates.chunks_exact(size).for_each(|row| step.inflows.extend_from_slice(&row[..pivots]));
        }
        step
    }
}

/// Passes a row's rates into the first `pivots` states on by those states' `jumps`.
///
/// This is the solver's hot loop. It takes four pivots at a time, so that the row is read and
/// written a quarter as often.
fn pass_on(row: &mut [f64], jumps: &[f64], pivots: usize) {
    let size = row.len();
    let blocked = pivots - pivots % 4;
    for k in (0..blocked).step_by(4) {
        let jump = |offset: usize| &jumps[(k + offset) * size..][k..size];
        let a = jump(0);
        let b = jump(1);
        let c = jump(2);
        let d = jump(3);
        let (w, tail) = row[k..].split_at_mut(4);
        w[1] += w[0] * a[1];
        w[2] += w[0] * a[2] + w[1] * b[2];
        w[3] += w[0] * a[3] + w[1] * b[3] + w[2] * c[3];
        add_four_scaled(tail, [&a[4..], &b[4..], &c[4..], &d[4..]], [w[0], w[1], w[2], w[3]]);
    }
    for k in blocked..pivots {
        let weight = row[k];
        add_scaled(&mut row[k + 1..], &jumps[k * size..][k + 1..size], weight);
    }
}

impl Step {
    /// Fills in the pivots' entries of `law`, which holds those of the other members.
    pub fn substitute(&self, law: &mut [f64]) {
        let pivots = self.totals.len();
        let mut inflow = vec![0.0; pivots];
        for (index, &state) in self.members.iter().enumerate().rev() {
            if index < pivots {
                law[state as usize] = inflow[index] / self.totals[index];
                let scale = law[state as usize];
                if scale > 1e100 {
                    law.iter_mut().chain(&mut inflow).for_each(|value| *value /= scale);
                }
            }
            let rates = &self.inflows[index * pivots..][..index.min(pivots)];
            add_scaled(&mut inflow[..rates.len()], rates, law[state as usize]);
        }
    }
}
