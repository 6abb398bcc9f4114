//! How much secondary traffic a cognitive system can take, and the admission control that allows most.

use super::cognitive::{Cognitive, MAX_CHAIN_CHANNELS, SensedService};
use super::sensing::Sensing;
use crate::models::ModelError;
use crate::models::error::{non_negative, within};
use crate::numerics::root;

/// A primary network, and the grade of service that secondary calls must get on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Targets {
    pub channels: u32,
    pub primary_load: f64,
    pub max_blocking: f64,
    pub max_dropping: f64,
}

/// A family of admission rules, with one whole-number setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// At most this many secondary calls.
    Limit,
    /// The same, judged by the paper's approximation.
    ApproximateLimit,
    /// This many channels kept free.
    Reserve,
}

/// A search for allowed loads, which remembers what it has found.
///
/// ```
/// use headroom::models::loss::capacity::{Control, Planner, Targets};
///
/// let targets = Targets { channels: 30, primary_load: 10.0, max_blocking: 0.015, max_dropping: 0.001 };
/// let (reserve, load) = Planner::new(targets)?.best(Control::Reserve);
/// assert!(reserve == 2 && (load - 8.38).abs() < 0.01);
/// # Ok::<(), headroom::models::ModelError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Planner {
    targets: Targets,
    known: Vec<((Control, u32), Allowed)>,
    tolerance: f64,
    sensing: Sensing,
}

#[derive(Clone, Copy, Debug)]
struct Allowed {
    load: f64,
    /// Whether blocking, not dropping, is what stops more traffic.
    blocking_binds: bool,
}

impl Planner {
    pub fn new(targets: Targets) -> Result<Self, ModelError> {
        within("channels", targets.channels, 1.0, MAX_CHAIN_CHANNELS.into())?;
        non_negative("primary_load", targets.primary_load)?;
        within("max_blocking", targets.max_blocking, 1e-40, 0.999)?;
        within("max_dropping", targets.max_dropping, 1e-40, 1.0)?;
        Ok(Self { targets, known: Vec::new(), tolerance: 1e-9, sensing: Sensing::default() })
    }

    /// The same, for users with this `sensing`. The paper's approximation knows nothing of it.
    pub(crate) fn with_sensing(targets: Targets, sensing: Sensing) -> Result<Self, ModelError> {
        sensing.check()?;
        Ok(Self { sensing, ..Self::new(targets)? })
    }

    /// The exact results under one admission rule.
    pub(crate) fn outcome(&self, control: Control, setting: u32, load: f64) -> Result<SensedService, ModelError> {
        self.system(control, setting, load).solve_sensing(&self.sensing, None)
    }

    /// The system under one admission rule, offered `load` secondary erlangs.
    pub fn system(&self, control: Control, setting: u32, load: f64) -> Cognitive {
        let plain = Cognitive::plain(self.targets.channels, self.targets.primary_load, load);
        let setting = setting.min(self.targets.channels);
        match control {
            Control::Limit | Control::ApproximateLimit => Cognitive { limit: Some(setting), ..plain },
            Control::Reserve => Cognitive { reserved: setting, ..plain },
        }
    }

    /// The most secondary traffic that meets both targets with no control; 0 if none does.
    pub fn plain(&mut self) -> f64 {
        self.allowed(Control::Reserve, 0)
    }

    /// The most secondary traffic that meets both targets under one rule; 0 if none does.
    pub fn allowed(&mut self, control: Control, setting: u32) -> f64 {
        self.search(control, setting).load
    }

    /// The allowed traffic at each of these rising settings, to the three digits that a chart needs.
    pub fn curve(&mut self, control: Control, settings: &[u32]) -> Vec<f64> {
        const ROUGH: f64 = 1e-4;
        let plain = self.plain();
        let mut draft = Self { tolerance: ROUGH, ..self.clone() };
        let mut levelled = false;
        let point = |setting: &u32| {
            if levelled {
                return plain;
            }
            // Past its peak, a limit allows ever less until it is as good as no limit.
            let found = draft.search(control, *setting);
            levelled = control == Control::Limit && !found.blocking_binds && found.load <= (1.0 + 10.0 * ROUGH) * plain;
            found.load
        };
        settings.iter().map(point).collect()
    }

