//! The admin's password and sessions. Both are in the database, so they hold on every server.

use crate::db::{Database, Document};
use crate::model::{Clock, Quota, text};
use crate::store::StoreError;
use argon2::Argon2;
use argon2::password_hash::{PasswordHasher, PasswordVerifier, phc::PasswordHash};
use base64::Engine;
use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::Semaphore;

pub const SESSION: TimeDelta = TimeDelta::hours(12);
const ATTEMPTS: Quota = Quota { requests: 5, period_name: "quarter of an hour", period: Duration::from_secs(900) };
/// Attempts are counted as requests to a site whose name begins so. No site's id has a space.
const ATTEMPTS_BY: &str = "sign-in ";
/// A wrong guess holds up the next for this long, from whichever address it comes.
const PAUSE: Duration = Duration::from_millis(250);
const MAX_QUEUE_TIME: Duration = Duration::from_secs(5);
const ADMIN: &str = "admin";

/// The admin's password, as the database stores it.
#[derive(Serialize, Deserialize)]
struct Password {
    /// Argon2id, as a PHC string.
    hash: String,
}

/// A signed-in browser's session. It is named by the hash of its token, so the database holds nothing that signs anyone
/// in.
#[derive(Serialize, Deserialize)]
struct Session {
    /// A digest of the password's hash, so that a new password ends every session.
    password: String,
    until: DateTime<Utc>,
}

impl Document for Password {
    const KIND: &'static str = "password";
}

impl Document for Session {
    const KIND: &'static str = "session";

    fn expires_at(&self) -> Option<DateTime<Utc>> {
        Some(self.until)
    }
}

/// Why a password was not set, or a sign-in failed. Its text is shown to the admin.
#[derive(Debug, thiserror::Error)]
pub enum AccessError {
    #[error("The admin's password must be 10 to 1,000 characters long.")]
    BadLength,
    #[error("That is not the password.")]
    WrongPassword,
    #[error("There have been too many attempts. Try again in {}.", text::count(seconds.div_ceil(60), "minute"))]
    TooManyAttempts { seconds: u64 },
    #[error("The system gave no random numbers.")]
    NoRandomness,
    #[error(transparent)]
    Store(#[from] StoreError),
}

/// Whether a request is signed in, or no password has been set yet.
#[derive(PartialEq)]
pub enum SignInState {
    NoPassword,
    SignedOut,
    SignedIn,
}

/// The service that checks the admin's password, limits attempts and keeps sessions.
pub struct Access {
    database: Arc<Database>,
    clock: Clock,
    /// One check at a time, since each takes 19 MB.
    check_permits: Arc<Semaphore>,
}

/// 256 random bits, fit for a cookie.
pub fn token() -> Result<String, AccessError> {
    let mut bytes = [0; 32];
    getrandom::fill(&mut bytes).map_err(|_| AccessError::NoRandomness)?;
    Ok(base64::prelude::BASE64_URL_SAFE_NO_PAD.encode(bytes))
}

fn session_name(token: &str) -> String {
    base64::prelude::BASE64_URL_SAFE_NO_PAD.encode(Sha256::digest(token))
}

async fn is_correct(password: &str, stored: &Password) -> bool {
    let password = password.to_owned();
    let hash = PasswordHash::new(&stored.hash);
    let check = move || hash.is_ok_and(|hash| Argon2::default().verify_password(password.as_bytes(), &hash).is_ok());
    tokio::task::spawn_blocking(check).await.unwrap_or(false)
}

impl Access {
    pub fn new(database: Arc<Database>, clock: Clock) -> Self {
        Self { database, clock, check_permits: Arc::new(Semaphore::new(1)) }
    }

    /// Setting the same password again changes nothing, and signs nobody out.
    pub async fn set_password(&self, password: &str) -> Result<(), AccessError> {
        if !(10..=1000).contains(&password.chars().count()) {
            return Err(AccessError::BadLength);
        }
        if let Some(stored) = self.database.document(ADMIN).await?
            && is_correct(password, &stored).await
        {
            return Ok(());
        }
        let hash = Argon2::default().hash_password(password.as_bytes()).map_err(|_| AccessError::NoRandomness)?;
        Ok(self.database.put_document(ADMIN, &Password { hash: hash.to_string() }).await?)
    }

    pub async fn sign_in_state(&self, token: Option<&str>) -> Result<SignInState, StoreError> {
        let Some(password) = self.database.document::<Password>(ADMIN).await? else {
            return Ok(SignInState::NoPassword);
        };
        let Some(token) = token else { return Ok(SignInState::SignedOut) };
        let holds =
            |session: Session| self.clock.now() < session.until && session.password == text::digest(&password.hash);
        let is_in = self.database.document(&session_name(token)).await?.is_some_and(holds);
        Ok(if is_in { SignInState::SignedIn } else { SignInState::SignedOut })
    }

