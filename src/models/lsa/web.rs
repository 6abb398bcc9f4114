//! Web browsing in a cell: the source's mapping from radio and page figures to the queue.

use super::Cell;
use crate::models::ModelError;
use crate::models::error::{non_negative, positive, within};

/// Users who each read a page, then fetch another.
///
/// ```
/// use headroom::models::lsa::Browsing;
///
/// let browsing = Browsing {
///     peak_rate: 8e6, share: 1.0, page_bytes: 5e5, users: 17, mean_up: 10.0, mean_down: 2.0,
///     response_target: 2.0, download_target: 4.0, reading_time: 30.0,
/// };
/// browsing.check()?;
/// // Two pages a second, for two seconds.
/// assert_eq!(browsing.cell().service_places, 4);
/// # Ok::<(), headroom::models::ModelError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Browsing {
    /// The cell's peak rate, in bit/s.
    pub peak_rate: f64,
    /// The share of that rate that web traffic gets.
    pub share: f64,
    pub page_bytes: f64,
    pub users: u32,
    pub mean_up: f64,
    pub mean_down: f64,
    /// The target for the time until a page starts to load.
    pub response_target: f64,
    /// The target for the time until it has loaded.
    pub download_target: f64,
    pub reading_time: f64,
}

impl Browsing {
    /// Checks the parameters.
    ///
    /// # Errors
    ///
    /// If one is out of range.
    pub fn check(&self) -> Result<(), ModelError> {
        positive("peak_rate", self.peak_rate)?;
        within("share", self.share, f64::MIN_POSITIVE, 1.0)?;
        positive("page_bytes", self.page_bytes)?;
        positive("download_target", self.download_target)?;
        within("response_target", self.response_target, 0.0, self.download_target)?;
        non_negative("reading_time", self.reading_time)?;
        self.cell().check()
    }

    /// The queue, with as many places as the server clears within each target.
    pub fn cell(&self) -> Cell {
        let service_rate = self.share * self.peak_rate / (8.0 * self.page_bytes);
        let places = |time: f64| (service_rate * time).round().max(1.0) as u32;
        let service_places = places(self.download_target - self.response_target);
        Cell {
            arrival_rate: f64::from(self.users) / (self.reading_time + self.download_target),
            service_rate,
            mean_up: self.mean_up,
            mean_down: self.mean_down,
            service_places,
            capacity: service_places.saturating_add(places(self.response_target)),
        }
    }
}
