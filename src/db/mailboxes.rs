//! What is known of the e-mail addresses of watches, each by a digest: the token of its links, and whether it has been
//! asked to confirm.

use super::Database;
use crate::store::StoreError;
use chrono::{DateTime, Utc};

impl Database {
    /// Notes that the mailbox is asked to confirm, unless it has yet to answer an earlier request. Returns whether it
    /// may be asked. `token` is kept only for a new mailbox.
    pub async fn ask_mailbox(
        &self,
        mailbox: &str,
        token: &str,
        now: DateTime<Utc>,
        until: DateTime<Utc>,
    ) -> Result<bool, StoreError> {
        let upsert = "INSERT INTO watch_mailboxes VALUES ($1, $2, $3) \
                      ON CONFLICT (id) DO UPDATE SET asked_until = $3 WHERE watch_mailboxes.asked_until <= $4";
        let values = [mailbox.into(), token.into(), until.timestamp_millis().into(), now.timestamp_millis().into()];
        Ok(self.change(upsert, &values).await? > 0)
    }

    /// Lets it be asked again: it has answered, or never got the request.
    pub async fn release_mailbox(&self, mailbox: &str) -> Result<(), StoreError> {
        self.change("UPDATE watch_mailboxes SET asked_until = 0 WHERE id = $1", &[mailbox.into()]).await.map(drop)
    }

    pub async fn token_of_mailbox(&self, mailbox: &str) -> Result<Option<String>, StoreError> {
        let mut rows = self.select("SELECT token FROM watch_mailboxes WHERE id = $1", &[mailbox.into()]).await?;
        Ok(rows.pop().map(|(token,)| token))
    }

    pub async fn mailbox_of_token(&self, token: &str) -> Result<Option<String>, StoreError> {
        let mut rows = self.select("SELECT id FROM watch_mailboxes WHERE token = $1", &[token.into()]).await?;
        Ok(rows.pop().map(|(mailbox,)| mailbox))
    }

    /// Forgets those that no watch has, and that may be asked again.
    pub async fn prune_mailboxes(&self, now: DateTime<Utc>) -> Result<(), StoreError> {
        let delete = "DELETE FROM watch_mailboxes WHERE asked_until <= $1 \
                      AND NOT EXISTS (SELECT 1 FROM watches WHERE mailbox = watch_mailboxes.id)";
        self.change(delete, &[now.timestamp_millis().into()]).await.map(drop)
    }
}
