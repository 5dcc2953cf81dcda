//! The tools that search.

use super::call::Call;
use super::error::ToolError;
use super::notes;
use crate::output::json::{FlexibleReply, SearchReply};
use crate::output::places::PlacesReply;
use crate::output::reasons;
use crate::query::Query;
use crate::search::nearby_days::{self, MAX_DAYS, USUAL_DAYS};
use crate::search::{Answer, Hotel, SiteReport};
use crate::watches::Subject;
use futures_util::StreamExt;
use serde_json::{Value, json};

const USUAL_HOTELS: u8 = 10;
const MAX_HOTELS: u8 = 50;
/// Of one hotel.
const MAX_OFFERS: usize = 20;
/// A longer link gives way to that of the hotel's page.
const MAX_LINK: usize = 2000;

pub async fn find_destination(call: &Call<'_>) -> Result<Value, ToolError> {
    let typed = call.form.one("query")?.unwrap_or_default().to_owned();
    let mut reply = serde_json::to_value(PlacesReply::find(&call.engine.searcher, typed).await)?;
    reply["notes"] = json!(["Only hotels that earlier searches have found are known by name. For another, use \
                            search_hotels with its town and `name`."]);
    Ok(reply)
}

pub async fn search_hotels(call: &Call<'_>) -> Result<Value, ToolError> {
    call.admit(1)?;
    let limit = call.form.count("limit", MAX_HOTELS).ok().filter(|limit| *limit != Some(0));
    let limit =
        limit.ok_or_else(|| ToolError::of_argument("limit", format!("Give a whole number from 1 to {MAX_HOTELS}.")))?;
    let form = call.form.with("limit", [limit.unwrap_or(USUAL_HOTELS).to_string()]);
    let query = call.engine.searcher.parse_or_suggest(&form).await?;
    let answer = call.search(&query).await?;
    refuse_if_all_failed(call, &answer.sites)?;
    search_reply(call, &query, &answer, 1, notes::of_search(&query, &answer))
}

pub async fn hotel_offers(call: &Call<'_>) -> Result<Value, ToolError> {
    call.admit(1)?;
    let query = Query { fresh: call.form.flag("fresh")?, ..subject(call).await? };
    let mut answer = call.search(&query).await?;
    refuse_if_all_failed(call, &answer.sites)?;
    answer.hotels = query.sought.iter().filter_map(|id| answer.hotel(*id)).collect();
    search_reply(call, &query, &answer, MAX_OFFERS, notes::of_hotel(&answer, MAX_OFFERS))
}

pub async fn nearby_days(call: &Call<'_>) -> Result<Value, ToolError> {
    let searcher = &call.engine.searcher;
    let each_way = call.form.count("days_each_way", MAX_DAYS)?.unwrap_or(USUAL_DAYS);
    call.admit(1 + 2 * usize::from(each_way))?;
    let query = subject(call).await?;
    let stays = nearby_days::stays(searcher, &query, each_way);
    let mut fetched = nearby_days::fetch_each(searcher, &query, &stays).await;
    let mut days = Vec::new();
    loop {
        call.report_progress(days.len(), stays.len(), format!("Searched {} of {} stays", days.len(), stays.len()))
            .await;
        let Some(day) = fetched.next().await else { break };
        days.push(day);
    }
    if days.iter().any(|day| day.is_overloaded) {
        return Err(ToolError::overloaded());
    }
    let mut outcomes = days.iter().map(|day| refuse_if_all_failed(call, &day.sites));
    if let Some(Err(refusal)) = outcomes.next().filter(|_| outcomes.all(|outcome| outcome.is_err())) {
        return Err(refusal);
    }
    let mut reply = serde_json::to_value(FlexibleReply::new(query.currency, &days))?;
    reply["notes"] = notes::of_days(&query, &days).into();
    Ok(reply)
}

/// The search of a destination, or for one hotel in its own town.
async fn subject(call: &Call<'_>) -> Result<Query, ToolError> {
    let Subject { query, hotel, .. } = Subject::read(&call.form, &call.engine.searcher).await?;
    Ok(Query { sought: hotel.iter().map(|hotel| hotel.id).collect(), ..query })
}

/// An empty result would be taken for a destination that is sold out.
fn refuse_if_all_failed(call: &Call, sites: &[SiteReport]) -> Result<(), ToolError> {
    if sites.iter().any(|site| site.status.has_answered()) {
        return Ok(());
    }
    let now = call.engine.searcher.clock.now();
    let reasons = Vec::from_iter(sites.iter().filter_map(|site| reasons::of_report(site, now)));
    let cause =
        if reasons.is_empty() { "None of this server's sites covers the place.".to_owned() } else { reasons.join(" ") };
    Err(ToolError(format!("No site gave prices, so nothing is known of this search. {cause}")))
}

/// The API's reply with the first few offers of each hotel. Each of those says its age, and has a seller and a link.
fn search_reply(
    call: &Call,
    query: &Query,
    answer: &Answer,
    offers: usize,
    notes: Vec<String>,
) -> Result<Value, ToolError> {
    let mut reply = serde_json::to_value(SearchReply::new(query, answer))?;
    reply["notes"] = notes.into();
    // The notes say this once for all of them.
    for (nth, _) in answer.sites.iter().enumerate().filter(|(_, site)| site.lacks_towns()) {
        reply["sites"][nth]["reason"] = Value::Null;
    }
    for (nth, hotel) in answer.hotels.iter().enumerate() {
        let own = &mut reply["hotels"][nth];
        own["offer_count"] = hotel.offers.len().into();
        let Some(replies) = own["offers"].as_array_mut() else { continue };
        replies.truncate(offers);
        for (offer, quote) in replies.iter_mut().zip(&hotel.offers) {
            let link = quote.url().filter(|url| url.len() <= MAX_LINK).map(str::to_owned);
            offer["url"] = link.or_else(|| hotel_page(call, hotel)).into();
            offer["seller"] = quote.seller().into();
            offer["age_minutes"] = (answer.at - quote.fetched_at).num_minutes().max(0).into();
        }
    }
    Ok(reply)
}

fn hotel_page(call: &Call, hotel: &Hotel) -> Option<String> {
    let search = call.form.without(&["hotel", "limit", "offset", "fresh", "more"]);
    Some(format!("{}hotels/{}?{}", call.server_url()?, hotel.id, search.to_query_string()))
}
