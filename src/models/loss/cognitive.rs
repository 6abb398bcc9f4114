//! Secondary calls on channels that primary calls may take back.
//!
//! Source: Mihov and Tsankov, "Cognitive System with VoIP Secondary Users over VoIP Primary Users",
//! COGNITIVE 2011. Reservation and unequal holding times go beyond the paper.

use super::erlang::{self, ErlangB};
use super::sensing::Sensing;
use crate::models::ModelError;
use crate::models::error::{non_negative, within};
use crate::numerics::grid_chain::{self, State};

/// The most channels for which the two-dimensional chain is solved.
pub const MAX_CHAIN_CHANNELS: u32 = 500;

/// Primary calls that pre-empt secondary ones on a shared group of channels.
///
/// ```
/// use headroom::models::loss::cognitive::Cognitive;
///
/// let open = Cognitive::plain(14, 5.0, 2.0);
/// let reserved = Cognitive { reserved: 2, ..open };
/// assert!(reserved.solve()?.dropping < open.solve()?.dropping);
/// # Ok::<(), headroom::models::ModelError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cognitive {
    pub channels: u32,
    /// Offered primary traffic, in erlangs.
    pub primary_load: f64,
    /// Offered secondary traffic, in erlangs.
    pub secondary_load: f64,
    /// The most secondary calls at once.
    pub limit: Option<u32>,
    /// A secondary call is refused unless more than this many channels are free.
    pub reserved: u32,
    /// The secondary mean holding time over the primary one.
    pub hold_ratio: f64,
}

/// The grade of service in a [`Cognitive`] system.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Service {
    pub primary_blocking: f64,
    pub secondary_blocking: f64,
    /// The chance that a primary arrival drops a secondary call: the paper's B_d.
    pub dropping: f64,
    /// The share of admitted secondary calls that are dropped; `None` if none is admitted.
    pub forced_termination: Option<f64>,
}

/// A [`Service`], with what sensing adds to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SensedService {
    pub service: Service,
    /// The share of primary arrivals that are lost because a secondary user did not notice them.
    pub interference: f64,
    /// The mean number of secondary calls.
    pub carried: f64,
}

/// The paper's approximation of secondary blocking and dropping.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Approximation {
    pub secondary_blocking: f64,
    pub dropping: f64,
}

/// State probabilities, indexed by primary calls and then by secondary calls.
pub type StateLaw = Vec<Vec<f64>>;

impl Cognitive {
    /// A system with no admission control and equal holding times.
    pub fn plain(channels: u32, primary_load: f64, secondary_load: f64) -> Self {
        Self { channels, primary_load, secondary_load, limit: None, reserved: 0, hold_ratio: 1.0 }
    }

    /// Checks the parameters.
    ///
    /// # Errors
    ///
    /// If one is out of range.
    pub fn check(&self) -> Result<(), ModelError> {
        ErlangB { channels: self.channels, load: self.primary_load }.check()?;
        non_negative("secondary_load", self.secondary_load)?;
        within("limit", self.limit.unwrap_or(0), 0.0, self.channels.into())?;
        within("reserved", self.reserved, 0.0, self.channels.into())?;
        within("hold_ratio", self.hold_ratio, 1e-6, 1e6)
    }

    /// Whether the Erlang B formula solves the system, for any number of channels.
    pub fn has_closed_form(&self) -> bool {
        self.limit.is_none_or(|limit| limit >= self.channels) && self.reserved == 0 && self.hold_ratio == 1.0
    }

    /// Whether a secondary call is admitted with these calls in progress.
    pub fn admits(&self, primary: u32, secondary: u32) -> bool {
        self.limit.is_none_or(|limit| secondary < limit) && primary + secondary + self.reserved < self.channels
    }

    /// The exact grade of service.
    pub fn solve(&self) -> Result<Service, ModelError> {
        self.check()?;
        Ok(if self.has_closed_form() { self.closed_form() } else { self.service_from(&self.state_law()?) })
    }

