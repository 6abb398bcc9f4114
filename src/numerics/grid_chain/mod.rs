//! The stationary distribution of a Markov chain whose states lie on a plane grid.
//!
//! States are eliminated in nested-dissection order: a line of states cuts the grid in two, each
//! half is solved recursively, and the line goes last. That takes O(n³) time on an n × n grid, where
//! going level by level takes O(n⁴). The elimination never subtracts, so a probability of 1e-200
//! has as many good digits as one of 0.5.

mod front;

use front::{Front, Scratch};

/// A state: where it lies, and its transitions to nearby states.
#[derive(Clone, Copy, Debug)]
pub struct State {
    /// Position along the two diagonals. A diagonal line cuts a given area with fewer states.
    diagonals: [i32; 2],
    /// (target, rate)
    transitions: [(u32, f64); 5],
    count: usize,
}

impl State {
    /// A state at (`column`, `row`), with no transitions yet.
    pub fn at(column: u32, row: u32) -> Self {
        let column = column as i32;
        let row = row as i32;
        Self { diagonals: [column + row, column - row], transitions: [(0, 0.0); 5], count: 0 }
    }

    /// Adds a transition to the state with index `target`, at most one column and one row away.
    ///
    /// # Panics
    /// On a sixth transition.
    pub fn add(&mut self, target: usize, rate: f64) {
        self.transitions[self.count] = (target as u32, rate);
        self.count += 1;
    }

    #[inline(always)]
    fn transitions(&self) -> &[(u32, f64)] {
        &self.transitions[..self.count]
    }
}

/// The stationary probability of each state.
///
/// `anchor` must be a state that every state can reach, and should be a likely one: it is kept to
/// the end, which stops the rates among the other states from underflowing.
pub fn stationary(states: &[State], anchor: usize) -> Vec<f64> {
    let mut solver = Solver::new(states);
    let mut others: Vec<u32> = (0..states.len() as u32).filter(|&s| s as usize != anchor).collect();
    solver.eliminate(&mut others);

    let mut law = vec![0.0; states.len()];
    law[anchor] = 1.0;
    for step in solver.steps.iter().rev() {
        step.substitute(&mut law);
    }
    let total: f64 = law.iter().sum();
    law.iter_mut().for_each(|probability| *probability /= total);
    law
}

/// Regions of at most this many states are eliminated whole.
const LEAF: usize = 28;
const ABSENT: u32 = u32::MAX;

struct Solver<'a> {
    states: &'a [State],
    /// The transitions into state s are `incoming[first_incoming[s]..first_incoming[s + 1]]`.
    incoming: Vec<(u32, f64)>,
    first_incoming: Vec<u32>,
    eliminated: Vec<bool>,
    /// Each state's place in the front being assembled.
    place: Vec<u32>,
    steps: Vec<front::Step>,
    scratch: Scratch,
}

impl<'a> Solver<'a> {
    fn new(states: &'a [State]) -> Self {
        let mut first_incoming = vec![0_u32; states.len() + 1];
        for state in states {
            for &(target, _) in state.transitions() {
                first_incoming[target as usize] += 1;
            }
        }
        (0..states.len()).for_each(|s| first_incoming[s + 1] += first_incoming[s]);
        let mut incoming = vec![(0, 0.0); first_incoming[states.len()] as usize];
        for (source, state) in states.iter().enumerate() {
            for &(target, rate) in state.transitions() {
                first_incoming[target as usize] -= 1;
                incoming[first_incoming[target as usize] as usize] = (source as u32, rate);
            }
        }
        let eliminated = vec![false; states.len()];
        let place = vec![ABSENT; states.len()];
        Self { states, incoming, first_incoming, eliminated, place, steps: Vec::new(), scratch: Scratch::default() }
    }

    #[inline(always)]
    fn sources(&self, state: u32) -> &[(u32, f64)] {
        let firsts = self.first_incoming.as_slice();
        &self.incoming.as_slice()[firsts[state as usize] as usize..firsts[state as usize + 1] as usize]
    }

    /// Eliminates a region, and gives the rates that this adds among the states around it.
    fn eliminate(&mut self, region: &mut [u32]) -> Front {
        if region.len() <= LEAF {
            return self.eliminate_line(region, &[]);
        }
        let (left, line, right) = self.cut(region);
        let halves = [self.eliminate(left), self.eliminate(right)];
        self.eliminate_line(line, &halves)
    }

    /// Splits a region across its longer diagonal, into two halves and the line between them.
    fn cut<'r>(&self, region: &'r mut [u32]) -> (&'r mut [u32], &'r mut [u32], &'r mut [u32]) {
        let mut low = [i32::MAX; 2];
        let mut high = [i32::MIN; 2];
        let mut sum = [0_i64; 2];
        for &state in region.iter() {
            let [rising, falling] = self.states[state as usize].diagonals;
            low = [low[0].min(rising), low[1].min(falling)];
            high = [high[0].max(rising), high[1].max(falling)];
            sum = [sum[0] + i64::from(rising), sum[1] + i64::from(falling)];
        }
        let axis = usize::from(high[1] - low[1] >= high[0] - low[0]);
        let middle = (sum[axis] as f64 / region.len() as f64).round() as i32;
        let states = self.states;
        let mut left = 0;
        let mut next = 0;
        let mut right = region.len();
        while next < right {
            let state = region[next];
            let side = states[state as usize].diagonals[axis] - middle;
            // A transition that jumps the line puts one of its ends on the line.
            let crosses = |&(to, _): &(u32, f64)| (states[to as usize].diagonals[axis] - middle) * side < 0;
            if side == 0 || (side.abs() == 1 && states[state as usize].transitions().iter().any(crosses)) {
                next += 1;
            } else if side < 0 {
                region.swap(left, next);
                left += 1;
                next += 1;
            } else {
                right -= 1;
                region.swap(next, right);
            }
        }
        let (rest, right) = region.split_at_mut(right);
        let (left, line) = rest.split_at_mut(left);
        (left, line, right)
    }

    fn eliminate_line(&mut self, line: &[u32], halves: &[Front]) -> Front {
        let mut places = std::mem::take(&mut self.place);
        let place = &mut places[..];
        let eliminated = &self.eliminated[..];
        let mut members = Vec::with_capacity(4 * line.len() + 16);
        let mut join = |state: u32| {
            if place[state as usize] == ABSENT && !eliminated[state as usize] {
                place[state as usize] = members.len() as u32;
                members.push(state);
            }
        };
        line.iter().for_each(|&state| join(state));
        for half in halves {
            half.remaining().iter().for_each(|&state| join(state));
        }
        for &state in line {
            for links in [self.states[state as usize].transitions(), self.sources(state)] {
                links.iter().for_each(|&(other, _)| join(other));
            }
        }

        let mut front = Front::new(members, line.len());
        for (pivot, &state) in line.iter().enumerate() {
            for &(target, rate) in self.states[state as usize].transitions() {
                if place[target as usize] != ABSENT {
                    front.add(pivot, place[target as usize] as usize, rate);
                }
            }
            for &(source, rate) in self.sources(state) {
                if (line.len() as u32..ABSENT).contains(&place[source as usize]) {
                    front.add(place[source as usize] as usize, pivot, rate);
                }
            }
        }
        halves.iter().for_each(|half| front.absorb(half, place, &mut self.scratch));
        front.remaining().iter().for_each(|&state| place[state as usize] = ABSENT);
        for &state in line {
            (place[state as usize], self.eliminated[state as usize]) = (ABSENT, true);
        }
        self.place = places;
        self.steps.push(front.eliminate(&mut self.scratch));
        front
    }
}
