//! The memory of an exponential average, which formulas give as a persistence below 1 or a period from there on.

/// The share of an average that is kept each period.
pub fn persistence(memory: f64) -> f64 {
    if memory < 1.0 {
        memory
    } else {
        (memory - 1.0) / (memory + 1.0)
    }
}

pub fn period(memory: f64) -> f64 {
    if memory < 1.0 {
        (1.0 + memory) / (1.0 - memory)
    } else {
        memory
    }
}

/// The periods over which a weight with this memory halves.
pub fn half_life(memory: f64) -> f64 {
    0.5f64.ln() / persistence(memory).ln()
}
