//! From pairs to hotels.

use super::{Matcher, Pair, SURE};

/// Listings that score under this are never in one hotel, whatever lies between them.
const CONFLICT_SCORE: f64 = -2.5;
/// Two partners from one list that score within this of each other cannot be chosen between.
const TIE_MARGIN: f64 = 0.5;

/// An operator's override for two listings, by their positions: they are one hotel, or they are not.
#[derive(Clone, Copy)]
pub struct ForcedPair {
    pub a: usize,
    pub b: usize,
    pub same: bool,
}

/// The result of matching: the listings of each hotel, and the possible matches that are left for an operator.
pub struct Grouping {
    /// The positions of each hotel's listings. Every listing is in one.
    pub hotels: Vec<Vec<usize>>,
    /// The likeliest pair between each two hotels that may be one.
    pub possible_matches: Vec<Pair>,
}

/// A partition of the listings into hotels while it is being built, with the pairs that must stay apart.
struct Groups {
    group_of: Vec<usize>,
    members: Vec<Vec<usize>>,
    kept_apart: Vec<(usize, usize)>,
}

impl Groups {
    fn may_join(&self, a: usize, b: usize) -> bool {
        let groups = [self.group_of[a], self.group_of[b]];
        groups[0] != groups[1]
            && !self.kept_apart.iter().any(|(a, b)| {
                groups == [self.group_of[*a], self.group_of[*b]] || groups == [self.group_of[*b], self.group_of[*a]]
            })
    }

    fn join(&mut self, a: usize, b: usize) {
        let kept = self.group_of[a];
        let moved = std::mem::take(&mut self.members[self.group_of[b]]);
        for listing in &moved {
            self.group_of[*listing] = kept;
        }
        self.members[kept].extend(moved);
    }

    fn pairs_across(&self, a: usize, b: usize) -> impl Iterator<Item = (usize, usize)> {
        self.members[self.group_of[a]]
            .iter()
            .flat_map(move |ours| self.members[self.group_of[b]].iter().map(move |theirs| (*ours, *theirs)))
    }
}

impl Matcher {
    /// Joins the surest pairs first. Ties go by position, so give the listings in an order of their own,
    /// and not as they arrived. `forced_pairs` come newest first, and outrank every score.
    pub fn group(&self, forced_pairs: &[ForcedPair]) -> Grouping {
        let count = self.listings.len();
        let mut groups = Groups {
            group_of: (0..count).collect(),
            members: (0..count).map(|own| vec![own]).collect(),
            kept_apart: Vec::new(),
        };
        for &ForcedPair { a, b, same } in forced_pairs {
            if !groups.may_join(a, b) {
                continue;
            }
            if same {
                groups.join(a, b);
            } else {
                groups.kept_apart.push((a, b));
            }
        }

        let mut pairs = self.likely_pairs();
        let sure: foldhash::HashSet<_> =
            pairs.iter().filter(|pair| pair.score >= SURE).map(|pair| (pair.a, pair.b)).collect();

        // What an operator has joined may share nothing, as after a renaming. To fit any one of them is enough.
        let forced_group_of = groups.group_of.clone();
        let forced_groups = groups.members.clone();
        let conflict = |a: usize, b: usize| {
            let ours = &forced_groups[forced_group_of[a]];
            let theirs = &forced_groups[forced_group_of[b]];
            let are_in_conflict =
                |a: usize, b: usize| !sure.contains(&(a.min(b), a.max(b))) && self.are_in_conflict(a, b);
            ours.iter().all(|a| theirs.iter().all(|b| are_in_conflict(*a, *b)))
        };

        pairs.sort_by(|x, y| y.score.total_cmp(&x.score).then((x.a, x.b).cmp(&(y.a, y.b))));
        let mut pairs_of = vec![Vec::new(); count];
        for pair in &pairs {
            pairs_of[pair.a].push((pair.b, pair.score));
            pairs_of[pair.b].push((pair.a, pair.score));
        }
        let is_one_list = |a: usize, b: usize| self.listings[a].source == self.listings[b].source;
        let has_tie = |own: usize, partner: usize, score: f64| {
            pairs_of[own]
                .iter()
                .any(|(rival, theirs)| *rival != partner && is_one_list(*rival, partner) && score - theirs < TIE_MARGIN)
        };
        for &Pair { a, b, score } in pairs.iter().filter(|pair| pair.score >= SURE) {
            let clashes = |(a, b)| is_one_list(a, b) || conflict(a, b);
            if groups.may_join(a, b)
                && !has_tie(a, b, score)
                && !has_tie(b, a, score)
                && !groups.pairs_across(a, b).any(clashes)
            {
                groups.join(a, b);
            }
        }

        let mut seen = foldhash::HashSet::default();
        let hotels_of = |pair: &Pair| {
            (groups.group_of[pair.a].min(groups.group_of[pair.b]), groups.group_of[pair.a].max(groups.group_of[pair.b]))
        };
        pairs.retain(|pair| groups.may_join(pair.a, pair.b) && seen.insert(hotels_of(pair)));
        groups.members.retain(|members| !members.is_empty());
        Grouping { hotels: groups.members, possible_matches: pairs }
    }

    fn are_in_conflict(&self, a: usize, b: usize) -> bool {
        let evidence = self.evidence(a, b);
        let score = self.weights.score(&evidence);
        score < CONFLICT_SCORE || (score < SURE && evidence.are_two_places())
    }
}
