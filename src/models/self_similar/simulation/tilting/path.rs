//! One flow's traffic, drawn leaning towards a surge, and how much likelier any surge makes it.

use std::ops::Range;

use crate::models::self_similar::Flow;
use crate::models::self_similar::chernoff::Work;
use crate::models::self_similar::simulation::arrivals::packet_times;
use crate::models::times::Times;
use crate::numerics::random::Random;
use crate::traffic::fgn::{self, Circulant};

/// The steepest tilt on a packet's work, as its Λ. Nearer its pole, single packets would be endless.
const STEEPEST: f64 = 5.0;

#[derive(Clone, Copy)]
pub struct Source {
    pub flow: Flow,
    /// `None` for unit packets.
    pub work: Option<Work>,
    /// How long after now its packets still matter.
    pub lead: f64,
}

impl Source {
    /// The tilt on the number of packets that goes with a tilt on their work.
    pub fn count_tilt(&self, tilt: f64) -> f64 {
        self.work.map_or(tilt, |work| work.cumulant(tilt).0)
    }
}

/// A source on its grid of times.
pub struct Grid {
    source: Source,
    step: f64,
    noise: Circulant,
    /// Of the arrivals in each number of steps.
    variances: Vec<f64>,
    /// With batches: the packets whose work is drawn as one sum.
    batch: Option<f64>,
}

/// How a surge leans on one source.
pub struct Lean {
    /// Its window.
    steps: Range<usize>,
    count_tilt: f64,
    /// The logarithm of the mean of e^(`count_tilt` · arrivals in the window).
    normaliser: f64,
    work_tilt: f64,
    /// Λ of the work's tilt.
    work_normaliser: f64,
    /// The window's last packets, whose work is left alone.
    spared: f64,
}

pub struct Path {
    pub step: f64,
    /// The cumulative Gaussian arrivals at each time of the grid, and their running maximum: the packets so far.
    pub totals: Vec<f64>,
    pub peaks: Vec<f64>,
    /// The arrival times, ended by infinity; none with batches.
    pub packets: Vec<f64>,
    /// The work before each batch, or each packet.
    work: Vec<f64>,
    batch: f64,
}

impl Grid {
    pub fn new(source: Source, end: f64, steps: usize, batch: Option<f64>) -> Self {
        let step = end / steps as f64;
        let variances = (0..=steps).map(|count| source.flow.variance().at(count as f64 * step)).collect();
        Self { source, step, noise: Circulant::new(&fgn::autocovariance(source.flow.hurst, steps)), variances, batch }
    }

    pub fn steps(&self) -> usize {
        self.variances.len() - 1
    }

    pub fn lean(&self, now: f64, window: f64, tilt: f64, spared: f64) -> Lean {
        let index = |time: f64| (time / self.step).round() as usize;
        let end = index(now + self.source.lead).clamp(1, self.steps());
        let steps = index(now - window).min(end - 1)..end;
        let variance = self.variances[steps.len()];
        // A window that was rounded up keeps the size of its surge, and not its tilt.
        let wanted = self.source.flow.variance().at(window + self.source.lead);
        let count_tilt = if wanted > 0.0 { self.source.count_tilt(tilt) * (wanted / variance).min(1.0) } else { 0.0 };
        let work_tilt = self.source.work.map_or(0.0, |work| tilt.min(work.tilt_for(STEEPEST)));
        let mean = self.source.flow.mean * self.step * steps.len() as f64;
        Lean {
            normaliser: count_tilt * (mean + 0.5 * count_tilt * variance),
            work_normaliser: self.source.count_tilt(work_tilt),
            steps,
            count_tilt,
            work_tilt,
            spared,
        }
    }

    /// Tilting a Gaussian path by a sum adds a multiple of their covariance.
    pub fn draw(&self, lean: &Lean, random: &mut Random) -> Path {
        let Range { start, end } = lean.steps;
        let variances = &self.variances[..];
        let drift = self.source.flow.mean * self.step;
        let deviation = variances[1].sqrt();
        let pull = 0.5 * lean.count_tilt;
        let phase = random.uniform();
        let mut untilted = phase + pull * (variances[end] - variances[start]);
        let mut totals = vec![phase; variances.len()];
        let mut peaks = totals.clone();
        for (index, noise) in (1..variances.len()).zip(self.noise.sample(random)) {
            untilted += drift + deviation * noise;
            totals[index] = untilted + pull * (variances[index.abs_diff(start)] - variances[index.abs_diff(end)]);
            peaks[index] = if totals[index] > peaks[index - 1] { totals[index] } else { peaks[index - 1] };
        }
        let gains = totals.windows(2).map(|pair| pair[1] - pair[0]);
        let packets = if self.batch.is_some() { Vec::new() } else { packet_times(phase, gains, self.step) };
        let mut path =
            Path { step: self.step, totals, peaks, packets, work: Vec::new(), batch: self.batch.unwrap_or(1.0) };
        if let Some(work) = self.source.work {
            path.draw_work(work, lean, random);
        }
        path
    }
}

/// The work of a batch under a tilt. Attempts are never batched.
enum Law {
    Sizes(Times),
    /// One more than the whole part of an exponential with this mean.
    Attempts(f64),
}

impl Law {
    fn new(work: Work, tilt: f64, batch: f64) -> Self {
        match work {
            Work::Exponential(mean) => Self::Sizes(Times::new(batch * mean / (1.0 - tilt * mean), batch.recip())),
            Work::Geometric(failure) => Self::Attempts(-(libm::log(failure) + tilt).recip()),
        }
    }

    #[inline]
    fn draw(&self, random: &mut Random) -> f64 {
        match self {
            Self::Sizes(sizes) => sizes.draw(random),
            Self::Attempts(mean) => 1.0 + random.exponential(*mean).floor(),
        }
    }
}

impl Path {
    /// The batches whose work a surge tilts.
    fn tilted(&self, lean: &Lean) -> Range<usize> {
        let first = (self.peaks[lean.steps.start] / self.batch) as usize;
        first..first.max(((self.peaks[lean.steps.end] - lean.spared) / self.batch) as usize)
    }

    fn draw_work(&mut self, work: Work, lean: &Lean, random: &mut Random) {
        let tilted = self.tilted(lean);
        let laws = [0.0, lean.work_tilt].map(|tilt| Law::new(work, tilt, self.batch));
        let count = (self.peaks[self.peaks.len() - 1] / self.batch) as usize + 2;
        let mut total = 0.0;
        let add = |batch| {
            total += laws[usize::from(tilted.contains(&batch))].draw(random);
            total
        };
        self.work = [0.0].into_iter().chain((0..count).map(add)).collect();
    }

    /// The work of one packet, by its number.
    pub fn work_of(&self, packet: usize) -> f64 {
        self.work[packet + 1] - self.work[packet]
    }

    /// The work of so many of the first packets, spread evenly within each batch.
    pub fn work_before(&self, packets: f64) -> f64 {
        let place = packets / self.batch;
        self.work[place as usize] + place.fract() * self.work_of(place as usize)
    }

    /// How much likelier this path is under `lean` than it really is.
    pub fn log_likelihood(&self, lean: &Lean) -> f64 {
        let arrivals = self.totals[lean.steps.end] - self.totals[lean.steps.start];
        let of_count = lean.count_tilt * arrivals - lean.normaliser;
        if self.work.is_empty() {
            return of_count;
        }
        let tilted = self.tilted(lean);
        let work = self.work[tilted.end] - self.work[tilted.start];
        of_count + lean.work_tilt * work - lean.work_normaliser * self.batch * tilted.len() as f64
    }
}
