//! The model: a weight for each clue, whose sum is the log of the odds of a match.

use super::{Clue, Evidence};

/// From this score on, two listings are one hotel.
pub const SURE: f64 = 0.5;
/// From this score up to `SURE`, they are a possible match: they stay apart and wait for an operator.
pub const POSSIBLE: f64 = -1.5;
/// A partner that scores this much higher rules a pair out.
pub const RIVAL_LEAD: f64 = 4.5;

/// The logistic model's coefficients: one for each clue, in the order of [`Clue::ALL`].
#[derive(Clone)]
pub struct Weights(pub [f64; Clue::ALL.len()]);

impl Weights {
    /// `cargo run --release --example fit_matcher` writes the file.
    pub fn fitted() -> Self {
        let weight = |clue: Clue| {
            let line = include_str!("weights.tsv")
                .lines()
                .find_map(|line| line.strip_suffix(clue.description())?.strip_suffix('\t'));
            line.and_then(|weight| weight.parse().ok()).unwrap_or(0.0)
        };
        Self(Clue::ALL.map(weight))
    }

    pub fn score(&self, evidence: &Evidence) -> f64 {
        self.0.iter().zip(evidence.0).map(|(weight, strength)| weight * strength).sum()
    }

    pub fn reasons(&self, evidence: &Evidence) -> Vec<String> {
        let mut parts: Vec<_> =
            Clue::ALL.iter().map(|clue| (self.0[*clue as usize] * evidence.0[*clue as usize], clue)).collect();
        parts.retain(|(part, _)| part.abs() >= 0.05);
        parts.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
        parts.iter().map(|(part, clue)| format!("{part:+.1} {}", clue.description())).collect()
    }
}
