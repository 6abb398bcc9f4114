//! Customers moving through a network of stations, open or closed.

use super::routing::{Passage, left_over};
use super::{Station, Usage};
use crate::models::calendar::Calendar;
use crate::models::choice::Choice;
use crate::models::run::Run;
use crate::models::watch::{EventKind, Visitor, Watcher};
use crate::numerics::interval::Ratio;
use crate::numerics::random::Random;

/// Where passages begin.
#[derive(Clone, Copy)]
pub enum Outside {
    /// So many a second, at random.
    Arrivals(f64),
    /// Each begins another after an exponential time.
    Thinkers { customers: u32, think: f64 },
}

/// What one replication saw.
#[derive(Clone, Debug)]
pub struct Observed {
    pub stations: Vec<Usage<Ratio>>,
    /// Passages a second.
    pub throughput: Ratio,
    /// The time that one takes.
    pub passage: Ratio,
}

#[derive(Clone, Copy)]
struct Customer {
    /// A station; or one beyond them, for outside.
    place: usize,
    began: f64,
}

#[derive(Clone, Copy, Default)]
struct Totals {
    sojourn: Ratio,
    presence: f64,
    busy_time: f64,
}

/// To a watcher each station is a place, and those who think are in the place after them.
pub fn simulate(
    stations: &[Station],
    passage: &Passage,
    outside: Outside,
    run: Run,
    random: &mut Random,
    watcher: &mut impl Watcher,
) -> Observed {
    let beyond = stations.len();
    let onward = |(row, exit): (&Vec<f64>, &f64)| Choice::new(row.iter().chain([exit]).copied());
    let mut choices: Vec<_> = passage.moves.iter().zip(&passage.exits).map(onward).collect();
    choices.push(onward((&passage.entries, &left_over(&passage.entries))));
    // Service is in order, so a customer's departure is known on arrival.
    let mut departures = Calendar::new();
    let newcomer = Customer { place: beyond, began: 0.0 };
    match outside {
        Outside::Arrivals(rate) => departures.push(random.gap(rate), newcomer),
        Outside::Thinkers { customers, think } => {
            for _ in 0..customers {
                departures.push(random.exponential(think), newcomer);
                watcher.moves(0.0, EventKind::Part, Visitor::new(0.0, 0), None, Some(beyond));
            }
        }
    }
    let mut servers: Vec<Calendar> = stations.iter().map(|_| Calendar::new()).collect();
    let mut totals = vec![Totals::default(); beyond];
    let mut passages = Ratio::default();
    let seen_at = |place: usize| (place < beyond || matches!(outside, Outside::Thinkers { .. })).then_some(place);
    while departures.next() < run.end && watcher.goes_on(departures.next()) {
        let now = departures.next();
        let mut customer = departures.remove(0);
        if customer.place == beyond {
            customer.began = now;
            if let Outside::Arrivals(rate) = outside {
                departures.push(now + random.gap(rate), newcomer);
            }
        }
        let from = customer.place;
        customer.place = choices[from].draw(random);
        let kind = match (from == beyond, customer.place == beyond) {
            (_, true) => EventKind::Departure,
            (true, false) => EventKind::Arrival,
            (false, false) => EventKind::Move,
        };
        watcher.moves(now, kind, Visitor::new(0.0, 0), seen_at(from), seen_at(customer.place));
        let Some(station) = stations.get(customer.place) else {
            if now > run.warm_up {
                passages.add(now - customer.began);
            }
            if let Outside::Thinkers { think, .. } = outside {
                departures.push(now + random.exponential(think), newcomer);
            }
            continue;
        };
        let service = random.exponential(station.service);
        let start = servers[customer.place].serve(station.servers, now, service);
        departures.push(start + service, customer);
        let own = &mut totals[customer.place];
        own.presence += run.overlap(now, start + service);
        own.busy_time += run.overlap(start, start + service);
        if now > run.warm_up {
            own.sojourn.add(start - now + service);
        }
    }
    let usage = |(totals, station): (&Totals, &Station)| Usage {
        throughput: run.average(totals.sojourn.count),
        utilisation: run.average(totals.busy_time / f64::from(station.servers)),
        in_system: run.average(totals.presence),
        sojourn: totals.sojourn,
    };
    let stations = totals.iter().zip(stations).map(usage).collect();
    Observed { stations, throughput: run.average(passages.count), passage: passages }
}
