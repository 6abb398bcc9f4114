//! A cell on Licensed Shared Access.

mod common;

pub mod lsa_queue;
pub mod lsa_web;
