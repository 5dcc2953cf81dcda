//! The words for the form's choices, and for the filters that are set.

use crate::language::{Argument, Locale, Message, message};
use crate::model::{Currency, Facility, Money, text};
use crate::query::Sort;
use crate::query::filters::{BEDS, Filter, FilterKind, STARS};

/// One value of a field, as its select box, checkbox or radio button has it.
pub fn of_choice(field: &str, value: &str, locale: &Locale) -> String {
    let number = || locale.formats.number(value);
    let label = match (field, value) {
        ("children", "") => Some(message("child-none")),
        ("children", "0") => Some(message("child-under-one")),
        ("children", _) => value.parse::<u8>().ok().map(|years| message("child-years").with("count", years)),
        (_, "") => Some(message("filter-any")),
        ("stars", _) => return format!("{}★", number()),
        ("beds", _) => return number(),
        ("min_rating", _) => Some(message("score-or-more").with("score", number())),
        ("max_distance", _) => Some(message("kilometres").with("km", number())),
        ("facilities", _) => Facility::named(value).map(|facility| message("facility").attribute(facility.key())),
        ("sort", _) => {
            let sort = Sort::ALL.into_iter().find(|sort| sort.key() == value);
            sort.map(|sort| message("sort-order").attribute(sort.key()))
        }
        _ => Filter::with_parameter(field).and_then(|filter| of_named_choice(filter, filter.read(value)?)),
    };
    label.map_or_else(|| value.to_owned(), |label| locale.translate(&label).into_owned())
}

fn of_named_choice(filter: &Filter, value: i64) -> Option<Message> {
    match &filter.kind {
        FilterKind::Level(levels) => Some(message("board").attribute((levels.key)(value))),
        FilterKind::Category(kinds) => Some(message("lodging").attribute((kinds.key)(value))),
        FilterKind::Flag { .. } => Some(message("free-cancellation")),
        FilterKind::Count { .. } | FilterKind::Score => None,
    }
}

/// A whole filter that is set: "Up to €150.00 per night", or "3 or 4 stars". It has at least one chosen value.
pub fn of_set_filter(field: &str, typed: &str, chosen: &[String], currency: Currency, locale: &Locale) -> String {
    let amount = || match typed.parse().ok().and_then(|amount| Money::new(amount, currency)) {
        Some(amount) => Argument::Money(amount),
        None => Argument::Text(text::shorten(typed, 30)),
    };
    let numbers = || Argument::any_of(chosen.iter().map(|number| locale.formats.number(number)));
    let last_number = || chosen.last().and_then(|number| number.parse::<u32>().ok()).unwrap_or_default();
    let label = match (field, Filter::with_parameter(field).map(|filter| filter.attribute)) {
        ("min_price", _) => message("chip-price-from").with("amount", amount()),
        ("max_price", _) => message("chip-price-to").with("amount", amount()),
        ("max_distance", _) => message("chip-distance").with("km", numbers()),
        ("min_rating", _) => message("chip-rating").with("score", numbers()),
        ("name" | "where", _) => message("quoted").with("text", text::shorten(typed, 30)),
        (_, Some(STARS)) => message("chip-stars").with("choices", numbers()).with("count", last_number()),
        (_, Some(BEDS)) => message("chip-beds").with("choices", numbers()).with("count", last_number()),
        _ => return locale.formats.any_of(&Vec::from_iter(chosen.iter().map(|value| of_choice(field, value, locale)))),
    };
    locale.translate(&label).into_owned()
}
