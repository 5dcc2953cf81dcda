//! A request's language: the browser's, unless the visitor has chosen one with the switch.

use super::cookies::{cookie, lasting_cookie};
use super::root::ROOT;
use crate::language::{Language, Locale};
use crate::query::Form;
use actix_web::http::header::{self, AcceptLanguage, Header};
use actix_web::{HttpRequest, HttpResponse};
use quick_cache::unsync::Cache;
use std::cell::RefCell;
use std::rc::Rc;

const COOKIE: &str = "language";
/// A thread keeps this many locales, by what asked for them, since making one takes longer than using it.
const MAX_CACHED: usize = 64;
/// So many of a browser's languages are read.
const MAX_WANTED: usize = 8;

/// All of a request that its locale depends on.
pub fn preferences(request: &HttpRequest) -> Vec<u8> {
    let chosen = chosen(request).map_or("", |language| language.tag);
    let lines = request.headers().get_all(AcceptLanguage::name()).map(|line| line.as_bytes());
    [chosen.as_bytes()].into_iter().chain(lines).collect::<Vec<_>>().join(&b'\n')
}

pub fn locale(request: &HttpRequest) -> Rc<Locale> {
    thread_local!(static CACHE: RefCell<Cache<Vec<u8>, Rc<Locale>>> = RefCell::new(Cache::new(MAX_CACHED)));
    let key = preferences(request);
    if let Some(locale) = CACHE.with_borrow(|cache| cache.get(&key).cloned()) {
        return locale;
    }
    let tags = AcceptLanguage::parse(request).map(|header| header.ranked()).unwrap_or_default();
    let wanted: Vec<_> = tags.iter().take(MAX_WANTED).filter_map(|tag| tag.to_string().parse().ok()).collect();
    let locale = Rc::new(Locale::negotiate(&wanted, chosen(request)));
    CACHE.with_borrow_mut(|cache| cache.insert(key, Rc::clone(&locale)));
    locale
}

fn chosen(request: &HttpRequest) -> Option<&'static Language> {
    Language::of_tag(cookie(request, COOKIE)?)
}

/// Remembers the language `to`, and leads back to the page `back`.
pub async fn switch(request: HttpRequest) -> HttpResponse {
    let form = Form::from_query_string(request.query_string());
    let home = format!("{ROOT}/");
    let back = form.values("back").find(|address| is_own_page(address, &home)).unwrap_or(&home);
    let mut response = HttpResponse::SeeOther();
    if let Some(language) = form.values("to").find_map(Language::of_tag) {
        response.insert_header((header::SET_COOKIE, lasting_cookie(COOKIE, language.tag)));
    }
    response.insert_header((header::LOCATION, back)).finish()
}

/// A browser takes `//host`, `/\host` and `/<TAB>/host` for another site.
fn is_own_page(address: &str, home: &str) -> bool {
    let is_plain = address.bytes().all(|byte| byte.is_ascii_graphic());
    is_plain && address.strip_prefix(home).is_some_and(|rest| !rest.starts_with(['/', '\\']))
}
