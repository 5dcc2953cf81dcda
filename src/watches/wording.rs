//! A watch and its notices in words, for its page, its feed, ntfy and e-mail alike.

use super::falls::Target;
use super::notice::{Event, Notice};
use super::offer::SeenOffer;
use super::watch::{Trouble, Watch, WatchedHotel};
use crate::language::{Locale, Message, message};
use crate::model::{Board, Stay, Taxes};
use crate::output::{place_text, trip_text};
use crate::query::Form;
use url::Url;

/// A notice as plain text.
pub struct NoticeText {
    pub title: String,
    pub lines: Vec<String>,
}

pub fn locale_of(watch: &Watch) -> Locale {
    Locale::negotiate(&Vec::from_iter(watch.locale.parse().ok()), None)
}

/// The hotel's name, or "Hotels in Lisbon, Portugal".
pub fn subject(watch: &Watch, locale: &Locale) -> String {
    subject_of(&watch.form(), watch.hotel.as_ref(), locale)
}

/// The same, for a watch that is not made yet.
pub fn subject_of(search: &Form, hotel: Option<&WatchedHotel>, locale: &Locale) -> String {
    match (hotel, search.places()) {
        (Some(hotel), _) => hotel.name.clone(),
        (None, Ok(places)) => locale.translate(&place_text::heading(&places, locale)).into_owned(),
        (None, Err(_)) => locale.with_commas(&Vec::from_iter(search.values("city"))),
    }
}

/// "7 May 2027 – 9 May 2027 · 2 adults, 1 room".
pub fn trip(search: &Form, locale: &Locale) -> String {
    let dates =
        |stay: Stay| format!("{} – {}", locale.formats.date(stay.check_in()), locale.formats.date(stay.check_out()));
    let party = search.party().ok().map(|party| trip_text::party(&party, locale));
    locale.with_dots(search.stay().ok().map(dates).into_iter().chain(party))
}

pub fn target(target: Target) -> Message {
    match target {
        Target::AnyFall => message("watch-target-fall"),
        Target::Below(total) => message("watch-target-below").with("amount", total),
        Target::Booked { total, .. } => message("watch-target-booked").with("amount", total),
    }
}

pub fn trouble(trouble: Trouble) -> Message {
    match trouble {
        Trouble::SitesFailed => message("watch-trouble-sites"),
        Trouble::NoSites => message("watch-trouble-uncovered"),
        Trouble::OutOfQuota => message("watch-trouble-quota"),
        Trouble::BadSearch => message("watch-trouble-search"),
        Trouble::Late => message("watch-trouble-late"),
        Trouble::Off => message("watch-trouble-off"),
    }
}

/// "total for 2 nights".
pub fn what_the_total_is_for(search: &Form, offer: &SeenOffer) -> Message {
    trip_text::what_a_total_is_for(offer.stay, &search.party().unwrap_or_default())
}

/// "Agoda via trivago · Double room · Free cancellation · Taxes included".
pub fn seller_and_terms(offer: &SeenOffer, locale: &Locale) -> String {
    let say = |message: Message| locale.translate(&message).into_owned();
    let quoted = |text: &String| say(message("verbatim").with("text", text));
    let seller = match &offer.seller {
        Some(seller) => format!("{} {}", quoted(seller), say(message("via").with("site", &offer.site_name))),
        None => quoted(&offer.site_name),
    };
    let mut parts = vec![seller];
    parts.extend(offer.room.as_ref().map(quoted));
    parts.extend(offer.board.map(Board::key).map(|board| say(message("board").attribute(board))));
    parts.extend(offer.free_cancellation.then(|| say(message("free-cancellation"))));
    parts.push(say(match offer.taxes {
        Taxes::Included => message("taxes-included"),
        Taxes::Excluded => message("taxes-excluded"),
        Taxes::Unknown => message("taxes-unknown"),
    }));
    parts.extend(offer.note.as_ref().map(quoted));
    if offer.original.currency() != offer.total.currency() {
        parts.push(say(message("price-converted").with("amount", offer.original)));
    }
    locale.with_dots(parts)
}

impl NoticeText {
    pub fn new(watch: &Watch, notice: &Notice, locale: &Locale) -> Self {
        let say = |message: Message| locale.translate(&message).into_owned();
        let about_the_watch = |title: Message| say(title.with("subject", subject(watch, locale)));
        let (offer, previous) = match &notice.event {
            Event::Dropped { offer, previous } => (offer, previous),
            Event::Failing(cause) => {
                let lines = vec![trip(&watch.form(), locale), say(trouble(*cause))];
                return Self { title: about_the_watch(message("notice-failing")), lines };
            }
            Event::Ended => {
                return Self {
                    title: about_the_watch(message("notice-ended")),
                    lines: vec![trip(&watch.form(), locale)],
                };
            }
        };
        let title = match (previous, watch.target) {
            (None, Target::Below(target)) => message("notice-below").with("target", target),
            _ => message("notice-fell").with("previous", previous.unwrap_or(offer.total)),
        };
        // A search's old total may have been another hotel's, so its title names no hotel.
        let (named, mut lines) = match watch.hotel {
            Some(_) => (offer.hotel_name.clone(), Vec::new()),
            None => (subject(watch, locale), vec![say(message("verbatim").with("text", &offer.hotel_name))]),
        };
        lines.push(trip(&search_for(watch, offer), locale));
        lines.push(
            locale.with_dots([locale.formats.money(offer.total), say(what_the_total_is_for(&watch.form(), offer))]),
        );
        lines.push(seller_and_terms(offer, locale));
        if let Target::Booked { cancel_by, .. } = watch.target {
            lines.push(say(message("notice-booked").with("date", cancel_by)));
        }
        Self { title: say(title.with("subject", named).with("total", offer.total)), lines }
    }
}

/// `base` ends with a slash.
pub fn watch_link(watch: &Watch, base: &Url) -> String {
    format!("{base}watches/{}", watch.id)
}

/// The watch's search with the offer's dates, which may be nearby ones.
pub fn search_for(watch: &Watch, offer: &SeenOffer) -> Form {
    (watch.form())
        .with("check_in", [offer.stay.check_in().to_string()])
        .with("check_out", [offer.stay.check_out().to_string()])
}

/// The path and query of the hotel's page for the offer's stay, below the server's root.
pub fn hotel_page(watch: &Watch, offer: &SeenOffer) -> String {
    format!("hotels/{}?{}", offer.hotel, search_for(watch, offer).to_query_string())
}

/// Where an offer can be booked: at its seller, or else from the hotel's page here.
pub fn offer_link(watch: &Watch, offer: &SeenOffer, base: Option<&Url>) -> Option<String> {
    offer.url.clone().or_else(|| Some(format!("{}{}", base?, hotel_page(watch, offer))))
}