    /// The same with any `sensing`. A `law` that is at hand is used, unless there is a closed form.
    pub(crate) fn solve_sensing(&self, sensing: &Sensing, law: Option<&StateLaw>) -> Result<SensedService, ModelError> {
        if self.has_closed_form() && sensing.is_perfect() {
            let service = self.solve()?;
            let admitted = erlang::loss(self.channels, self.primary_load + self.secondary_load).admitted;
            let carried = self.secondary_load * admitted * (1.0 - service.forced_termination.unwrap_or(0.0));
            return Ok(SensedService { service, interference: 0.0, carried });
        }
        Ok(match law {
            Some(law) => self.sensed_from(sensing, law),
            None => self.sensed_from(sensing, &self.sensed_law(sensing)?),
        })
    }

    /// The chance that a secondary call is refused with these calls in progress.
    pub(super) fn refusal(&self, sensing: &Sensing, primary: u32, secondary: u32) -> f64 {
        if self.admits(primary, secondary) { sensing.finds_none(self.channels - primary - secondary) } else { 1.0 }
    }

    fn closed_form(&self) -> Service {
        let total_load = self.primary_load + self.secondary_load;
        let all = erlang::loss(self.channels, total_load);
        let primary = erlang::loss(self.channels, self.primary_load).blocking;
        if primary <= 0.5 * all.blocking {
            return self.service(all.blocking, all.admitted, all.blocking - primary);
        }
        // The two formulas are close, so take their difference term by term.
        let growth = (self.secondary_load / self.primary_load).ln_1p();
        let mut term = primary;
        let mut share = 0.0;
        for step in 1..=self.channels {
            term *= f64::from(self.channels - step + 1) / self.primary_load;
            share -= term * (-f64::from(step) * growth).exp_m1();
            if term < 1e-20 * primary * all.admitted {
                break;
            }
        }
        self.service(all.blocking, all.admitted, all.blocking * share)
    }

    /// The probability of every state, in O(channels³) time.
    pub fn state_law(&self) -> Result<StateLaw, ModelError> {
        self.sensed_law(&Sensing::default())
    }

    pub(crate) fn sensed_law(&self, sensing: &Sensing) -> Result<StateLaw, ModelError> {
        self.check()?;
        sensing.check()?;
        within("channels", self.channels, 0.0, MAX_CHAIN_CHANNELS.into())?;
        let channels = self.channels;
        let most = (channels - self.reserved).min(self.limit.unwrap_or(channels));
        let height = |primary: u32| most.min(channels - primary) + 1;
        let mut starts = vec![0];
        (0..=channels).for_each(|primary| starts.push(starts[primary as usize] + height(primary) as usize));
        let index = |primary: u32, secondary: u32| starts[primary as usize] + secondary as usize;

        // Time runs in primary holding times.
        let secondary_rate = self.hold_ratio.recip();
        let mut states = Vec::with_capacity(index(channels, 0) + 1);
        for primary in 0..=channels {
            for secondary in 0..height(primary) {
                let mut state = State::at(primary, secondary);
                let mut ending = f64::from(secondary) * secondary_rate;
                if primary < channels {
                    let landing = sensing.landing(channels - primary - secondary, secondary);
                    if landing.harmless > 0.0 {
                        state.add(index(primary + 1, secondary), self.primary_load * landing.harmless);
                    }
                    if landing.dropping > 0.0 {
                        state.add(index(primary + 1, secondary - 1), self.primary_load * landing.dropping);
                    }
                    ending += self.primary_load * landing.interfering;
                }
                let admission = 1.0 - self.refusal(sensing, primary, secondary);
                if admission > 0.0 {
                    state.add(index(primary, secondary + 1), self.secondary_load * secondary_rate * admission);
                }
                if primary > 0 {
                    state.add(index(primary - 1, secondary), primary.into());
                }
                if secondary > 0 {
                    state.add(index(primary, secondary - 1), ending);
                }
                states.push(state);
            }
        }
        let usual_primary = (self.primary_load as u32).min(channels);
        let room = (channels - self.reserved).saturating_sub(usual_primary).min(most);
        let is_reached = |secondary: &u32| {
            let free = channels - usual_primary - secondary + 1;
            let failures = sensing.miss + sensing.handover_failure + sensing.finds_none(free);
            let cut_off = if sensing.is_perfect() {
                0.0
            } else {
                self.primary_load * failures.min(1.0) / f64::from(free - 1 + secondary)
            };
            self.secondary_load * (1.0 - sensing.finds_none(free))
                >= f64::from(*secondary) * (1.0 + cut_off * self.hold_ratio)
        };
        let usual_secondary = (1..=room).take_while(is_reached).last().unwrap_or(0);
        let law = grid_chain::stationary(&states, index(usual_primary, usual_secondary));
        Ok(starts.windows(2).map(|span| law[span[0]..span[1]].to_vec()).collect())
    }

