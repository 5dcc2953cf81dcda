//! Sends a page that shows a search, so that no slow site holds it.
//!
//! A browser that runs the script gets what the cache knows at once. The script then asks for the same address
//! as a stream, whose every line is the whole page again, as a JSON string. Other browsers wait a little.

use super::form_view::link;
use super::refusal::refuse;
use super::visitor::Visitor;
use crate::cache::Mode;
use crate::query::Query;
use crate::search::Answer;
use crate::web::error::{self, WebError, unless_overloaded};
use crate::web::gzip::{self, CompressionLevel, Gzip};
use crate::web::html::send;
use crate::web::response_cache::ResponseKey;
use actix_web::http::header::{self, ContentEncoding};
use actix_web::{HttpRequest, HttpResponse, web};
use futures_util::{StreamExt, stream};
use std::convert::Infallible;
use std::time::Duration;
use tokio::sync::mpsc;
use tokio::time::{sleep, timeout};
use tracing::Instrument;

const STREAM_CONTENT_TYPE: &str = "application/x-ndjson";
/// How long a page waits for the sites when no script will fetch the rest.
const MAX_WAIT_WITHOUT_SCRIPT: Duration = Duration::from_secs(3);
/// Sites that answer this close together share a line of the stream.
const BATCH_WINDOW: Duration = Duration::from_millis(60);
/// How long a browser may take to accept one line of the stream.
const SEND_TIMEOUT: Duration = Duration::from_secs(30);

/// A page that shows a search, and can be rendered again as more sites answer.
pub trait LivePage: 'static {
    /// Without `is_final`, the sites may still have something to add.
    async fn render(&self, visitor: &Visitor, query: &Query, answer: &Answer, is_final: bool)
    -> askama::Result<String>;

    /// Whether it shows other searches too, for which the sites must be asked.
    fn has_further_searches(&self) -> bool;

    /// It is called only if the page has further searches.
    async fn make_further_searches(&mut self, visitor: &Visitor, query: &Query);
}

pub fn wants_stream(request: &HttpRequest) -> bool {
    request.headers().get(header::ACCEPT).is_some_and(|accept| accept == STREAM_CONTENT_TYPE)
}

/// With a key, the page is kept if its search is a repeat.
pub async fn deliver(
    visitor: Visitor,
    query: Query,
    mut page: impl LivePage,
    key: Option<ResponseKey>,
) -> HttpResponse {
    let mut response = visitor.response(&query);
    if wants_stream(&visitor.request) {
        let gzip = gzip::is_accepted(&visitor.request).then(|| Gzip::new(CompressionLevel::Fast));
        let encoding = if gzip.is_some() { ContentEncoding::Gzip } else { ContentEncoding::Identity };
        let (sender, mut lines) = mpsc::channel(1);
        let state = visitor.state.clone();
        let request = visitor.request.clone();
        actix_web::rt::spawn(async move { stream_to(&sender, gzip, &visitor, &query, page).await }.in_current_span());
        // No line comes of a search that is refused.
        let Some(first) = lines.recv().await else { return error::page(&WebError::Overloaded, &request, &state) };
        // nginx would hold lines back.
        return (response.content_type(STREAM_CONTENT_TYPE).insert_header(encoding))
            .insert_header(("X-Accel-Buffering", "no"))
            .insert_header((header::CACHE_CONTROL, "no-store"))
            .streaming(stream::iter([first]).chain(stream::poll_fn(move |context| lines.poll_recv(context))));
    }
    let searcher = visitor.searcher();
    let mut execution = searcher.begin(&query).await;
    let mut is_final = false;
    let may_wait = visitor.will_wait() || !visitor.has_script();
    if may_wait || execution.is_covered() {
        execution.ask_sites().await;
        // With no cache to finish a fetch, all that was not waited for would be lost.
        let max_wait = if visitor.will_wait() || searcher.cache.mode() != Mode::Semantic {
            Duration::MAX
        } else {
            MAX_WAIT_WITHOUT_SCRIPT
        };
        let everything = async {
            execution.finish().await;
            if may_wait && page.has_further_searches() {
                page.make_further_searches(&visitor, &query).await;
            }
        };
        is_final = timeout(max_wait, everything).await.is_ok() && (may_wait || !page.has_further_searches());
    }
    let answer = match unless_overloaded(execution.answer().await) {
        Ok(answer) => answer,
        Err(refusal) => return refuse(&visitor, &refusal),
    };
    if query.more && searcher.cache.mode() == Mode::Semantic {
        // Otherwise each reload of the page would spend the sites' budgets again.
        return HttpResponse::SeeOther().insert_header((header::LOCATION, link(&visitor.form))).finish();
    }
    let response = send(&mut response, page.render(&visitor, &query, &answer, is_final).await);
    match key {
        Some(key) if !visitor.will_wait() => visitor.state.response_cache.insert_if_repeat(
            key,
            &visitor.request,
            &answer,
            visitor.validity.take(),
            response,
        ),
        _ => response,
    }
}

/// Ends early if the visitor has gone, or the search is refused.
async fn stream_to(
    sender: &mpsc::Sender<Result<web::Bytes, Infallible>>,
    mut gzip: Option<Gzip>,
    visitor: &Visitor,
    query: &Query,
    mut page: impl LivePage,
) -> Option<()> {
    let mut send = async |html: askama::Result<String>, is_last: bool| {
        let line = serde_json::to_string(&html.ok()?).ok()? + "\n";
        let bytes = match &mut gzip {
            Some(gzip) => gzip.part(line.as_bytes(), is_last)?,
            None => line.into(),
        };
        sender.send_timeout(Ok(bytes), SEND_TIMEOUT).await.ok()
    };
    let mut execution = visitor.searcher().begin(query).await;
    execution.ask_sites().await;
    let answer = loop {
        tokio::select! {
            () = execution.finish() => {}
            () = sleep(BATCH_WINDOW) => {}
        }
        let answer = unless_overloaded(execution.answer().await).ok()?;
        let is_last = execution.is_done() && !page.has_further_searches();
        send(page.render(visitor, query, &answer, is_last).await, is_last).await?;
        if execution.is_done() {
            break answer;
        }
        execution.advance().await;
    };
    if page.has_further_searches() {
        page.make_further_searches(visitor, query).await;
        send(page.render(visitor, query, &answer, true).await, true).await?;
    }
    Some(())
}
