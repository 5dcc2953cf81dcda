//! What a request for a page says: the search, and the visitor's language, currency and browser.

use super::typed_amount;
use crate::language::{Argument, Locale, message};
use crate::model::{Currency, Validity, text};
use crate::output::typed_date;
use crate::query::{Form, Query, QueryError, destinations};
use crate::search::Searcher;
use crate::watches::Audience;
use crate::web::cookies::{cookie, lasting_cookie, seems_to_be_admin};
use crate::web::error::WebError;
use crate::web::language;
use crate::web::layout::Layout;
use crate::web::root::ROOT;
use crate::web::search_fields::{DATE_FIELDS, ONE_TIME_FLAGS, PRICE_FIELDS, TOTAL_FIELDS};
use crate::web::state::State;
use actix_web::http::header;
use actix_web::{HttpRequest, HttpResponse, HttpResponseBuilder, web};
use chrono::{Days, NaiveDate, TimeDelta};
use std::cell::{Cell, OnceCell};
use std::rc::Rc;

/// One request for a public page: its search, and the visitor's locale, currency and browser.
pub struct Visitor {
    pub state: web::Data<State>,
    pub request: HttpRequest,
    /// With the visitor's currency, unless it names its own. Dates and prices are in their plain spelling, and any
    /// circle is written as the one box has it.
    pub form: Form,
    /// The parameters as they came.
    pub raw_form: Form,
    pub locale: Rc<Locale>,
    /// How long all that the page shows of other searches holds.
    pub validity: Cell<Option<Validity>>,
    hotel_link_query: OnceCell<String>,
    /// The error for a typed date that reads two ways.
    ambiguous_date: Option<QueryError>,
}

impl Visitor {
    pub fn new(request: HttpRequest, state: web::Data<State>) -> Self {
        let raw_form = Form::from_query_string(request.query_string());
        Self::with_form(request, state, raw_form)
    }

    /// For a page whose parameters are not all in its address.
    pub fn with_form(request: HttpRequest, state: web::Data<State>, raw_form: Form) -> Self {
        let mut visitor = Self {
            state,
            locale: language::locale(&request),
            request,
            form: raw_form.without(&ONE_TIME_FLAGS),
            raw_form,
            validity: Some(Validity::default()).into(),
            hotel_link_query: OnceCell::new(),
            ambiguous_date: None,
        };
        if (visitor.form.has("near") || visitor.form.has("radius"))
            && let Ok(texts) = destinations::texts(&visitor.form)
        {
            visitor.form = visitor.form.without(&["near", "radius"]).with("city", texts);
        }
        if !visitor.form.has("currency")
            && let Some(currency) = visitor.usual_currency()
        {
            visitor.form = visitor.form.with("currency", [currency.code()]);
        }
        visitor.read_typed_prices();
        visitor.read_typed_dates();
        visitor
    }

    /// The one that they chose last, or else their country's if prices can be converted to it.
    fn usual_currency(&self) -> Option<Currency> {
        if let Some(chosen) = self.cookie("currency").and_then(|code| code.parse().ok()) {
            return Some(chosen);
        }
        // A link with an amount and no currency means the server's.
        if PRICE_FIELDS.iter().chain(&["where"]).any(|field| self.form.has(field)) {
            return None;
        }
        let can_be_shown =
            |own: &Currency| self.searcher().exchange.rates().can_convert(self.searcher().currency, *own);
        self.locale.home_currencies().into_iter().find(can_be_shown)
    }

    /// What cannot be read is left for the search's parser to refuse.
    fn read_typed_prices(&mut self) {
        let currency = self.currency();
        for field in PRICE_FIELDS.iter().chain(TOTAL_FIELDS) {
            if let Some(typed) = self.only_value(field)
                && let Some(plain) = typed_amount::read(typed, currency, &self.locale).map(|amount| amount.to_string())
                && plain != typed
            {
                self.form = self.form.with(field, [plain]);
            }
        }
    }

