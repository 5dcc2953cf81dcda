//! Fits the matcher's weights to labelled lists, and prints cross-validated precision and recall.
//!
//!     cargo run --release --example fit_matcher -- FOLDER [--errors]
//!
//! FOLDER has a folder for each set, with left.csv, right.csv and labels.csv (`left_id,right_id,same`). Where a
//! set labels non-matches too, only labelled pairs count. It writes `src/hotels/matching/weights.tsv`.

use hyperhotel::internals::{Clue, Evidence, Facts, Matcher, POSSIBLE, Pair, SURE, Weights, read_hotel_list};
use std::collections::{HashMap, HashSet};
use std::path::Path;

const FOLDS: usize = 5;
const CLUES: usize = Clue::ALL.len();
/// How far the data must push to move a weight from its prior.
const REGULARIZATION: f64 = 0.6;

/// Two hotel lists, with labels that say which of their rows are one hotel.
struct LabelledSet {
    name: String,
    rows: Vec<(String, Facts)>,
    matcher: Matcher,
    labels: HashMap<(usize, usize), bool>,
    pairs: Vec<Candidate>,
}

/// A pair of rows that the matcher compares, with its label.
struct Candidate {
    a: usize,
    b: usize,
    evidence: Evidence,
    /// Whether they are one hotel. `None` if the pair does not count.
    same: Option<bool>,
}

/// A labelled pair, as the regression sees it.
struct Example<'a> {
    evidence: &'a Evidence,
    same: bool,
}

impl LabelledSet {
    fn read(folder: &Path) -> Self {
        let list = |file| read_hotel_list(&std::fs::read(folder.join(file)).unwrap(), None).unwrap().rows;
        let left = list("left.csv");
        let right = list("right.csv");
        let split = left.len();
        let rows = [left, right].concat();
        let at: HashMap<_, _> = rows.iter().enumerate().map(|(at, (id, _))| ((at >= split, id.clone()), at)).collect();
        let label = |(left, right, same): (String, String, u8)| ((at[&(false, left)], at[&(true, right)]), same == 1);
        let labels: HashMap<_, _> = csv::Reader::from_path(folder.join("labels.csv"))
            .unwrap()
            .deserialize()
            .map(|row| label(row.unwrap()))
            .collect();
        let matcher = Matcher::new(rows.iter().enumerate().map(|(at, (_, facts))| (usize::from(at >= split), facts)));
        let unlabelled = labels.values().all(|same| *same).then_some(false);
        let pair = |(a, b)| Candidate {
            a,
            b,
            evidence: matcher.evidence(a, b),
            same: labels.get(&(a, b)).copied().or(unlabelled),
        };
        let pairs = matcher.candidates().into_iter().map(pair).collect();
        Self { name: folder.file_name().unwrap().to_string_lossy().into(), rows, matcher, labels, pairs }
    }

    /// The pairs that count and are called matches, when the left row of fold n is scored by `weights[n]`.
    fn matches(&self, weights: &[Weights]) -> HashSet<(usize, usize)> {
        let scored = self.pairs.iter().map(|Candidate { a, b, evidence, .. }| Pair {
            a: *a,
            b: *b,
            score: weights[a % weights.len()].score(evidence),
        });
        let sure = self
            .matcher
            .without_dominated(scored.filter(|pair| pair.score >= POSSIBLE).collect())
            .into_iter()
            .filter(|pair| pair.score >= SURE);
        let counted: HashSet<_> =
            self.pairs.iter().filter(|pair| pair.same.is_some()).map(|pair| (pair.a, pair.b)).collect();
        sure.map(|pair| (pair.a, pair.b)).filter(|pair| counted.contains(pair)).collect()
    }

    fn figures(&self, weights: &[Weights]) -> String {
        let predicted = self.matches(weights);
        let right = predicted.iter().filter(|pair| self.labels.get(pair) == Some(&true)).count() as f64;
        format!(
            "{:.3} | {:.3}",
            right / predicted.len() as f64,
            right / self.labels.values().filter(|same| **same).count() as f64
        )
    }