    /// The grade of service that follows from this system's [`Self::state_law`].
    pub fn service_from(&self, law: &StateLaw) -> Service {
        self.sensed_from(&Sensing::default(), law).service
    }

    fn sensed_from(&self, sensing: &Sensing, law: &StateLaw) -> SensedService {
        let [mut refused, mut admitted, mut dropping, mut interference, mut carried] = [0.0; 5];
        for (primary, column) in (0..).zip(law) {
            for (secondary, probability) in (0..).zip(column) {
                let refusal = self.refusal(sensing, primary, secondary);
                refused += probability * refusal;
                admitted += probability * (1.0 - refusal);
                if secondary > 0 {
                    let landing = sensing.landing(self.channels - primary - secondary, secondary);
                    dropping += probability * (landing.dropping + landing.interfering);
                    interference += probability * landing.interfering;
                    carried += probability * f64::from(secondary);
                }
            }
        }
        let mut service = self.service(refused, admitted, dropping);
        if sensing.miss > 0.0 {
            service.primary_blocking = law[self.channels as usize][0];
        }
        SensedService { service, interference, carried }
    }

    fn service(&self, refused: f64, admitted: f64, dropping: f64) -> Service {
        let admissions = self.secondary_load * admitted;
        Service {
            primary_blocking: erlang::loss(self.channels, self.primary_load).blocking,
            secondary_blocking: refused.min(1.0),
            dropping: dropping.min(1.0),
            forced_termination: (admissions > 0.0)
                .then(|| (self.primary_load * self.hold_ratio * dropping / admissions).min(1.0)),
        }
    }

    /// The paper's (31)-(33), which understate dropping. `None` outside their case: a limit below
    /// the number of channels, no reservation and equal holding times.
    pub fn approximate(&self) -> Result<Option<Approximation>, ModelError> {
        self.check()?;
        let applies = |limit: &u32| *limit < self.channels && self.reserved == 0 && self.hold_ratio == 1.0;
        let Some(limit) = self.limit.filter(applies) else {
            return Ok(None);
        };
        let primary_load = self.primary_load;
        let load = self.secondary_load;
        let law = erlang::birth_death(self.channels, primary_load as u32, &|_| primary_load, 1e-305);
        let mass =
            |primary: u32| primary.checked_sub(law[0].0).and_then(|i| law.get(i as usize)).map_or(0.0, |entry| entry.1);
        // `blocking` runs through E(0, load) to E(limit, load).
        let mut blocking = 1.0;
        let mut dropping = 0.0;
        for free in 1..=limit {
            let odds = blocking * load / (f64::from(free) + primary_load);
            dropping += mass(self.channels - free) * odds / (1.0 + odds);
            blocking = load * blocking / (f64::from(free) + load * blocking);
        }
        let roomy: f64 = (0..self.channels - limit).map(mass).sum();
        let secondary_blocking = (blocking * roomy + dropping + mass(self.channels)).min(1.0);
        Ok(Some(Approximation { secondary_blocking, dropping: dropping.min(1.0) }))
    }
}
