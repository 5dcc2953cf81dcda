//! An answer in words, for every page that shows prices.

use super::visitor::Visitor;
use crate::language::{Locale, Message, durations, message};
use crate::model::{Doubt, Money, gazetteer};
use crate::output::{place_text, trip_text};
use crate::query::Query;
use crate::search::{Answer, Hotel, Quote, SiteReport};
use chrono::{DateTime, NaiveDate, Utc};

/// A saving is not worth a line unless it is this share of the price, and a whole unit of the currency.
const LEAST_SAVING_PERCENT: i64 = 2;

/// A search's answer as a template sees it, with amounts and dates in the visitor's locale.
#[derive(Clone, Copy)]
pub struct AnswerView<'a> {
    pub visitor: &'a Visitor,
    pub query: &'a Query,
    pub answer: &'a Answer,
}

impl<'a> AnswerView<'a> {
    fn locale(&self) -> &'a Locale {
        &self.visitor.locale
    }

    pub fn money(&self, money: &Money) -> String {
        self.locale().formats.money(*money)
    }

    pub fn tenths(&self, number: &f64) -> String {
        self.locale().formats.tenths(*number)
    }

    /// "Hotels in Lisbon, Portugal".
    pub fn heading(&self) -> String {
        self.locale().translate(&place_text::heading(&self.query.places, self.locale())).into_owned()
    }

    /// "Lisbon, Portugal".
    pub fn places(&self) -> String {
        self.locale().say("verbatim").with("text", place_text::labels(&self.query.places, self.locale())).to_string()
    }

    pub fn party(&self) -> String {
        trip_text::party(&self.query.party, self.locale())
    }

    /// The town that the hotel is in, where the searched places leave that open.
    pub fn town(&self, hotel: &Hotel) -> Option<String> {
        let is_needed = self.query.places.len() > 1 || hotel.place.kind.is_wide();
        is_needed.then(|| self.locale().place_name(&hotel.town()).to_owned())
    }

    /// "1.2 km from the centre". The middle of an island or a region means nothing to a traveller.
    pub fn distance(&self, hotel: &Hotel) -> Option<Message> {
        let place = &hotel.place;
        let km = hotel.km_from_centre().filter(|_| !place.kind.is_wide())?;
        let is_named = place.kind.is_spot() && gazetteer::read_position(&place.name).is_none();
        let distance = if is_named {
            message("distance-from-place").with("place", place)
        } else {
            message("distance-from-centre")
        };
        Some(distance.with("km", self.tenths(&km)))
    }

    /// One end of the stay, with its year only if the stay is so far off that it could be mistaken.
    pub fn date(&self, date: NaiveDate) -> String {
        let is_far = (self.query.stay.check_in() - self.answer.at.date_naive()).num_days() > 270;
        if is_far { self.locale().formats.date(date) } else { self.locale().formats.day(date) }
    }

    /// "total for 2 rooms, 2 nights".
    pub fn what_a_total_is_for(&self) -> Message {
        trip_text::what_a_total_is_for(self.query.stay, &self.query.party)
    }

    /// An offer's total, with a word for one that is not firm.
    pub fn price(&self, quote: &Quote) -> String {
        let total = quote.shown_total();
        if quote.offer.is_from_price() {
            self.locale().say("price-from").with("amount", total).to_string()
        } else if !quote.offer.firm {
            self.locale().say("price-perhaps").with("amount", total).to_string()
        } else {
            self.money(&total)
        }
    }

    /// Why an offer is not firm.
    pub fn doubt(&self, quote: &Quote) -> Option<Message> {
        Some(match quote.offer.doubt {
            None if quote.offer.firm => return None,
            None => message("price-starting"),
            Some(Doubt::Unconfirmed) => message("doubt-unconfirmed"),
            Some(Doubt::Nightly | Doubt::Total | Doubt::OtherNights) => message("doubt-nights"),
            Some(Doubt::Party) => message("doubt-party"),
            Some(Doubt::Children) => message("doubt-children"),
            Some(Doubt::Charges) => message("doubt-charges"),
            Some(Doubt::Range) => message("doubt-range"),
            Some(Doubt::Several) => message("doubt-several"),
            Some(Doubt::OutOfLine) => message("doubt-out-of-line"),
        })
    }

    pub fn age(&self, time: &DateTime<Utc>) -> Message {
        durations::age(self.answer.at - *time)
    }

    /// When the oldest of these hotels' prices was fetched. An old price of a failing site has its own age beside it.
    pub fn checked_at<'h>(&self, hotels: impl Iterator<Item = &'h Hotel>) -> Option<DateTime<Utc>> {
        let quotes = hotels.flat_map(|hotel| &hotel.offers);
        quotes.filter(|quote| !quote.is_stale).map(|quote| quote.fetched_at).min()
    }

    /// Whether prices that were fetched then could have changed.
    pub fn is_worth_refreshing(&self, checked_at: &DateTime<Utc>) -> bool {
        (self.answer.at - *checked_at).num_minutes() >= 1
    }

    /// Whether any site is still being asked.
    pub fn is_waiting(&self) -> bool {
        self.answer.sites.iter().any(SiteReport::is_out)
    }

    /// Whether no site can have a lower total for the hotel than its first, whatever taxes that lacks.
    pub fn is_proven_cheapest(&self, hotel: &Hotel) -> bool {
        let highest = hotel.offers.first().and_then(|first| first.highest_total());
        highest.is_some_and(|total| self.answer.has_all_below(total)) && !hotel.could_taxes_reverse_order()
    }

    /// What is said of a hotel's first offer, where it has others.
    pub fn first_offer_label(&self, hotel: &Hotel) -> Message {
        if self.is_proven_cheapest(hotel) {
            message("offer-cheapest")
        } else if hotel.could_taxes_reverse_order() {
            message("offer-lowest-before-taxes")
        } else {
            message("offer-lowest-found")
        }
    }

    /// What the cheapest offer saves, and on which site's. Nothing is claimed if tax could be the difference.
    pub fn saving(&self, hotel: &Hotel) -> Option<Message> {
        let offers = hotel.best_of_each_seller();
        let cheapest = offers.first()?;
        let total = hotel.cheapest()?;
        let is_fair = |quote: &Quote| {
            !quote.is_stale
                && (cheapest.includes_taxes() || (!quote.includes_taxes() && cheapest.is_surely_no_dearer_than(quote)))
        };
        let dearest = offers.iter().rfind(|quote| quote.ranked_total().is_some() && is_fair(quote))?;
        let saving = Money::from_minor(dearest.ranked_total()?.minor() - total.minor(), total.currency())?;
        let least = (total.minor() * LEAST_SAVING_PERCENT / 100).max(total.currency().unit());
        (saving.minor() >= least && !cheapest.is_stale)
            .then(|| message("saving").with("amount", saving).with("site", dearest.seller()))
    }

    /// For an offer that may lack taxes: the same seller's total with them, if another site gives that.
    pub fn with_taxes_elsewhere<'h>(&self, hotel: &'h Hotel, quote: &'h Quote) -> Option<&'h Quote> {
        let has_taxes =
            |repeat: &&Quote| repeat.includes_taxes() && repeat.ranked_total().is_some() && !repeat.is_stale;
        hotel.repeats_of(quote).find(has_taxes).filter(|_| !quote.includes_taxes())
    }

    pub fn hotel_link(&self, hotel: &Hotel) -> String {
        format!("{}/hotels/{}?{}", crate::web::root::ROOT, hotel.id, self.visitor.hotel_link_query())
    }
}
