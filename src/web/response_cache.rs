//! Responses to repeated searches, kept as the bytes that were sent. One is sent again only while making it anew would
//! give the same bytes: so not past the expiry of a price, the minute in which an age is right, or a newer list.

use super::cookies::{cookie, seems_to_be_admin};
use super::{gzip, language};
use crate::db::Usage;
use crate::memory_cache::MemoryCache;
use crate::model::Validity;
use crate::output::reasons;
use crate::search::{Answer, Searcher, SiteReport};
use crate::store::MemoryUsage;
use actix_web::body::MessageBody;
use actix_web::http::StatusCode;
use actix_web::http::header::HeaderMap;
use actix_web::web::Bytes;
use actix_web::{HttpRequest, HttpResponse};
use chrono::{DateTime, DurationRound, TimeDelta, Utc};
use std::sync::Arc;

/// The cache of whole responses to repeated searches, in memory.
pub struct ResponseCache(MemoryCache<ResponseKey, Arc<CachedResponse>>);

/// One response, and what tells whether it still holds.
struct CachedResponse {
    headers: HeaderMap,
    body: Bytes,
    validity: Validity,
    /// With each one's quotas as the response shows them.
    sites: Vec<(SiteReport, Vec<Usage>)>,
}

/// The key of a cached response: all that it depends on, apart from the cache's lists and the time. Take it before the
/// search begins.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ResponseKey {
    generation: u64,
    rates: u64,
    is_gzipped: bool,
    seems_to_be_admin: bool,
    /// The address, the remembered currency and the languages, each on a line.
    request: Vec<u8>,
}

impl ResponseKey {
    pub fn of(request: &HttpRequest, searcher: &Searcher) -> Self {
        let currency = cookie(request, "currency").unwrap_or_default();
        let languages = language::preferences(request);
        let lines = [request.path().as_bytes(), request.query_string().as_bytes(), currency.as_bytes(), &languages];
        Self {
            generation: searcher.generation.number(),
            rates: searcher.exchange.rates().fingerprint(),
            is_gzipped: gzip::is_accepted(request),
            seems_to_be_admin: seems_to_be_admin(request),
            request: lines.join(&b'\n'),
        }
    }
}

/// When a price's age in minutes, a suspended site's wait, or the date in some city may next change.
fn next_tick(answer: &Answer) -> DateTime<Utc> {
    let minute = TimeDelta::minutes(1);
    let next_minute = answer.at.duration_trunc(minute).map_or(answer.at, |start| start + minute);
    let ages = answer.hotels.iter().map(|hotel| hotel.ages_change_at(answer.at));
    let waits = answer.sites.iter().filter_map(|site| reasons::changes_at(site.reason.as_ref()?, answer.at));
    ages.chain(waits).fold(next_minute, DateTime::min)
}

impl ResponseCache {
    pub fn new(memory: usize) -> Self {
        Self(MemoryCache::new("replies", memory))
    }

    /// The search counts in the sites' metrics as any other does.
    pub fn get(&self, key: &ResponseKey, searcher: &Searcher) -> Option<HttpResponse> {
        let cached = self.0.get(key).filter(|cached| searcher.still_holds(&cached.validity))?;
        if cached.sites.iter().any(|(report, quotas)| report.quotas() != *quotas) {
            return None;
        }
        let now = searcher.clock.now();
        for (report, _) in &cached.sites {
            report.count(now);
        }
        let mut response = HttpResponse::with_body(StatusCode::OK, cached.body.clone());
        // A response's own map comes from a pool with room in it, so filling that is quicker than cloning ours.
        for (name, value) in &cached.headers {
            response.headers_mut().append(name.clone(), value.clone());
        }
        Some(response.map_into_boxed_body())
    }

    /// Keeps the response if its search is a repeat, so that filters which are used once take no room.
    /// `validity` is that of all else from the cache that it shows.
    pub fn insert_if_repeat(
        &self,
        key: ResponseKey,
        request: &HttpRequest,
        answer: &Answer,
        validity: Option<Validity>,
        response: HttpResponse,
    ) -> HttpResponse {
        if !answer.is_repeat || !response.status().is_success() {
            return response;
        }
        let Some((mut validity, of_answer)) = validity.zip(answer.validity.as_ref()) else { return response };
        validity.end_with(of_answer);
        validity.end_by(next_tick(answer));
        validity.compact();

        let (head, body) = gzip::compress(request, response, gzip::CompressionLevel::Normal).into_parts();
        let body = match body.try_into_bytes() {
            Ok(body) => body,
            Err(stream) => return head.set_body(stream),
        };
        let sites: Vec<_> = answer.sites.iter().map(|report| (report.clone(), report.quotas())).collect();
        let bytes = body.len() + key.request.len() + 2000 * (1 + sites.len());
        let cached =
            CachedResponse { headers: head.headers().clone(), body: Bytes::copy_from_slice(&body), validity, sites };
        self.0.insert(key, Arc::new(cached), bytes);
        head.set_body(body).map_into_boxed_body()
    }

    pub fn memory_usage(&self) -> MemoryUsage {
        self.0.memory_usage()
    }
}
