//! What the frame around every traveller's page shows.

use super::root::ROOT;
use super::search_fields::{MAX_ADDRESS, ONE_TIME_FLAGS};
use super::state::State;
use crate::language::Language;
use crate::query::Form;
use actix_web::HttpRequest;

/// What `layout.html` needs, besides the page's `locale`.
pub struct Layout<'a> {
    pub is_demo: bool,
    request: &'a HttpRequest,
}

impl<'a> Layout<'a> {
    pub fn new(request: &'a HttpRequest, state: &State) -> Self {
        Self { is_demo: state.is_demo, request }
    }

    pub fn languages(&self) -> &'static [Language] {
        Language::all()
    }

    /// Where the language switch leads back to: this page, unless its address would make the switch's too long.
    pub fn own_address(&self) -> String {
        let search = Form::from_query_string(self.request.query_string()).without(&ONE_TIME_FLAGS).to_query_string();
        let address = format!("{}?{search}", self.request.path());
        if address.len() > MAX_ADDRESS / 3 { format!("{ROOT}/") } else { address.trim_end_matches('?').to_owned() }
    }
}
