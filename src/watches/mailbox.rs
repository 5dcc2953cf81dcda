//! An e-mail address's consent: it is asked once, and can confirm or unsubscribe by the token in its mails.

use super::{storage, token};
use crate::db::Database;
use crate::model::text;
use crate::store::StoreError;
use chrono::{DateTime, TimeDelta, Utc};

/// An address that does not answer is not asked again for this long, whatever watches are made or deleted.
const SILENCE: TimeDelta = TimeDelta::days(31);

/// What stands for an address once its watches are gone. Case and a `+tag` make no difference.
pub fn id_of(address: &str) -> String {
    let address = address.to_lowercase();
    let (user, domain) = address.rsplit_once('@').unwrap_or((&address, ""));
    text::digest(&format!("{}@{domain}", user.split('+').next().unwrap_or(user)))
}

/// Returns whether a confirmation may be sent to the address, and counts it as sent.
pub async fn ask(database: &Database, address: &str, new_token: &str, now: DateTime<Utc>) -> Result<bool, StoreError> {
    database.ask_mailbox(&id_of(address), new_token, now, now + SILENCE).await
}

pub async fn of_token(database: &Database, token: &str) -> Result<Option<String>, StoreError> {
    if token::is_well_formed(token) { database.mailbox_of_token(token).await } else { Ok(None) }
}

/// Lets the watches that now have the address send to it. A later one must be confirmed anew.
pub async fn confirm(database: &Database, mailbox: &str, now: DateTime<Utc>) -> Result<(), StoreError> {
    for watch in storage::decode_all(database.watches_of_mailbox(mailbox).await?) {
        storage::update(database, watch, |watch| watch.confirm_email(now)).await?;
    }
    database.release_mailbox(mailbox).await
}

/// Deletes the address from all watches.
pub async fn unsubscribe(database: &Database, mailbox: &str) -> Result<(), StoreError> {
    for watch in storage::decode_all(database.watches_of_mailbox(mailbox).await?) {
        storage::update(database, watch, |watch| watch.remove_email()).await?;
    }
    Ok(())
}
