//! Replies to repeated searches, kept as the bytes that were sent. One is sent again only while making it anew would
//! give the same bytes: so not past the expiry of a price, the minute in which an age is right, or a newer list.

use super::cookies::cookie;
use super::{gzip, locale};
use crate::cache::QueryCache;
use crate::db::Usage;
use crate::model::Validity;
use crate::search::{Answer, Searcher, SiteReport};
use crate::store::{Store, StoreError};
use actix_web::body::MessageBody;
use actix_web::http::header::HeaderMap;
use actix_web::web::Bytes;
use actix_web::{HttpRequest, HttpResponse};
use chrono::{DateTime, DurationRound, TimeDelta, Utc};
use std::sync::Arc;

pub struct ResponseCache(QueryCache<CachedResponse>);

struct CachedResponse {
    headers: HeaderMap,
    body: Bytes,
    /// With each one's quotas as the reply shows them.
    sites: Vec<(SiteReport, Vec<Usage>)>,
}

/// All that a reply depends on, apart from the cache's lists and the time. Take it before the search begins.
pub struct ResponseKey(Arc<str>);

impl ResponseKey {
    pub fn of(request: &HttpRequest, searcher: &Searcher) -> Self {
        let currency = cookie(request, "currency").unwrap_or_default();
        let language = String::from_utf8_lossy(&locale::wish(request)).into_owned();
        let (generation, rates, is_gzipped) =
            (searcher.generation.number(), searcher.exchange.rates().fingerprint(), gzip::is_accepted(request));
        Self(
            format!(
                "{generation} {rates} {is_gzipped} {}?{}\n{currency}\n{language}",
                request.path(),
                request.query_string()
            )
            .into(),
        )
    }
}

/// When a price's age in minutes, or the date in some city, may next change.
fn next_tick(answer: &Answer) -> DateTime<Utc> {
    let minute = TimeDelta::minutes(1);
    let next_minute = answer.at.duration_trunc(minute).map_or(answer.at, |start| start + minute);
    answer.hotels.iter().map(|hotel| hotel.ages_change_at(answer.at)).fold(next_minute, DateTime::min)
}

impl ResponseCache {
    pub fn new(store: &Store, memory: usize) -> Result<Self, StoreError> {
        QueryCache::new(&store.cache("replies"), "replies", memory).map(Self)
    }

    /// The search counts in the sites' traffic as any other does.
    pub async fn get(&self, key: &ResponseKey, searcher: &Searcher) -> Option<HttpResponse> {
        let (reply, _) = self.0.get(&key.0, |validity| searcher.cache.still_holds(validity)).await?;
        if reply.sites.iter().any(|(report, quotas)| report.quotas() != *quotas) {
            return None;
        }
        let (now, mut response) = (searcher.clock.now(), HttpResponse::Ok().body(reply.body.clone()));
        reply.sites.iter().for_each(|(report, _)| report.count(now));
        *response.headers_mut() = reply.headers.clone();
        Some(response)
    }

    /// Keeps the response if its search is a repeat, so that filters which are used once take no room.
    /// `validity` is that of all else from the cache that it shows.
    pub async fn keep(
        &self,
        key: ResponseKey,
        request: &HttpRequest,
        answer: &Answer,
        validity: Option<Validity>,
        response: HttpResponse,
    ) -> HttpResponse {
        let validity =
            answer.validity.clone().zip(validity).filter(|_| answer.is_repeat && response.status().is_success());
        let Some((own, other)) = validity else { return response };
        let (head, body) = gzip::compress(request, response, gzip::Effort::Thorough).into_parts();
        let body = match body.try_into_bytes() {
            Ok(body) => body,
            Err(stream) => return head.set_body(stream),
        };
        let sites: Vec<_> = answer.sites.iter().map(|report| (report.clone(), report.quotas())).collect();
        let (bytes, validity) = (
            body.len() + 2 * key.0.len() + 2000 * (1 + sites.len()),
            own.and(other).and(Validity::until(next_tick(answer))),
        );
        let reply = CachedResponse { headers: head.headers().clone(), body: Bytes::copy_from_slice(&body), sites };
        self.0.keep(key.0, Arc::new(reply), validity, bytes).await;
        head.set_body(body).map_into_boxed_body()
    }
}
