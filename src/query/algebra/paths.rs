//! A tree of paths: it gives every point of a schema a value.

use super::{Attribute, Values};
use std::sync::Arc;

/// A decision tree that gives every point of a schema a value. Each level splits one attribute into ordered ranges that
/// never overlap. Neighbours that lead to the same place are always merged and attributes come in schema order, so two
/// trees that agree on every point are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Paths<T> {
    Leaf(T),
    /// Each branch holds the value at which it starts. The first starts at `i64::MIN`.
    Split(Attribute, Arc<[(i64, Paths<T>)]>),
}

impl<T: Clone + PartialEq> Paths<T> {
    /// Builds a level from branches in order, merging equal neighbours. Of several branches that
    /// start at the same value, all but the last are empty.
    pub(super) fn split(attribute: Attribute, branches: impl IntoIterator<Item = (i64, Self)>) -> Self {
        let mut merged: Vec<(i64, Self)> = Vec::new();
        for (start, next) in branches {
            merged.pop_if(|(previous, _)| *previous == start);
            if merged.last().is_none_or(|(_, previous)| *previous != next) {
                merged.push((start, next));
            }
        }
        if merged.len() == 1 { merged.remove(0).1 } else { Self::Split(attribute, merged.into()) }
    }

    /// The value at one point.
    pub fn at(&self, point: &impl Fn(Attribute) -> i64) -> &T {
        let mut level = self;
        loop {
            match level {
                Self::Leaf(value) => return value,
                Self::Split(attribute, _) => level = level.branch(*attribute, point(*attribute)),
            }
        }
    }

    /// Where `value` leads, if this level splits on `attribute`; else this level itself.
    fn branch(&self, attribute: Attribute, value: i64) -> &Self {
        match self {
            Self::Split(own, branches) if *own == attribute => {
                &branches[branches.partition_point(|(start, _)| *start <= value) - 1].1
            }
            _ => self,
        }
    }

    fn starts(&self, attribute: Attribute) -> impl Iterator<Item = i64> {
        let branches = match self {
            Self::Split(own, branches) if *own == attribute => &branches[..],
            _ => &[],
        };
        branches.iter().map(|(start, _)| *start)
    }

    /// The tree that has `join(a, b)` wherever this one has `a` and `other` has `b`.
    pub fn combine<U, V>(&self, other: &Paths<U>, join: &impl Fn(&T, &U) -> V) -> Paths<V>
    where
        U: Clone + PartialEq,
        V: Clone + PartialEq,
    {
        let attribute = match (self, other) {
            (Self::Leaf(a), Paths::Leaf(b)) => return Paths::Leaf(join(a, b)),
            (Self::Split(a, _), Paths::Split(b, _)) => *a.min(b),
            (Self::Split(attribute, _), _) | (_, Paths::Split(attribute, _)) => *attribute,
        };
        let mut starts: Vec<i64> = self.starts(attribute).chain(other.starts(attribute)).collect();
        starts.sort_unstable();
        starts.dedup();
        let branch = |start| (start, self.branch(attribute, start).combine(other.branch(attribute, start), join));
        Paths::split(attribute, starts.into_iter().map(branch))
    }

    pub fn map<V: Clone + PartialEq>(&self, change: &impl Fn(&T) -> V) -> Paths<V> {
        self.combine(&Paths::Leaf(()), &|value, ()| change(value))
    }

    /// Replaces each level that splits on `attribute` by what `replace` makes of it.
    pub(super) fn rewrite(&self, attribute: Attribute, replace: &impl Fn(&[(i64, Self)]) -> Self) -> Self {
        match self {
            Self::Split(own, branches) if *own == attribute => replace(branches),
            Self::Split(own, branches) if *own < attribute => {
                Self::split(*own, branches.iter().map(|(start, next)| (*start, next.rewrite(attribute, replace))))
            }
            _ => self.clone(),
        }
    }

    /// The slice in which `attribute` has `value`. The result no longer depends on it.
    pub fn fix(&self, attribute: Attribute, value: i64) -> Self {
        self.rewrite(attribute, &|branches| {
            branches[branches.partition_point(|(start, _)| *start <= value) - 1].1.clone()
        })
    }

    /// Carries `attribute` to another scale. `start_of` must never decrease.
    pub fn rescale(&self, attribute: Attribute, start_of: &impl Fn(i64) -> i64) -> Self {
        let moved = |start: i64| if start == i64::MIN { start } else { start_of(start) };
        self.rewrite(attribute, &|branches| {
            Self::split(attribute, branches.iter().map(|(start, next)| (moved(*start), next.clone())))
        })
    }

    pub fn depends_on(&self, attribute: Attribute) -> bool {
        match self {
            Self::Leaf(_) => false,
            Self::Split(own, branches) => {
                *own == attribute || branches.iter().any(|(_, next)| next.depends_on(attribute))
            }
        }
    }

    /// The number of paths.
    pub fn size(&self) -> usize {
        match self {
            Self::Leaf(_) => 1,
            Self::Split(_, branches) => branches.iter().map(|(_, next)| next.size()).sum(),
        }
    }

    /// Calls `visit` with the ranges along each path and the value at its end.
    pub fn each_path(&self, visit: &mut impl FnMut(&[(Attribute, Values)], &T)) {
        self.walk(&mut Vec::new(), visit);
    }

    fn walk(&self, path: &mut Vec<(Attribute, Values)>, visit: &mut impl FnMut(&[(Attribute, Values)], &T)) {
        match self {
            Self::Leaf(value) => visit(path, value),
            Self::Split(attribute, branches) => {
                for (nth, (start, next)) in branches.iter().enumerate() {
                    let end = branches.get(nth + 1).map_or(i64::MAX, |(following, _)| following - 1);
                    path.push((*attribute, *start..=end));
                    next.walk(path, visit);
                    path.pop();
                }
            }
        }
    }
}
