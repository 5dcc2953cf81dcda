//! Reads and writes watches.

use super::watch::Watch;
use super::{mailbox, token};
use crate::db::{Database, StoredWatch, WatchRow};
use crate::store::StoreError;
use chrono::TimeDelta;

/// How long an ended watch can still be looked at. Then it is deleted, with its addresses.
const KEPT_AFTER_END: TimeDelta = TimeDelta::days(7);
/// How often a change is made anew, when others keep changing the same watch.
const MAX_TRIES: usize = 20;

fn unreadable(error: serde_json::Error) -> StoreError {
    // The error's own text may quote an address.
    StoreError::Encoding("watches", format!("at column {}", error.column()))
}

fn decode(stored: StoredWatch) -> Result<Watch, StoreError> {
    let watch = serde_json::from_str(&stored.body).map_err(unreadable)?;
    Ok(Watch { version: stored.version, check_at: stored.check_at, ..watch })
}

/// One that cannot be read holds up no other.
pub fn decode_all(stored: Vec<StoredWatch>) -> Vec<Watch> {
    let readable = |stored| decode(stored).inspect_err(|error| tracing::error!("{error}")).ok();
    stored.into_iter().filter_map(readable).collect()
}

fn encode(watch: &Watch) -> Result<WatchRow<'_>, StoreError> {
    Ok(WatchRow {
        id: &watch.id,
        trip: &watch.trip,
        owner: watch.owner.as_deref().unwrap_or_default(),
        mailbox: watch.addresses.email.as_ref().map(|email| mailbox::id_of(&email.address)).unwrap_or_default(),
        state: watch.state_key(),
        undelivered: watch.failures.len(),
        created_at: watch.created_at,
        check_at: watch.check_at,
        deliver_at: watch.deliveries.iter().map(|delivery| delivery.due_at).min(),
        delete_at: watch.ends_at + KEPT_AFTER_END,
        body: serde_json::to_string(watch).map_err(unreadable)?,
    })
}

/// Returns whether the limits had room for it.
pub async fn add(database: &Database, watch: &mut Watch, most: u32, most_of_owner: u32) -> Result<bool, StoreError> {
    watch.version = 1;
    database.add_watch(&encode(watch)?, most, most_of_owner).await
}

pub async fn find(database: &Database, id: &str) -> Result<Option<Watch>, StoreError> {
    if !token::is_well_formed(id) {
        return Ok(None);
    }
    database.watch(id).await?.map(decode).transpose()
}

/// Changes a watch and saves it. If another has changed it since it was read, the change is made again on theirs.
/// Gives the saved watch and what `change` returned, or `None` if it has been deleted.
pub async fn update<T>(
    database: &Database,
    mut watch: Watch,
    mut change: impl FnMut(&mut Watch) -> T,
) -> Result<Option<(Watch, T)>, StoreError> {
    for _ in 0..MAX_TRIES {
        let outcome = change(&mut watch);
        if database.replace_watch(&encode(&watch)?, watch.version).await? {
            watch.version += 1;
            return Ok(Some((watch, outcome)));
        }
        let Some(newer) = find(database, &watch.id).await? else { return Ok(None) };
        watch = newer;
    }
    Err(StoreError::Conflict)
}