    fn print_errors(&self, weights: &Weights) {
        let predicted = self.matches(std::slice::from_ref(weights));
        let mut wrong: Vec<_> = predicted
            .iter()
            .filter(|pair| self.labels.get(pair) != Some(&true))
            .map(|pair| ("joined", *pair))
            .collect();
        wrong.extend(
            self.labels
                .iter()
                .filter(|(pair, same)| **same && !predicted.contains(pair))
                .map(|(pair, _)| ("missed", *pair)),
        );
        wrong.sort_unstable();
        for (error, (a, b)) in wrong {
            let ours = &self.rows[a].1;
            let theirs = &self.rows[b].1;
            let km =
                ours.position.zip(theirs.position).map(|(a, b)| format!("{:.2} km", a.km_to(b))).unwrap_or_default();
            let line = |facts: &Facts| format!("{} [{:.28}; {}]", facts.name, facts.address, facts.city);
            println!(
                "{} {error} {:.1} {km}: {} ~ {}",
                self.name,
                weights.score(&self.matcher.evidence(a, b)),
                line(ours),
                line(theirs)
            );
        }
    }
}

/// Where a weight stays if the labels say nothing. They have few sisters and hotel bars, which do so much harm.
fn prior_weight(clue: Clue) -> f64 {
    match clue {
        Clue::SisterWord | Clue::Venue => -6.0,
        Clue::OtherKind | Clue::OtherCountry => -2.0,
        Clue::SameName => 2.0,
        _ => 0.0,
    }
}

/// Logistic regression by Newton steps on one weight at a time, each kept to its clue's sign.
fn fit<'a>(examples: impl Iterator<Item = Example<'a>>) -> Weights {
    let examples: Vec<_> = examples.collect();
    let mut weights = Weights(Clue::ALL.map(prior_weight));
    let mut scores: Vec<f64> = examples.iter().map(|example| weights.score(example.evidence)).collect();
    for (at, clue) in Clue::ALL.into_iter().enumerate().cycle().take(300 * CLUES) {
        let regularization = match clue {
            Clue::Prior => 0.01,
            // The labels often call these one hotel. For a traveller they never are.
            Clue::SisterWord | Clue::Venue => 1000.0,
            _ => REGULARIZATION,
        };
        let mut gradient = regularization * (weights.0[at] - prior_weight(clue));
        let mut curvature = regularization;
        for (Example { evidence, same }, score) in examples.iter().zip(&scores) {
            if evidence.0[at] == 0.0 {
                continue;
            }
            let chance = 1.0 / (1.0 + (-score).exp());
            let strength = evidence.0[at];
            gradient += (chance - f64::from(*same)) * strength;
            curvature += chance * (1.0 - chance) * strength * strength;
        }
        let moved = weights.0[at] - (gradient / curvature).clamp(-1.0, 1.0);
        let step = if clue.is_positive() { moved.max(0.0) } else { moved.min(0.0) } - weights.0[at];
        weights.0[at] += step;
        for (score, example) in scores.iter_mut().zip(&examples) {
            *score += step * example.evidence.0[at];
        }
    }
    Weights(weights.0.map(|weight| (weight * 100.0).round() / 100.0))
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let mut folders: Vec<_> = std::fs::read_dir(arguments.get(1).expect("give the folder of sets"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    folders.sort();
    let sets: Vec<LabelledSet> = folders.iter().map(|folder| LabelledSet::read(folder)).collect();
    let fit_without = |fold: Option<usize>| {
        let pairs = sets.iter().flat_map(|set| &set.pairs).filter(|pair| Some(pair.a % FOLDS) != fold);
        fit(pairs.filter_map(|pair| Some(Example { evidence: &pair.evidence, same: pair.same? })))
    };
    let held_out: Vec<_> = (0..FOLDS).map(|fold| fit_without(Some(fold))).collect();
    let weights = fit_without(None);

    println!(
        "| Set | Precision, held out | Recall, held out | Precision, fitted | Recall, fitted |\n| --- | ---: | ---: | ---: | ---: |"
    );
    for set in &sets {
        println!("| {} | {} | {} |", set.name, set.figures(&held_out), set.figures(std::slice::from_ref(&weights)));
    }
    if arguments.iter().any(|argument| argument == "--errors") {
        for set in &sets {
            set.print_errors(&weights);
        }
    }
    let lines: String = Clue::ALL
        .iter()
        .zip(weights.0)
        .map(|(clue, weight)| format!("{weight:.2}\t{}\n", clue.description()))
        .collect();
    std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/src/hotels/matching/weights.tsv"), lines).unwrap();
}
