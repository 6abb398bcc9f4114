//! The native tests, as one program so that they link once.

mod command;
mod compatibility;
mod descriptions;
mod estimators;
mod exports;
mod fluid;
mod links;
mod loss;
mod lsa;
mod markov_chain;
mod readers;
mod reference;
mod robustness;
mod searches;
mod self_similar;
mod sentences;
mod shared_data;
mod simulators;
mod studies;
mod support;
mod tables;
mod typing;
mod verdicts;
