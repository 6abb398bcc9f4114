//! Fluid queues on a fading link.
//!
//! Source: Liu, Parag, Tang, Chen and Chamberland, "Resource Allocation and Quality of Service
//! Evaluation for Wireless Communication Systems Using Fluid Models", IEEE Trans. Inf. Theory, 2007.
//! Backlogs are in bits, and the decay rate θ in 1/bit.

mod channel;
mod link;
pub(crate) mod markov_channel;
mod multiplexer;
mod simulation;
pub(crate) mod watch;

pub use channel::{Channel, ExponentialBacklog};
pub(crate) use link::Allowance;
pub use link::{Link, Optimum};
pub use multiplexer::{MAX_SOURCES, Multiplexer, Source};
pub use simulation::{ObservedBacklog, PathPoint, RAYLEIGH_COARSENING};
