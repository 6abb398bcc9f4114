//! From the text of a link to a checked request, and back.

pub mod quantity;
pub mod request;
mod spelling;
pub mod text;
pub mod view;
