//! A hotel's card among the results. It looks the same under most filters, so each thread keeps those that it made lately.

use super::prices::Prices;
use crate::search::Hotel;
use crate::web::locale::Locale;
use askama::Template;
use askama::filters::{Escaper, Html};
use chrono::{DateTime, Utc};
use foldhash::HashMap;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Weak};

const MAX_KEPT: usize = 600;
/// Stands in a kept card for the search's parameters. No site's text can hold it, since that is escaped.
const SEARCH: &str = "<search>";

#[derive(Template)]
#[template(path = "card.html")]
struct Card<'a> {
    prices: Prices<'a>,
    hotel: &'a Hotel,
}

/// A hotel never changes, and belongs to one trip. This is all else that its card depends on.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    hotel: *const Hotel,
    locale: *const Locale,
    is_complete: bool,
}

struct Kept {
    /// While they are held, nothing else can come to lie at the key's addresses.
    _holds: (Weak<Hotel>, Rc<Locale>),
    /// While the ages in it are right.
    time: std::ops::Range<DateTime<Utc>>,
    /// What stands before, between and after the search's parameters.
    pieces: Vec<String>,
}

/// Without the template's indents and empty lines, which would have to be compressed again for every page.
fn compact(html: &str) -> String {
    html.split('\n')
        .map(|line| line.trim_start_matches(' '))
        .filter(|line| !line.is_empty())
        .collect::<Vec<_>>()
        .join("\n")
}

/// The cards of these hotels, as HTML.
pub fn cards<'a>(prices: Prices, hotels: impl Iterator<Item = &'a Arc<Hotel>>) -> askama::Result<String> {
    thread_local!(static KEPT: RefCell<HashMap<Key, Kept>> = RefCell::default());
    let (locale, now, is_complete) = (&prices.visitor.locale, prices.answer.at, prices.answer.is_complete());
    let (mut html, mut search) = (String::with_capacity(4000 * prices.answer.hotels.len()), String::new());
    Html.write_escaped_str(&mut search, prices.visitor.for_hotels())?;
    KEPT.with_borrow_mut(|all| {
        if all.len() >= MAX_KEPT {
            all.clear();
        }
        for hotel in hotels {
            let key = Key { hotel: Arc::as_ptr(hotel), locale: Rc::as_ptr(locale), is_complete };
            let kept = match all.remove(&key).filter(|kept| kept.time.contains(&now)) {
                Some(kept) => kept,
                None => Kept {
                    _holds: (Arc::downgrade(hotel), Rc::clone(locale)),
                    time: now..hotel.ages_change_at(now),
                    pieces: Card { prices, hotel }.render()?.split(SEARCH).map(compact).collect(),
                },
            };
            for (nth, piece) in kept.pieces.iter().enumerate() {
                html.push_str(if nth > 0 { &search } else { "" });
                html.push_str(piece);
            }
            all.insert(key, kept);
        }
        Ok(html)
    })
}
