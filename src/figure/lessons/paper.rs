//! The paper that the lessons follow.

pub const CREDIT: &str = "These ideas come from Paul Beekhuizen and Winfried Hallerbach's “Uncovering Trend Rules” (2015).";

/// Where the paper's equations differ from what holds: the place, what is printed, and what is right.
pub const SLIPS: [[&str; 3]; 5] = [
    [
        "Equations 14 and 15",
        "slow − fast; EWMA − MACD",
        "fast − slow; MACD − EWMA, as in the appendix. The two flips cancel, so equation 16 holds.",
    ],
    ["Equations 16 and 24 to 26", "r[t+i−1]", "r[t+1−i]"],
    [
        "Equation 16",
        "0/0 where λ equals λ slow or λ fast",
        "The limit is finite, and is what trendlens draws.",
    ],
    [
        "Equation 17",
        "y[t] against r[t] and earlier",
        "The position that earned day t was set on day t−1, so lag 1 is r[t−1].",
    ],
    ["Equation 18", "(M − N)/2", "(N − M)/2"],
];
