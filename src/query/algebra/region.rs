//! Sets of points.

use super::{Attribute, Paths, Schema, Values};

/// The points that lead to `true`.
pub type Region = Paths<bool>;

impl Region {
    pub const ALL: Self = Self::Leaf(true);
    pub const EMPTY: Self = Self::Leaf(false);

    /// The points whose `attribute` is among `values`.
    pub fn within(schema: &Schema, attribute: Attribute, values: &Values) -> Self {
        let domain = schema.domain(attribute);
        let low = *values.start().max(domain.start());
        let high = *values.end().min(domain.end());
        if low > high {
            return Self::EMPTY;
        }
        // A range that reaches an end of the domain is left open there, so that it has one form.
        let start = if low == *domain.start() { i64::MIN } else { low };
        let after = (high < *domain.end()).then(|| (high + 1, Self::EMPTY));
        Self::split(attribute, [(i64::MIN, Self::EMPTY), (start, Self::ALL)].into_iter().chain(after))
    }

    pub fn and(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Leaf(true), rest) | (rest, Self::Leaf(true)) => rest.clone(),
            _ => self.combine(other, &|a, b| *a && *b),
        }
    }

    pub fn or(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Leaf(false), rest) | (rest, Self::Leaf(false)) => rest.clone(),
            _ => self.combine(other, &|a, b| *a || *b),
        }
    }

    pub fn minus(&self, other: &Self) -> Self {
        match other {
            Self::Leaf(true) => Self::EMPTY,
            Self::Leaf(false) => self.clone(),
            Self::Split(..) => self.combine(other, &|a, b| *a && !*b),
        }
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::EMPTY
    }

    pub fn includes(&self, other: &Self) -> bool {
        other.minus(self).is_empty()
    }

    /// The points that are in the region for some value of `attribute`.
    pub fn ignoring(&self, attribute: Attribute) -> Self {
        self.rewrite(attribute, &|branches| branches.iter().fold(Self::EMPTY, |all, (_, next)| all.or(next)))
    }

    /// The values that `attribute` takes anywhere in the region, as ranges in order with gaps between.
    pub fn values(&self, schema: &Schema, attribute: Attribute) -> Vec<Values> {
        let domain = schema.domain(attribute);
        let mut ranges = Vec::new();
        self.each_path(&mut |path, inside| {
            let values = path.iter().find(|(own, _)| *own == attribute).map_or(domain, |(_, values)| values);
            let low = *values.start().max(domain.start());
            let high = *values.end().min(domain.end());
            if *inside && low <= high {
                ranges.push((low, high));
            }
        });
        ranges.sort_unstable();
        let mut merged: Vec<Values> = Vec::new();
        for (low, high) in ranges {
            match merged.last_mut() {
                Some(last) if low <= last.end().saturating_add(1) => *last = *last.start()..=high.max(*last.end()),
                _ => merged.push(low..=high),
            }
        }
        merged
    }

    /// The least and greatest value of `attribute` in the region.
    pub fn span(&self, schema: &Schema, attribute: Attribute) -> Option<Values> {
        let values = self.values(schema, attribute);
        Some(*values.first()?.start()..=*values.last()?.end())
    }

    /// The smallest box around the region.
    pub(super) fn hull(&self, schema: &Schema) -> Self {
        schema.attributes().fold(Self::ALL, |hull, attribute| match self.span(schema, attribute) {
            Some(span) => hull.and(&Self::within(schema, attribute, &span)),
            None => Self::EMPTY,
        })
    }
}
