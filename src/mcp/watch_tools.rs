//! The tools that make, list and delete watches.

use super::call::{Call, Caller};
use super::error::ToolError;
use super::notes;
use crate::watches::{Maker, Watch, WatchReply};
use serde::Serialize;
use serde_json::{Value, json};
use utoipa::ToSchema;

const MAX_WATCHES: usize = 25;
/// Of each watch.
const MAX_NOTICES: usize = 3;

/// Some watches.
#[derive(Serialize, ToSchema)]
pub struct Watches {
    watches: Vec<WatchReply>,
}

/// The outcome of a deletion.
#[derive(Serialize, ToSchema)]
pub struct Deleted {
    /// The watch's id.
    deleted: String,
}

pub async fn create(call: &Call<'_>) -> Result<Value, ToolError> {
    call.admit(1)?;
    let maker =
        Maker { visitor: call.caller.address(), locale: "en".to_owned(), server_url: call.server_url().cloned() };
    let watch = call.engine.watches.create(&call.engine.searcher, &call.form, maker).await?;
    let mut notes = vec![match call.caller {
        Caller::Operator => "It is checked only while this server, `hyperhotel serve` or `hyperhotel watch run` runs.",
        Caller::Visitor { .. } => {
            "Give the user its `url`. That is its only key, and it cannot be found again without it."
        }
    }];
    if watch.addresses.email.is_some() {
        notes.push("The user must confirm the e-mail address, by the link that is mailed to it.");
    } else if watch.addresses.channels().next().is_none() {
        notes.push("It has no address to send to, so a fall shows only in list_watches, and in any `url` and `feed`.");
    }
    let mut reply = serde_json::to_value(describe(call, &watch))?;
    let other_meanings = call.engine.searcher.parse(&call.form).ok().and_then(|query| notes::other_meanings(&query));
    reply["notes"] = other_meanings.as_deref().into_iter().chain(notes).collect();
    Ok(reply)
}

/// Many visitors may share an address, such as that of their assistant's maker. So only ids find a visitor's watches.
pub async fn list(call: &Call<'_>) -> Result<Value, ToolError> {
    let service = &call.engine.watches;
    let mut found = Vec::new();
    let mut notes = Vec::new();
    if call.form.has("ids") {
        for (nth, id) in call.form.items("ids").enumerate().take(MAX_WATCHES) {
            match service.find(id).await? {
                Some(watch) => found.push(watch),
                None => notes.push(format!("No watch has id number {} of `ids`. It may have been deleted.", nth + 1)),
            }
        }
    } else if matches!(call.caller, Caller::Operator) {
        found = service.list(u32::MAX).await?;
        found.retain(|watch| watch.owner.is_none());
    } else {
        return Err(ToolError("Give `ids`. This server has no accounts, so only its id finds a watch. It is at the end of the watch's `url`.".to_owned()));
    }
    if found.len().max(call.form.items("ids").count()) > MAX_WATCHES {
        notes.push(format!("These are only the first {MAX_WATCHES}. `ids` can name others."));
    }
    found.truncate(MAX_WATCHES);
    for watch in &mut found {
        watch.notices.drain(..watch.notices.len().saturating_sub(MAX_NOTICES));
    }
    let mut reply =
        serde_json::to_value(Watches { watches: found.iter().map(|watch| describe(call, watch)).collect() })?;
    reply["notes"] = notes.into();
    Ok(reply)
}

pub async fn delete(call: &Call<'_>) -> Result<Value, ToolError> {
    let id = call.form.one("id")?.unwrap_or_default();
    if !call.engine.watches.delete(id).await? {
        return Err(ToolError::of_argument("id", "No watch has this id. It may have been deleted already."));
    }
    let mut reply = serde_json::to_value(Deleted { deleted: id.to_owned() })?;
    reply["notes"] = json!([]);
    Ok(reply)
}

fn describe(call: &Call, watch: &Watch) -> WatchReply {
    WatchReply::new(watch, call.engine.watches.trouble_of(watch), call.server_url().or(watch.server_url.as_ref()))
}
