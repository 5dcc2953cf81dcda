//! The results page, and the same results as CSV.

use super::answer_view::AnswerView;
use super::card::Cards;
use super::comparison::MAX_COMPARED;
use super::days::{DayStrip, NearbyDays};
use super::filter_counts::FilterCounts;
use super::form_view::{FormView, link};
use super::live::{self, LivePage};
use super::proof::Proof;
use super::refusal::refuse;
use super::site_status::SiteStatus;
use super::visitor::Visitor;
use crate::language::Locale;
use crate::model::{PlaceKind, text};
use crate::output::{csv, explanation, place_text};
use crate::query::{Form, Query};
use crate::search::{Answer, FacetCount};
use crate::web::error::{self, WebError, unless_overloaded};
use crate::web::layout::Layout;
use crate::web::response_cache::ResponseKey;
use crate::web::state::State;
use actix_web::http::header::ContentDisposition;
use actix_web::{HttpRequest, HttpResponse, web};
use askama::Template;

/// What the results page keeps from one rendering to the next.
struct LiveResultsPage {
    days: NearbyDays,
}

/// The template of the results page.
#[derive(Template)]
#[template(path = "results.html")]
struct ResultsPage<'a> {
    locale: &'a Locale,
    layout: Layout<'a>,
    view: FormView<'a>,
    prices: AnswerView<'a>,
    proof: Proof<'a>,
    query: &'a Query,
    answer: &'a Answer,
    strip: DayStrip,
    relaxations: Vec<(String, Form, FacetCount)>,
}

pub async fn search(request: HttpRequest, state: web::Data<State>) -> HttpResponse {
    if let Err(refusal) = state.client_limiter.admit(&request) {
        return error::page(&refusal.into(), &request, &state);
    }
    let key = (!live::wants_stream(&request)).then(|| ResponseKey::of(&request, state.searcher()));
    if let Some(key) = &key
        && let Some(cached) = state.response_cache.get(key, state.searcher())
    {
        return cached;
    }
    // Boxed, so that a cached response does not pay for the room that making one takes.
    Box::pin(build_response(Visitor::new(request, state), key)).await
}

async fn build_response(visitor: Visitor, key: Option<ResponseKey>) -> HttpResponse {
    let read = async {
        let query = visitor.query().await?;
        let days = NearbyDays::new(&visitor, &query)?;
        Ok((query, LiveResultsPage { days }))
    };
    match read.await {
        Ok((query, results)) => live::deliver(visitor, query, results, key).await,
        Err(refusal) => refuse(&visitor, &refusal),
    }
}

/// Every page's hotels.
pub async fn csv(request: HttpRequest, state: web::Data<State>) -> HttpResponse {
    let visitor = Visitor::new(request, state);
    let file = async {
        visitor.admit()?;
        let query = visitor.query().await?;
        // Without a byte-order mark, Excel reads UTF-8 as its local code page.
        let mut bytes = "\u{feff}".as_bytes().to_vec();
        let answer = unless_overloaded(visitor.searcher().search(&query).await)?;
        csv::write(&answer.all_hotels(query.sort), answer.at, &mut bytes)
            .map_err(|error| WebError::Internal(error.to_string()))?;
        let name = ContentDisposition::attachment(format!("hotels-{}.csv", query.stay.check_in()));
        Ok(HttpResponse::Ok().content_type("text/csv; charset=utf-8").insert_header(name).body(bytes))
    };
    file.await.unwrap_or_else(|refusal| refuse(&visitor, &refusal))
}

impl LivePage for LiveResultsPage {
    async fn render(
        &self,
        visitor: &Visitor,
        query: &Query,
        answer: &Answer,
        is_final: bool,
    ) -> askama::Result<String> {
        let prices = AnswerView { visitor, query, answer };
        let filter_counts = FilterCounts::new(prices).await;
        let view = FormView { filter_counts: Some(&filter_counts), ..FormView::new(visitor) };
        let without_dates = link(&visitor.form.without(&["offset", "check_in", "check_out"]));
        let strip = self.days.strip(visitor, query, without_dates, is_final).await;
        let relaxations =
            if answer.total() == 0 { filter_counts.relaxations(view.filters()).await } else { Vec::new() };
        let mut html = String::with_capacity(30_000 + 3000 * answer.hotels.len());
        ResultsPage {
            locale: &visitor.locale,
            layout: visitor.layout(),
            view,
            prices,
            proof: Proof(prices),
            query,
            answer,
            strip,
            relaxations,
        }
        .render_into(&mut html)?;
        Ok(html)
    }

    fn has_further_searches(&self) -> bool {
        self.days.are_asked_for
    }

    async fn make_further_searches(&mut self, visitor: &Visitor, query: &Query) {
        self.days.fetch_if_asked_for(visitor, query).await;
    }
}

impl ResultsPage<'_> {
    fn requests(&self) -> usize {
        self.answer.sites.iter().map(|site| site.requests()).sum()
    }

    /// The labels of the button that compares one hotel, two, and so on, between `|`s.
    fn compare_labels(&self) -> String {
        let label = |count: usize| self.locale.say("compare-count").with("count", count).to_string();
        (1..=MAX_COMPARED).map(label).collect::<Vec<_>>().join("|")
    }

    fn has_address(&self) -> bool {
        self.query.places.iter().any(|place| place.kind == PlaceKind::Address)
    }

    fn any_site_answered(&self) -> bool {
        self.answer.sites.iter().any(|site| site.status.has_answered())
    }

    /// The page's hotels in three runs: up to where the proof ends, after that, and those with no price to compare.
    fn cards(&self) -> (Cards<'_>, Cards<'_>, Cards<'_>) {
        let last_proven = self.proof.last_proven_total().map_or(i64::MAX, |total| total.minor());
        let those = |is_in_run: &dyn Fn(Option<i64>) -> bool| {
            let hotels =
                self.answer.hotels.iter().filter(|hotel| is_in_run(hotel.cheapest().map(|total| total.minor())));
            Cards { prices: self.prices, hotels: hotels.collect() }
        };
        (
            those(&|total| total.is_some_and(|total| total <= last_proven)),
            those(&|total| total.is_some_and(|total| total > last_proven)),
            those(&|total| total.is_none()),
        )
    }

    fn page_at(&self, offset: usize) -> String {
        link(&self.view.form.with("offset", (offset > 0).then(|| offset.to_string())))
    }

    fn previous_page(&self) -> Option<String> {
        let Query { offset, limit, .. } = *self.query;
        (offset > 0).then(|| self.page_at(offset.min(self.answer.total()).saturating_sub(limit)))
    }

    fn next_page(&self) -> Option<String> {
        let next = self.query.page_end();
        (next < self.answer.total()).then(|| self.page_at(next))
    }
}
