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
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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

/// Some hotels' cards, which write themselves as HTML.
pub struct Cards<'a> {
    pub prices: Prices<'a>,
    pub hotels: Vec<&'a Arc<Hotel>>,
}

impl std::fmt::Display for Cards<'_> {
    fn fmt(&self, html: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        thread_local!(static KEPT: RefCell<HashMap<Key, Kept>> = RefCell::default());
        let (prices, mut search) = (self.prices, String::new());
        let (locale, now, is_complete) = (&prices.visitor.locale, prices.answer.at, prices.answer.is_complete());
        Html.write_escaped_str(&mut search, prices.visitor.for_hotels())?;
        KEPT.with_borrow_mut(|all| {
            if all.len() >= MAX_KEPT {
                all.clear();
            }
            for &hotel in &self.hotels {
                let key = Key { hotel: Arc::as_ptr(hotel), locale: Rc::as_ptr(locale), is_complete };
                if all.get(&key).is_none_or(|kept| !kept.time.contains(&now)) {
                    let pieces = Card { prices, hotel }.render()?.split(SEARCH).map(compact).collect();
                    all.insert(
                        key,
                        Kept {
                            _holds: (Arc::downgrade(hotel), Rc::clone(locale)),
                            time: now..hotel.ages_change_at(now),
                            pieces,
                        },
                    );
                }
                for (nth, piece) in all[&key].pieces.iter().enumerate() {
                    html.write_str(if nth > 0 { &search } else { "" })?;
                    html.write_str(piece)?;
                }
            }
            Ok(())
        })
    }
}
