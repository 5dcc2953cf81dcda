//! What a request for a page says: the search, and the visitor's language, currency and browser.

use crate::language::locale::Locale;
use crate::model::{Currency, Validity};
use crate::query::{Form, Query, destinations};
use crate::search::Searcher;
use crate::web::cookies::cookie;
use crate::web::error::WebError;
use crate::web::search_fields::ONE_TIME_FLAGS;
use crate::web::state::State;
use actix_web::http::header;
use actix_web::{HttpRequest, HttpResponse, HttpResponseBuilder, web};
use chrono::Days;
use std::cell::{Cell, OnceCell};
use std::rc::Rc;

/// One request for a public page: its search, and the visitor's locale, currency and browser.
pub struct Visitor {
    pub state: web::Data<State>,
    pub request: HttpRequest,
    /// With the remembered currency, unless it names its own, and with any circle written as the one box has it.
    pub form: Form,
    /// The parameters as they came.
    pub raw_form: Form,
    pub locale: Rc<Locale>,
    /// How long all that the page shows of other searches holds.
    pub validity: Cell<Option<Validity>>,
    hotel_link_query: OnceCell<String>,
}

impl Visitor {
    pub fn new(request: HttpRequest, state: web::Data<State>) -> Self {
        let raw_form = Form::from_query_string(request.query_string());
        let mut visitor = Self {
            state,
            locale: Locale::of(&request),
            request,
            form: raw_form.without(&ONE_TIME_FLAGS),
            raw_form,
            validity: Some(Validity::default()).into(),
            hotel_link_query: OnceCell::new(),
        };
        if (visitor.form.has("near") || visitor.form.has("radius"))
            && let Ok(texts) = destinations::texts(&visitor.form)
        {
            visitor.form = visitor.form.without(&["near", "radius"]).with("city", texts);
        }
        let remembered = visitor.cookie("currency").and_then(|code| code.parse::<Currency>().ok());
        if let Some(currency) = remembered
            && !visitor.form.has("currency")
        {
            visitor.form = visitor.form.with("currency", [currency.code()]);
        }
        visitor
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

    /// A response that remembers the currency, if the visitor chose one.
    pub fn response(&self, query: &Query) -> HttpResponseBuilder {
        let mut response = HttpResponse::Ok();
        if self.raw_form.has("currency") && self.cookie("currency") != Some(query.currency.code()) {
            let cookie = format!(
                "currency={}; Max-Age=31536000; Path={}/; SameSite=Lax; HttpOnly",
                query.currency,
                crate::web::root::ROOT
            );
            response.insert_header((header::SET_COOKIE, cookie));
        }
        response
    }

    fn cookie(&self, name: &str) -> Option<&str> {
        cookie(&self.request, name)
    }
}
