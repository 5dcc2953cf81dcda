//! An offer, priced for one stay.

use crate::model::{Listing, ListingId, Lodging, Money, Offer, Place, SellerKey, Taxes};
use crate::wrapper::Wrapper;
use chrono::{DateTime, NaiveDate, Utc};
use std::sync::Arc;

/// The most that taxes and fees which a site does not state are allowed for, in percent of its price. No price is
/// changed by it.
const MOST_UNSTATED_TAX_PERCENT: i64 = 50;

/// One offer with its total for a search's stay, and with what its own site says of the hotel. It never changes.
#[derive(Clone)]
pub struct Quote {
    pub site: Arc<Wrapper>,
    /// The searched place whose list had it.
    pub place: Arc<Place>,
    pub listing: Arc<Listing>,
    pub listing_id: ListingId,
    pub offer: Arc<Offer>,
    pub fetched_at: DateTime<Utc>,
    /// Past its `ttl`, and shown only because its site is failing.
    pub is_stale: bool,
    /// The total in the site's own currency.
    pub original: Money,
    /// The total in the search's currency, if it can be converted.
    pub total: Option<Money>,
    /// The date of the exchange rate, if it was converted.
    pub rate_date: Option<NaiveDate>,
    /// The listing's name as names are compared.
    pub(super) folded_name: Box<str>,
    /// The listing's [`Listing::kind_of_lodging`].
    pub(super) lodging: Option<Lodging>,
    /// That of the seller that the offer names, or else of its site.
    pub(super) seller_key: SellerKey,
    /// A number that no quote which differs in anything has.
    pub(super) serial: u64,
}

impl Quote {
    /// Only a firm price in the search's currency is compared with others.
    pub fn ranked_total(&self) -> Option<Money> {
        self.total.filter(|_| self.offer.firm)
    }

    /// The same, for the traveller to check. It is not ranked.
    pub(super) fn set_apart(&self) -> Self {
        Self { offer: Arc::new(self.offer.set_apart()), serial: !self.serial, ..self.clone() }
    }

    /// The most that a ranked total may come to with the taxes that it may lack.
    pub fn highest_total(&self) -> Option<Money> {
        let total = self.ranked_total()?;
        let percent = if self.includes_taxes() { 0 } else { MOST_UNSTATED_TAX_PERCENT };
        Money::from_minor((total.minor() + total.minor() * percent / 100).min(Money::MAX_MINOR), total.currency())
    }

    /// Whether both are ranked, and this one costs no more than the other whatever taxes it lacks.
    pub fn is_surely_no_dearer_than(&self, other: &Self) -> bool {
        self.highest_total().zip(other.ranked_total()).is_some_and(|(own, other)| own.minor() <= other.minor())
    }

    /// The converted total if there is one, else the site's own.
    pub fn shown_total(&self) -> Money {
        self.total.unwrap_or(self.original)
    }

    pub fn is_converted(&self) -> bool {
        self.shown_total().currency() != self.original.currency()
    }

    pub fn includes_taxes(&self) -> bool {
        self.offer.taxes == Taxes::Included
    }

    pub fn excludes_taxes(&self) -> bool {
        self.offer.taxes == Taxes::Excluded
    }

    /// The seller that the offer names, or else its site.
    pub fn seller(&self) -> &str {
        self.offer.seller.as_deref().unwrap_or(&self.site.name)
    }

    /// Two sites that sell for themselves are two sellers, whatever they are called.
    pub fn has_seller_of(&self, other: &Self) -> bool {
        let names_a_seller = self.offer.seller.is_some() || other.offer.seller.is_some();
        self.seller_key == other.seller_key && (names_a_seller || self.site.id == other.site.id)
    }

    /// Whether this offer, if it is the better, can be shown in the other's stead. An old price hides no current one.
    pub fn can_stand_for(&self, other: &Self) -> bool {
        self.has_seller_of(other) && (!self.is_stale || other.is_stale)
    }

    pub fn url(&self) -> Option<&str> {
        self.offer.url.as_deref().or(self.listing.url.as_deref())
    }
}