    /// The setting that allows most traffic, and that traffic.
    pub fn best(&mut self, control: Control) -> (u32, f64) {
        let channels = self.targets.channels;
        let candidates: Vec<u32> = match control {
            // The approximation is cheap, and not known to have a single peak.
            Control::ApproximateLimit => (1..channels.max(2)).collect(),
            // Tighter control always blocks more and drops less, so the peak is where the binding
            // target changes.
            Control::Limit | Control::Reserve => {
                let setting = |tightness| {
                    if control == Control::Limit { channels - tightness } else { tightness }
                };
                let mut loose = 0;
                let mut tight = channels - 1;
                if self.search(control, setting(loose)).blocking_binds {
                    tight = loose;
                }
                while tight - loose > 1 {
                    // Few channels are ever worth reserving, so that search grows from zero.
                    let reach = if control == Control::Reserve { 2 * loose + 2 } else { channels };
                    let middle = ((loose + tight) / 2).min(reach);
                    *(if self.search(control, setting(middle)).blocking_binds { &mut tight } else { &mut loose }) =
                        middle;
                }
                vec![setting(loose), setting(tight)]
            }
        };
        let mut best = (candidates[0], 0.0);
        for setting in candidates {
            let load = self.allowed(control, setting);
            if load > best.1 {
                best = (setting, load);
            }
        }
        best
    }

    /// ln(achieved / target) for blocking and for dropping.
    fn excess(&self, control: Control, setting: u32, load: f64) -> (f64, f64) {
        let system = self.system(control, setting, load);
        let approximate = (control == Control::ApproximateLimit).then(|| system.approximate().ok().flatten());
        let (blocking, dropping) = match approximate.flatten() {
            Some(paper) => (paper.secondary_blocking, paper.dropping),
            None => self
                .outcome(control, setting, load)
                .map_or((1.0, 1.0), |exact| (exact.service.secondary_blocking, exact.service.dropping)),
        };
        ((blocking / self.targets.max_blocking).ln(), (dropping / self.targets.max_dropping).ln())
    }

    fn search(&mut self, control: Control, setting: u32) -> Allowed {
        if let Some((_, known)) = self.known.iter().find(|(key, _)| *key == (control, setting)) {
            return *known;
        }
        let mut found = Allowed { load: 0.0, blocking_binds: true };
        if self.blocks_too_much_when_idle(control, setting) {
            return found;
        }
        let nearest = self.known.iter().filter(|(key, known)| key.0 == control && known.load > 0.0);
        let nearest = nearest.min_by_key(|(key, _)| key.1.abs_diff(setting));
        let spare = (f64::from(self.targets.channels) - self.targets.primary_load).max(1.0);
        let guess = nearest.map_or(0.5 * spare, |(_, known)| known.load);
        let guess = if control == Control::Reserve { guess } else { guess.min(0.7 * f64::from(setting)) };
        let mut worst = |load| {
            let (blocking, dropping) = self.excess(control, setting, load);
            found.blocking_binds = blocking >= dropping;
            blocking.max(dropping)
        };
        found.load = root::largest_within(&mut worst, guess, 1e12, self.tolerance);
        self.known.push(((control, setting), found));
        found
    }

    /// Whether primary calls alone already refuse too many secondary ones.
    fn blocks_too_much_when_idle(&self, control: Control, setting: u32) -> bool {
        let system = self.system(control, setting, 0.0);
        let load = self.targets.primary_load;
        let law = super::erlang::birth_death(self.targets.channels, load as u32, &|_| load, 1e-305);
        let refusals = law.iter().map(|(primary, chance)| chance * system.refusal(&self.sensing, *primary, 0));
        refusals.sum::<f64>() >= self.targets.max_blocking
    }
}
