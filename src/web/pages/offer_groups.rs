//! A hotel's offers grouped by their terms, so that the price of breakfast or of free cancellation can be seen.

use crate::language::Locale;
use crate::model::{Board, Money};
use crate::search::{Hotel, Quote};

/// The offers that have the same terms, the cheapest first.
pub struct OfferGroup<'a> {
    /// `None` for the offers that cannot be ranked.
    terms: Option<Terms>,
    pub quotes: Vec<&'a Quote>,
}

/// What an offer is known to include.
#[derive(Clone, Copy, PartialEq)]
struct Terms {
    meals: Option<Board>,
    free_cancellation: bool,
}

/// In the order of their lowest totals. The offers that cannot be ranked come last.
pub fn of(hotel: &Hotel) -> Vec<OfferGroup<'_>> {
    let mut groups: Vec<OfferGroup> = Vec::new();
    for quote in &hotel.offers {
        let terms = quote.ranked_total().map(|_| Terms {
            meals: quote.offer.board.filter(|board| *board != Board::RoomOnly),
            free_cancellation: quote.offer.free_cancellation,
        });
        match groups.iter_mut().find(|group| group.terms == terms) {
            Some(group) => group.quotes.push(quote),
            None => groups.push(OfferGroup { terms, quotes: vec![quote] }),
        }
    }
    groups
}

impl OfferGroup<'_> {
    pub fn heading(&self, locale: &Locale) -> String {
        let Some(terms) = self.terms else { return locale.say("terms-unranked").to_string() };
        let mut parts = Vec::new();
        if let Some(meals) = terms.meals {
            parts.push(locale.say("board").attribute(meals.key()).to_string());
        }
        if terms.free_cancellation {
            parts.push(locale.say("free-cancellation").to_string());
        }
        if parts.is_empty() { locale.say("terms-basic").to_string() } else { parts.join(" · ") }
    }

    /// What its best offer costs above the hotel's cheapest. Nothing is said if taxes or age could be the difference.
    pub fn extra_cost(&self, hotel: &Hotel) -> Option<Money> {
        let cheapest = hotel.offers.first()?;
        let own = self.quotes.first()?;
        let have_like_taxes = (own.includes_taxes() && cheapest.includes_taxes())
            || (own.offer.taxes == cheapest.offer.taxes && own.site.id == cheapest.site.id);
        let total = own.ranked_total().filter(|_| have_like_taxes && !own.is_stale && !cheapest.is_stale)?;
        Money::from_minor(total.minor() - cheapest.ranked_total()?.minor(), total.currency())
            .filter(|extra| extra.minor() > 0)
    }
}
