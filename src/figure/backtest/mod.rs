//! What a rule earned, and one figure for each question that follows from that.

pub mod heat;
pub mod history;
pub mod lags;
pub mod luck;
pub mod outlook;
pub mod parts;
pub mod performance;
pub mod race;
pub mod smile;
#[cfg(test)]
mod tests;
pub mod tuning;
mod verdict;
