//! The filters of a request that a list can be narrowed by, and that a site can be found to ignore or refuse.

use crate::wrapper::SiteRequest;
use serde::{Deserialize, Serialize};

/// One filter of a request. It is a stored format.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RequestFilter {
    MinPrice,
    MaxPrice,
    Stars,
    Rating,
    Facilities,
}

/// Some of a request's filters.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RequestFilters(u8);

impl RequestFilter {
    const ALL: [Self; 5] = [Self::MinPrice, Self::MaxPrice, Self::Stars, Self::Rating, Self::Facilities];

    /// The template variable that carries it.
    pub fn variable(self) -> &'static str {
        match self {
            Self::MinPrice => "min_price",
            Self::MaxPrice => "max_price",
            Self::Stars => "stars",
            Self::Rating => "min_rating",
            Self::Facilities => "facilities",
        }
    }
}

impl RequestFilters {
    /// Those to which `narrow` gives other values than `wide` does.
    pub fn changed(wide: &SiteRequest, narrow: &SiteRequest) -> Self {
        let is_changed = |filter: &RequestFilter| match filter {
            RequestFilter::MinPrice => wide.min_price != narrow.min_price,
            RequestFilter::MaxPrice => wide.max_price != narrow.max_price,
            RequestFilter::Stars => wide.stars != narrow.stars,
            RequestFilter::Rating => wide.min_rating != narrow.min_rating,
            RequestFilter::Facilities => wide.facilities != narrow.facilities,
        };
        RequestFilter::ALL.into_iter().filter(is_changed).collect()
    }

    pub fn has(self, filter: RequestFilter) -> bool {
        self.0 >> filter as u8 & 1 == 1
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn iter(self) -> impl Iterator<Item = RequestFilter> {
        RequestFilter::ALL.into_iter().filter(move |filter| self.has(*filter))
    }
}

impl FromIterator<RequestFilter> for RequestFilters {
    fn from_iter<I: IntoIterator<Item = RequestFilter>>(filters: I) -> Self {
        Self(filters.into_iter().fold(0, |bits, filter| bits | 1 << filter as u8))
    }
}
