//! A hotel's card among the results. It looks the same under most filters, so each thread keeps those that it made lately.

use super::answer_view::AnswerView;
use crate::language::Locale;
use crate::search::Hotel;
use askama::Template;
use askama::filters::{Escaper, Html};
use chrono::{DateTime, Utc};
use quick_cache::unsync::Cache;
use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

const MAX_CACHED: usize = 1000;
/// Stands in a kept card for the search's parameters. No site's text can hold it, since that is escaped.
const QUERY_PLACEHOLDER: &str = "<search>";

/// The template of one hotel's card.
#[derive(Template)]
#[template(path = "card.html")]
struct Card<'a> {
    locale: &'a Locale,
    prices: AnswerView<'a>,
    hotel: &'a Hotel,
}

/// The key of a cached card: all that it depends on, but for the time and the search's parameters.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct CardKey {
    /// Its [`Hotel::fingerprint`].
    hotel: u64,
    locale: u64,
    is_proven_cheapest: bool,
    has_several_places: bool,
    rooms: u8,
}

/// A card that has been rendered.
struct RenderedCard {
    /// While the ages in it are right.
    time: Range<DateTime<Utc>>,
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
    pub prices: AnswerView<'a>,
    pub hotels: Vec<&'a Hotel>,
}

impl std::fmt::Display for Cards<'_> {
    fn fmt(&self, html: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        thread_local!(static CACHE: RefCell<Cache<CardKey, Rc<RenderedCard>>> = RefCell::new(Cache::new(MAX_CACHED)));
        let prices = self.prices;
        let now = prices.answer.at;
        let mut search = String::new();
        Html.write_escaped_str(&mut search, prices.visitor.hotel_link_query())?;
        for hotel in &self.hotels {
            let key = CardKey {
                hotel: hotel.fingerprint(),
                locale: prices.visitor.locale.serial,
                is_proven_cheapest: prices.is_proven_cheapest(hotel),
                has_several_places: prices.query.places.len() > 1,
                rooms: prices.query.party.rooms(),
            };
            let card = match CACHE.with_borrow(|cache| cache.get(&key).cloned()) {
                Some(card) if card.time.contains(&now) => card,
                _ => {
                    let pieces = Card { locale: &prices.visitor.locale, prices, hotel }
                        .render()?
                        .split(QUERY_PLACEHOLDER)
                        .map(compact)
                        .collect();
                    let card = Rc::new(RenderedCard { time: now..hotel.ages_change_at(now), pieces });
                    CACHE.with_borrow_mut(|cache| cache.insert(key, Rc::clone(&card)));
                    card
                }
            };
            for (nth, piece) in card.pieces.iter().enumerate() {
                if nth > 0 {
                    html.write_str(&search)?;
                }
                html.write_str(piece)?;
            }
        }
        Ok(())
    }
}
