//! Fluid queues on fading links.

mod common;

pub mod fading_link;
pub mod fluid_queue;
pub mod markov_channel;
