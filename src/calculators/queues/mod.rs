//! The Markov chains and queues of a first course.


pub mod markov_chain;
