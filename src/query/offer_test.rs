//! Tests offers against a query's condition.

use super::algebra::{Attribute, Condition, Extent, Region, Values};
use super::filters::FILTER_COUNT;
use super::schema::{self, PRICE, Point};
use crate::model::Facilities;

/// A region of more boxes than this is quicker to walk as a tree.
const MAX_BOXES: usize = 4;

/// A query's condition, compiled to tell whether an offer belongs in the answer. One with no comparable price does if
/// some price would.
pub enum OfferTest {
    /// A few boxes, which is what a form's filters make. They are tested without branches, where a walk of the
    /// region's tree takes one at each level that no processor can foresee.
    Boxes(Vec<Bounds>),
    Tree {
        region: Region,
        at_any_price: Region,
    },
    /// A condition that is too large for a region.
    Condition(Condition),
}

/// One box: a range of each attribute, with both ends included.
pub struct Bounds {
    prices: (i64, i64),
    values: [(u16, u16); FILTER_COUNT],
    tested_facilities: Facilities,
    /// Of the facilities that are tested, those that must be there. The others must not.
    wanted_facilities: Facilities,
}

impl OfferTest {
    pub(super) fn new(condition: &Condition, extent: &Extent) -> Self {
        let Extent::Exactly(region) = extent else { return Self::Condition(condition.clone()) };
        let mut boxes = Vec::new();
        region.each_path(&mut |path, is_inside| {
            if *is_inside && boxes.len() <= MAX_BOXES {
                boxes.push(Bounds::of(path));
            }
        });
        if boxes.len() <= MAX_BOXES {
            return Self::Boxes(boxes);
        }
        Self::Tree { region: region.clone(), at_any_price: region.ignoring(PRICE) }
    }

    #[inline]
    pub fn passes(&self, point: &Point) -> bool {
        match self {
            Self::Boxes(boxes) => boxes.iter().fold(false, |is_inside, bounds| is_inside | bounds.hold(point)),
            _ => self.passes_slowly(point),
        }
    }

    #[inline(never)]
    fn passes_slowly(&self, point: &Point) -> bool {
        match self {
            Self::Boxes(_) => self.passes(point),
            Self::Tree { region, at_any_price } => {
                let region = if point.price().is_some() { region } else { at_any_price };
                *region.at(&|attribute| point.value(attribute).unwrap_or_default())
            }
            Self::Condition(condition) => condition.holds(&|attribute| point.value(attribute)) != Some(false),
        }
    }
}

impl Bounds {
    fn of(path: &[(Attribute, Values)]) -> Self {
        let mut bounds = Self {
            prices: (i64::MIN, i64::MAX),
            values: [(0, u16::MAX); FILTER_COUNT],
            tested_facilities: Facilities::default(),
            wanted_facilities: Facilities::default(),
        };
        let narrow = |value: &i64| (*value).clamp(0, u16::MAX.into()) as u16;
        for (attribute, values) in path {
            if *attribute == PRICE {
                bounds.prices = (*values.start(), *values.end());
            } else if let Some(facility) = schema::as_facility(*attribute) {
                bounds.tested_facilities = bounds.tested_facilities.with(facility);
                if values.contains(&1) {
                    bounds.wanted_facilities = bounds.wanted_facilities.with(facility);
                }
            } else if let Some(range) = bounds.values.get_mut(attribute.0) {
                *range = (narrow(values.start()), narrow(values.end()));
            }
        }
        bounds
    }

    #[inline]
    fn hold(&self, point: &Point) -> bool {
        let (lowest, highest) = self.prices;
        let mut is_inside = point.price().is_none_or(|price| (lowest <= price) & (price <= highest));
        is_inside &= point.facilities.among(self.tested_facilities) == self.wanted_facilities;
        for (value, (least, greatest)) in point.values.iter().zip(&self.values) {
            is_inside &= (least <= value) & (value <= greatest);
        }
        is_inside
    }
}