    fn read_typed_dates(&mut self) {
        // A check-out without a year is the first after check-in.
        let mut earliest = self.earliest_day();
        for field in DATE_FIELDS {
            let Some(typed) = self.only_value(field) else { continue };
            if let Some(plain) = typed.parse().ok().filter(|_| typed.len() == "2027-05-31".len()) {
                earliest = plain;
                continue;
            }
            match typed_date::read(typed, earliest, &self.locale)[..] {
                [] => {}
                [date] => {
                    self.form = self.form.with(field, [date.to_string()]);
                    earliest = date;
                }
                ref dates => {
                    let cause = message("error-ambiguous-date")
                        .with("text", text::shorten(typed, 30))
                        .with("dates", Argument::any_of(dates));
                    self.ambiguous_date.get_or_insert(QueryError::new(field, cause));
                }
            }
        }
    }

    fn only_value(&self, field: &str) -> Option<&str> {
        let mut values = self.form.values(field);
        values.next().filter(|_| values.next().is_none())
    }

    /// The search's, or the server's if it names none that is known.
    pub fn currency(&self) -> Currency {
        self.form.currency().ok().flatten().unwrap_or(self.searcher().currency)
    }

    /// The earliest date that it is anywhere.
    pub fn earliest_day(&self) -> NaiveDate {
        (self.searcher().clock.now() - TimeDelta::hours(12)).date_naive()
    }

    pub fn layout(&self) -> Layout<'_> {
        Layout::new(&self.request, &self.state)
    }

    pub fn searcher(&self) -> &Searcher {
        self.state.searcher()
    }

    /// A weekend's length, a fortnight from now, unless the visitor has chosen dates.
    pub fn suggest_dates(&mut self) {
        let day = |ahead| [(self.searcher().clock.now().date_naive() + Days::new(ahead)).to_string()];
        if !self.form.has("check_in") && !self.form.has("check_out") {
            self.form = self.form.with("check_in", day(14)).with("check_out", day(16));
        }
    }

    /// Counts a search against the visitor's limit.
    pub fn admit(&self) -> Result<(), WebError> {
        Ok(self.state.client_limiter.admit(&self.request)?)
    }

    /// Notes that the page shows something that the cache gave for another search.
    pub fn relies_on(&self, validity: Option<&Validity>) {
        if let Some((mut all, own)) = self.validity.take().zip(validity) {
            all.end_with(own);
            self.validity.set(Some(all));
        }
    }

    /// The parameters that a link to a hotel's page carries.
    pub fn hotel_link_query(&self) -> &str {
        self.hotel_link_query.get_or_init(|| self.form.without(&["hotel"]).to_query_string())
    }

    pub async fn query(&self) -> Result<Query, WebError> {
        if let Some(error) = &self.ambiguous_date {
            return Err(error.clone().into());
        }
        let query = self.searcher().parse_or_suggest(&self.form).await?;
        Ok(Query { fresh: self.raw_form.flag("fresh")?, more: self.raw_form.flag("more")?, ..query })
    }

    /// The script sets this cookie, and will ask for what a page lacks.
    pub fn has_script(&self) -> bool {
        self.cookie("script").is_some()
    }

    /// Whether the visitor has asked for something that only the sites can give.
    pub fn will_wait(&self) -> bool {
        ONE_TIME_FLAGS.iter().any(|flag| self.raw_form.flag(flag).unwrap_or(false))
    }

    /// This page's own address, with one more flag.
    pub fn link_with(&self, flag: &str) -> String {
        format!("?{}", self.form.with(flag, ["true"]).to_query_string())
    }

    /// The link to the form that starts a watch of the search, if this visitor may make one.
    pub fn watch_link(&self, search: &Form) -> Option<String> {
        let is_offered = match self.state.engine.watches.settings.audience {
            Audience::Off => false,
            Audience::Admin => seems_to_be_admin(&self.request),
            Audience::Public => true,
        };
        let search = is_offered.then(|| search.without(&["sort", "limit", "offset", "explain"]))?;
        Some(format!("{ROOT}/watches/new?{}", search.to_query_string()))
    }

    /// A response that remembers the currency, if the visitor chose one.
    pub fn response(&self, query: &Query) -> HttpResponseBuilder {
        let mut response = HttpResponse::Ok();
        if self.raw_form.has("currency") && self.cookie("currency") != Some(query.currency.code()) {
            response.insert_header((header::SET_COOKIE, lasting_cookie("currency", query.currency.code())));
        }
        response
    }

    fn cookie(&self, name: &str) -> Option<&str> {
        cookie(&self.request, name)
    }
}
