//! A few hotels side by side.

use super::answer_view::AnswerView;
use super::form_view::{FormView, link};
use super::site_status::SiteStatus;
use crate::language::Locale;
use crate::model::Facility;
use crate::search::Hotel;
use crate::web::layout::Layout;
use askama::Template;

pub const MAX_COMPARED: usize = 4;

/// The template of the page that shows a few hotels side by side.
#[derive(Template)]
#[template(path = "compare.html")]
pub struct ComparePage<'a> {
    pub locale: &'a Locale,
    pub layout: Layout<'a>,
    pub view: FormView<'a>,
    pub prices: AnswerView<'a>,
    pub is_waiting: bool,
    pub hotels: Vec<Hotel>,
    /// The names of those with no offer.
    pub without_offers: Vec<&'a str>,
}

impl ComparePage<'_> {
    /// Those that any of the hotels has.
    fn facilities(&self) -> Vec<Facility> {
        Facility::all().filter(|facility| self.hotels.iter().any(|hotel| hotel.facilities.has(*facility))).collect()
    }

    /// Whether no other hotel costs less, whatever taxes this one's price lacks.
    fn is_lowest(&self, hotel: &Hotel) -> bool {
        let mut rivals =
            self.hotels.iter().filter(|other| other.id != hotel.id && other.cheapest().is_some()).peekable();
        rivals.peek().is_some() && rivals.all(|rival| hotel.offers[0].is_surely_no_dearer_than(&rival.offers[0]))
    }

    fn with_free_cancellation(&self, hotel: &Hotel) -> Option<String> {
        let free = hotel.offers.iter().filter(|quote| quote.offer.free_cancellation);
        free.filter_map(|quote| quote.ranked_total()).next().map(|total| self.prices.money(&total))
    }
}
