//! Dense elimination of one line of states.
//!
//! Its loops are indexed, for the reason that `product` gives.
#![allow(clippy::needless_range_loop)]

use crate::numerics::product::{Tile, accumulate, add_scaled, add_scattered, copy, four, normalise, pairs};

/// The rates among a few states, of which the first `pivots` are to be eliminated.
pub struct Front {
    members: Vec<u32>,
    pivots: usize,
    /// The length of a row, which is padded to a multiple of 4. So is their number.
    width: usize,
    /// Row by row. The diagonal collects self-loops, which nothing reads.
    rates: Vec<f64>,
}

/// Room to work in, which one front leaves for the next.
#[derive(Default)]
pub struct Scratch {
    places: Vec<usize>,
    /// For each four columns, each pivot's chances of a jump to them. They are 0 up to the pivot itself.
    jumps: Vec<[f64; 4]>,
    /// For each pivot, the rates into it of the four rows in hand.
    weights: Vec<[f64; 4]>,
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
        let width = members.len().next_multiple_of(4);
        Self { rates: vec![0.0; width * width], members, pivots, width }
    }

    pub fn remaining(&self) -> &[u32] {
        &self.members[self.pivots..]
    }

    #[inline(always)]
    pub fn add(&mut self, from: usize, to: usize, rate: f64) {
        self.rates.as_mut_slice()[from * self.width + to] += rate;
    }

    /// Adds the rates among the states that remain of `other`; `place` says where each sits here.
    pub fn absorb(&mut self, other: &Front, place: &[u32], scratch: &mut Scratch) {
        let remaining = other.remaining();
        scratch.places.resize(remaining.len(), 0);
        let places = &mut scratch.places[..];
        for index in 0..remaining.len() {
            places[index] = place[remaining[index] as usize] as usize;
        }
        let mut added = &other.rates[other.pivots * other.width..];
        let rates = &mut self.rates[..];
        for index in 0..places.len() {
            let (row, later) = added.split_at(other.width);
            add_scattered(
                rates.split_at_mut(places[index] * self.width).1,
                places,
                &row[other.pivots..other.members.len()],
            );
            added = later;
        }
    }

    /// Grassmann-Taksar-Heyman elimination: each pivot's row becomes its jump probabilities, and
    /// every rate into the pivot is passed on by them. It takes four rows at a time.
    pub fn eliminate(&mut self, scratch: &mut Scratch) -> Step {
        let Self { pivots, width, .. } = *self;
        let mut totals = Vec::with_capacity(pivots);
        scratch.jumps.resize(scratch.jumps.len().max(width / 4 * pivots), [0.0; 4]);
        scratch.weights.resize(pivots.next_multiple_of(4), [0.0; 4]);
        let jumps = &mut scratch.jumps[..];
        for (index, rows) in self.rates.chunks_exact_mut((4 * width).max(1)).enumerate() {
            let first = 4 * index;
            pass_on(rows.as_chunks_mut().0, jumps, pivots, first.min(pivots), &mut scratch.weights);
            for pivot in first..pivots.min(first + 4) {
                let (row, later) = rows[(pivot - first) * width..].split_at_mut(width);
                totals.push(normalise(&mut row[pivot + 1..], LEAST_TOTAL));
                for other in later.chunks_exact_mut(width) {
                    let weight = other[pivot];
                    add_scaled(&mut other[pivot + 1..], &row[pivot + 1..], weight);
                }
                let fours = row.as_chunks().0;
                for group in index..fours.len() {
                    jumps[group * pivots + pivot] = fours[group];
                }
                jumps[index * pivots + pivot][..=pivot - first].fill(0.0);
            }
        }
        let mut inflows = vec![0.0; self.members.len() * pivots];
        for (inflow, row) in inflows.chunks_exact_mut(pivots.max(1)).zip(self.rates.chunks_exact(width.max(1))) {
            copy(inflow, row);
        }
        Step { members: self.members.clone(), totals, inflows }
    }
}

/// Passes the rates of four `rows` into the first `done` pivots on by those pivots' `jumps`.
///
/// This is the solver's hot loop. Each tile of 4 × 4 rates is read and written once.
#[inline(never)]
fn pass_on(rows: &mut [[f64; 4]], jumps: &[[f64; 4]], pivots: usize, done: usize, weights: &mut [[f64; 4]]) {
    let groups = if done > 0 { rows.len() / 4 } else { 0 };
    for group in 0..groups {
        let own = &jumps[group * pivots..group * pivots + done];
        let mut tile: Tile = [
            pairs(&rows[group]),
            pairs(&rows[groups + group]),
            pairs(&rows[2 * groups + group]),
            pairs(&rows[3 * groups + group]),
        ];
        let mut from = 0;
        let mut to = if 4 * group < done { 4 * group } else { done };
        // The rates into a pivot of this very tile are known only once the pivots before it have passed theirs on.
        loop {
            tile = accumulate(tile, &own[from..to], &weights[from..to]);
            if to == done || to == 4 * group + 4 {
                break;
            }
            weights[to] = [four(tile[0])[to % 4], four(tile[1])[to % 4], four(tile[2])[to % 4], four(tile[3])[to % 4]];
            from = to;
            to += 1;
        }
        rows[group] = four(tile[0]);
        rows[groups + group] = four(tile[1]);
        rows[2 * groups + group] = four(tile[2]);
        rows[3 * groups + group] = four(tile[3]);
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
