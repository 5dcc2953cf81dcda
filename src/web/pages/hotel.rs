//! A hotel's own page, and the searches behind it and behind a comparison.

use super::answer_view::AnswerView;
use super::chart::Chart;
use super::comparison::{ComparePage, MAX_COMPARED};
use super::days::{DayStrip, NearbyDays};
use super::form_view::{FormView, link};
use super::live::{self, LivePage};
use super::location::Location;
use super::offer_groups;
use super::refusal::refuse;
use super::site_status::SiteStatus;
use super::visitor::Visitor;
use crate::hotels::KnownListing;
use crate::language::Locale;
use crate::model::HotelId;
use crate::output::place_text;
use crate::query::Query;
use crate::search::{Answer, Hotel};
use crate::web::error::WebError;
use crate::web::layout::Layout;
use crate::web::root::ROOT;
use crate::web::state::State;
use actix_web::{HttpRequest, HttpResponse, web};
use askama::Template;

/// What a hotel's page or a comparison keeps from one rendering to the next. It shows all of its hotels' offers for the
/// stay, whatever the filters.
struct LiveHotelPage {
    /// Each one's id today, and a name for when it has no offer.
    hotels: Vec<(HotelId, String)>,
    /// The search that led here, if it had filters. A site may show some of a hotel's deals only under them.
    filtered: Option<Query>,
    filtered_answer: Option<Answer>,
    /// `None` in a comparison.
    days: Option<NearbyDays>,
}

/// The template of one hotel's page, with its offers, its prices on other days, its location and its past prices.
#[derive(Template)]
#[template(path = "hotel.html")]
struct HotelPage<'a> {
    locale: &'a Locale,
    layout: Layout<'a>,
    view: FormView<'a>,
    prices: AnswerView<'a>,
    is_waiting: bool,
    name: &'a str,
    hotel: Option<&'a Hotel>,
    strip: DayStrip,
    location: Option<Location>,
    chart: Option<Chart<'a>>,
    watch_link: Option<String>,
}

pub async fn hotel(request: HttpRequest, id: web::Path<String>, state: web::Data<State>) -> HttpResponse {
    show(Visitor::new(request, state), vec![id.into_inner()], false).await
}

pub async fn compare(request: HttpRequest, state: web::Data<State>) -> HttpResponse {
    let visitor = Visitor::new(request, state);
    let ids: Vec<_> = visitor.form.items("hotel").map(str::to_owned).collect();
    if !(1..=MAX_COMPARED).contains(&ids.len()) {
        return refuse(&visitor, &WebError::BadComparison { results: link(&visitor.form.without(&["hotel"])) });
    }
    show(visitor, ids, true).await
}

async fn show(mut visitor: Visitor, ids: Vec<String>, is_comparison: bool) -> HttpResponse {
    let mut hotels: Vec<(HotelId, String)> = Vec::new();
    for id in ids {
        let hotel = match visitor.searcher().resolver.resolve(&id).await.map(|listings| listings.into_iter().next()) {
            Ok(Some(listing)) => {
                suggest_city(&mut visitor, &listing);
                (listing.hotel, listing.facts.name.clone())
            }
            Ok(None) if visitor.state.engine.database.outage().is_none() => {
                return refuse(&visitor, &WebError::NotFound);
            }
            // Without the database, a search still gives its hotels the same ids.
            _ => match id.parse() {
                Ok(id) => (id, visitor.locale.say("this-hotel").to_string()),
                Err(_) => return refuse(&visitor, &WebError::NotFound),
            },
        };
        if hotels.iter().all(|(known, _)| *known != hotel.0) {
            hotels.push(hotel);
        }
    }
    visitor.suggest_dates();
    let read = async {
        visitor.admit()?;
        let sought: Vec<_> = hotels.iter().map(|(id, _)| *id).collect();
        let asked = Query { sought: sought.clone(), more: false, ..visitor.query().await? };
        let view = FormView::new(&visitor);
        let whole = Query { fresh: asked.fresh, sought, ..visitor.searcher().parse(&view.without_filters())? };
        let filtered = (!view.filters().is_empty()).then_some(asked);
        let days = if is_comparison { None } else { Some(NearbyDays::new(&visitor, &whole)?) };
        Ok((whole, LiveHotelPage { hotels, filtered, filtered_answer: None, days }))
    };
    match read.await {
        Ok((query, page)) => live::deliver(visitor, query, page, None).await,
        Err(refusal) => refuse(&visitor, &refusal),
    }
}

/// A link may be the hotel's id alone, or name a city that the hotel is not in.
fn suggest_city(visitor: &mut Visitor, listing: &KnownListing) {
    let destinations = visitor.searcher().destinations(&visitor.form);
    if !destinations.is_ok_and(|own| own.places.iter().any(|place| listing.is_in(place))) {
        let city = listing.city().map(|place| place_text::search_text(&place, &visitor.locale));
        visitor.form = visitor.form.with("city", city);
    }
}

impl LivePage for LiveHotelPage {
    async fn render(
        &self,
        visitor: &Visitor,
        query: &Query,
        answer: &Answer,
        is_final: bool,
    ) -> askama::Result<String> {
        let searcher = visitor.searcher();
        let filtered = match (&self.filtered_answer, &self.filtered) {
            (None, Some(query)) => Some(&searcher.get_cached(query).await),
            (known, _) => known.as_ref(),
        };
        let mut hotels = Vec::new();
        let mut without_offers = Vec::new();
        for (id, name) in &self.hotels {
            let mut found = [answer].into_iter().chain(filtered).filter_map(|answer| answer.hotel(*id));
            match found.next() {
                Some(mut hotel) => {
                    for other in found {
                        hotel.add_offers_of(&other);
                    }
                    hotels.push(hotel);
                }
                None => without_offers.push(name.as_str()),
            }
        }
        let locale = &visitor.locale;
        let layout = visitor.layout();
        let view = FormView::new(visitor);
        let prices = AnswerView { visitor, query, answer };
        let is_waiting = prices.is_waiting() || (!is_final && !without_offers.is_empty());
        let Some(days) = &self.days else {
            return ComparePage { locale, layout, view, prices, is_waiting, hotels, without_offers }.render();
        };
        let hotel = hotels.first();
        let search = view.without_filters().without(&["check_in", "check_out"]).to_query_string();
        let mut strip =
            days.strip(visitor, query, format!("{ROOT}/hotels/{}?{search}", self.hotels[0].0), is_final).await;
        strip.set_own_total(hotel.and_then(Hotel::cheapest));
        let location = hotel.and_then(|hotel| Location::of(hotel, locale));
        let chart = match hotel {
            Some(hotel) if searcher.history.is_on() => {
                Chart::new(searcher.history.of(hotel, query, &searcher.exchange.rates(), answer.at).await)
            }
            _ => None,
        };
        let name = hotel.map_or(&self.hotels[0].1, |hotel| &hotel.name);
        let watch_link = visitor.watch_link(&view.without_filters().with("hotel", [self.hotels[0].0.to_string()]));
        HotelPage { locale, layout, view, prices, is_waiting, name, hotel, strip, location, chart, watch_link }.render()
    }

    fn has_further_searches(&self) -> bool {
        self.filtered.is_some() || self.days.as_ref().is_some_and(|days| days.are_asked_for)
    }

    async fn make_further_searches(&mut self, visitor: &Visitor, query: &Query) {
        if let Some(filtered) = &self.filtered {
            self.filtered_answer = Some(visitor.searcher().search(filtered).await);
        }
        if let Some(days) = &mut self.days {
            days.fetch_if_asked_for(visitor, query).await;
        }
    }
}
