//! Conditions as they are written, and their canonical form.

use super::{Attribute, Region, Schema, Values};

/// A region with more paths than this is replaced by the box around it.
const MAX_PATHS: usize = 256;

/// A Boolean expression over ranges of attributes, as it was written. Its canonical form is its [`Extent`].
#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    Within(Attribute, Values),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

/// The points that satisfy a condition.
#[derive(Clone, Debug, PartialEq)]
pub enum Extent {
    Exactly(Region),
    /// The exact form would be too large. This region holds it, and more.
    Inside(Region),
}

impl Extent {
    pub fn region(&self) -> &Region {
        let (Self::Exactly(region) | Self::Inside(region)) = self;
        region
    }
}

impl Condition {
    /// Tests a point. Where the point lacks a value that the outcome depends on, there is no outcome.
    pub fn holds(&self, point: &impl Fn(Attribute) -> Option<i64>) -> Option<bool> {
        let settle = |parts: &[Self], decisive: bool| {
            let mut outcome = Some(!decisive);
            for part in parts {
                match part.holds(point) {
                    Some(value) if value == decisive => return Some(decisive),
                    Some(_) => {}
                    None => outcome = None,
                }
            }
            outcome
        };
        match self {
            Self::Within(attribute, values) => Some(values.contains(&point(*attribute)?)),
            Self::Not(inner) => inner.holds(point).map(|value| !value),
            Self::All(parts) => settle(parts, false),
            Self::Any(parts) => settle(parts, true),
        }
    }

    /// Its one comparison, if it is no more than that.
    #[cfg(test)]
    pub fn only_comparison(&self) -> Option<(Attribute, &Values)> {
        match self {
            Self::Within(attribute, values) => Some((*attribute, values)),
            Self::All(parts) | Self::Any(parts) if parts.len() == 1 => parts[0].only_comparison(),
            _ => None,
        }
    }

    pub fn mentions(&self, attribute: Attribute) -> bool {
        match self {
            Self::Within(own, _) => *own == attribute,
            Self::Not(inner) => inner.mentions(attribute),
            Self::All(parts) | Self::Any(parts) => parts.iter().any(|part| part.mentions(attribute)),
        }
    }

    pub fn extent(&self, schema: &Schema) -> Extent {
        let mut widened = false;
        let region = self.region(schema, true, &mut widened);
        if widened { Extent::Inside(region) } else { Extent::Exactly(region) }
    }

    /// The points where the condition comes out as `wanted`. Negations are carried down to the
    /// comparisons, so widening a part can only widen the whole.
    fn region(&self, schema: &Schema, wanted: bool, widened: &mut bool) -> Region {
        match self {
            Self::Within(attribute, values) => {
                Region::within(schema, *attribute, values).map(&|inside| *inside == wanted)
            }
            Self::Not(inner) => inner.region(schema, !wanted, widened),
            Self::All(parts) | Self::Any(parts) => {
                let needs_all = matches!(self, Self::All(_)) == wanted;
                parts.iter().fold(Region::Leaf(needs_all), |so_far, part| {
                    let part = part.region(schema, wanted, widened);
                    let joined = if needs_all { so_far.and(&part) } else { so_far.or(&part) };
                    if joined.size() <= MAX_PATHS {
                        return joined;
                    }
                    *widened = true;
                    joined.hull(schema)
                })
            }
        }
    }
}