    /// Returns the new session's token.
    pub async fn sign_in(&self, password: &str, from: IpAddr) -> Result<String, AccessError> {
        let password = self.check_password(password, from).await?;
        let token = token()?;
        let session = Session { password, until: self.clock.now() + SESSION };
        self.database.put_document(&session_name(&token), &session).await?;
        Ok(token)
    }

    /// Returns a digest of the password's hash. An attempt is counted before it is checked, so that many at once gain
    /// nothing.
    pub async fn check_password(&self, password: &str, from: IpAddr) -> Result<String, AccessError> {
        let now = self.clock.now();
        let visitor = format!("{ATTEMPTS_BY}{}", text::digest(&from.to_string()));
        if let Some(usage) = self.database.spend(&visitor, &[ATTEMPTS], now).await?.pop()
            && usage.used > ATTEMPTS.requests
        {
            return Err(AccessError::TooManyAttempts {
                seconds: (usage.eases_at - now).num_seconds().unsigned_abs() + 1,
            });
        }
        let stored: Password = self.database.document(ADMIN).await?.ok_or(AccessError::WrongPassword)?;
        let permit = tokio::time::timeout(MAX_QUEUE_TIME, Arc::clone(&self.check_permits).acquire_owned()).await;
        let permit = permit.map_err(|_| AccessError::TooManyAttempts { seconds: MAX_QUEUE_TIME.as_secs() })?;
        let password = password.to_owned();
        let digest = text::digest(&stored.hash);
        // On a task of its own, so that hanging up does not end the pause.
        let check = tokio::spawn(async move {
            let _permit = permit;
            let is_correct = is_correct(&password, &stored).await;
            if !is_correct {
                tokio::time::sleep(PAUSE).await;
            }
            is_correct
        });
        if !check.await.unwrap_or(false) {
            return Err(AccessError::WrongPassword);
        }
        self.database.forget_requests(&visitor, now).await?;
        Ok(digest)
    }

    pub async fn sign_out(&self, token: &str) -> Result<(), StoreError> {
        self.database.delete_document::<Session>(&session_name(token)).await
    }

    pub async fn forget_old_attempts(&self) -> Result<(), StoreError> {
        self.database.forget_requests(ATTEMPTS_BY, self.clock.now() - ATTEMPTS.period).await
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::db::Location;

    const PASSWORD: &str = "ten or more";

    async fn access(folder: &tempfile::TempDir) -> Access {
        let database = Database::open(Location::Sqlite(folder.path().into())).await.unwrap();
        let access = Access::new(Arc::new(database), Clock::stopped("2027-01-01T00:00:00Z"));
        access.set_password(PASSWORD).await.unwrap();
        access
    }

    #[tokio::test]
    async fn a_session_ends_with_time_or_a_new_password_but_not_with_the_same_one() {
        let folder = tempfile::tempdir().unwrap();
        let here = [127, 0, 0, 1].into();
        let access = access(&folder).await;
        let is_in = async |token: &str| access.sign_in_state(Some(token)).await.unwrap() == SignInState::SignedIn;
        let early = access.sign_in(PASSWORD, here).await.unwrap();
        access.clock.advance(Duration::from_secs(11 * 3600));
        let late = access.sign_in(PASSWORD, here).await.unwrap();
        access.set_password(PASSWORD).await.unwrap();
        assert!(is_in(&early).await);
        access.clock.advance(Duration::from_secs(3600));
        assert!(!is_in(&early).await && is_in(&late).await);
        access.set_password("another one").await.unwrap();
        assert!(!is_in(&late).await);
    }

    #[tokio::test]
    async fn five_wrong_guesses_shut_one_address_out_for_a_quarter_of_an_hour() {
        let folder = tempfile::tempdir().unwrap();
        let guesser = [192, 0, 2, 1].into();
        let access = access(&folder).await;
        for _ in 0..5 {
            assert!(matches!(access.sign_in("guess", guesser).await, Err(AccessError::WrongPassword)));
        }
        assert!(matches!(access.sign_in(PASSWORD, guesser).await, Err(AccessError::TooManyAttempts { seconds: 901 })));
        assert!(access.sign_in(PASSWORD, [192, 0, 2, 2].into()).await.is_ok());
        access.clock.advance(ATTEMPTS.period);
        assert!(access.sign_in(PASSWORD, guesser).await.is_ok());
    }
}
