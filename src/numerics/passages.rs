//! The mean times from one state to all the others, in O(n³) where one solution for each takes O(n⁴).
//!
//! A chain that is seen only in some of its states is again a chain, whose clock runs on while it is unseen. Halving
//! the seen targets leaves one, and then the answer is a quotient. Nothing is subtracted.

use nalgebra::DMatrix;

use super::blocks::{beside, part, plus, row_sums};
use super::m_matrix;
use super::product::product;

/// For each of `targets`, in an irreducible chain with these `moves`. A time is not finite if it, or another on the
/// way, is beyond the range of numbers.
pub fn mean_times(moves: &DMatrix<f64>, start: usize, targets: &[usize]) -> Vec<f64> {
    let size = moves.nrows();
    let timed = beside(size, size + 1, &[moves.as_slice(), &vec![1.0; size]]);
    let mut times = Vec::new();
    halve(&rearranged(&timed, &[&[start], targets].concat()), &mut times);
    times
}

/// The states in this `order`, with the times still last.
fn rearranged(chain: &DMatrix<f64>, order: &[usize]) -> DMatrix<f64> {
    let size = order.len();
    let entries = chain.as_slice();
    let mut moved = Vec::with_capacity(size * (size + 1));
    for to in [order, &[size]].concat() {
        for from in order {
            moved.push(entries[to * size + from]);
        }
    }
    DMatrix::from_vec(size, size + 1, moved)
}

/// `chain` has the rates, and in a last column the time that passes for each unit of time in a state. It starts in
/// its first state.
fn halve(chain: &DMatrix<f64>, times: &mut Vec<f64>) {
    let size = chain.nrows();
    if size <= 2 {
        times.extend((size == 2).then(|| chain[(0, 2)] / chain[(0, 1)]));
        return;
    }
    let middle = size.div_ceil(2);
    halve(&seen_in_first(chain, middle), times);
    let later_first: Vec<_> = [0..1, middle..size, 1..middle].into_iter().flatten().collect();
    halve(&seen_in_first(&rearranged(chain, &later_first), 1 + size - middle), times);
}

fn seen_in_first(chain: &DMatrix<f64>, kept: usize) -> DMatrix<f64> {
    let size = chain.nrows();
    let hidden = size - kept;
    let to_kept = |first: usize, count: usize| {
        let [rates, times] = [(0, kept), (size, 1)].map(|(from, width)| part(chain, (first, from), (count, width)));
        beside(count, kept + 1, &[rates.as_slice(), times.as_slice()])
    };
    let exits = row_sums(&part(chain, (kept, 0), (hidden, kept)));
    let returns = m_matrix::solve(&part(chain, (kept, kept), (hidden, hidden)), &exits, &to_kept(kept, hidden));
    plus(to_kept(0, kept), &product(chain.view((0, kept), (kept, hidden)), &returns), (0, 0))
}
