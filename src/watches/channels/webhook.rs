//! A notice as JSON, signed as Standard Webhooks (standardwebhooks.com) has it.

use crate::fetch::Request;
use crate::watches::notice::Notice;
use crate::watches::reply::NoticeReply;
use crate::watches::watch::Watch;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use chrono::{DateTime, Utc};
use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;
use url::Url;

const SECRET_PREFIX: &str = "whsec_";

pub fn new_secret() -> Result<String, getrandom::Error> {
    let mut key = [0; 24];
    getrandom::fill(&mut key)?;
    Ok(format!("{SECRET_PREFIX}{}", BASE64_STANDARD.encode(key)))
}

/// Each attempt is signed with its own time, so a receiver can refuse an old request that is played again.
pub fn request(watch: &Watch, notice: &Notice, base: Option<&Url>, now: DateTime<Utc>) -> Option<Request> {
    let webhook = watch.addresses.webhook.as_ref()?;
    let body = serde_json::to_string(&NoticeReply::new(watch, notice, base)).ok()?;
    let timestamp = now.timestamp().to_string();
    let key = BASE64_STANDARD.decode(webhook.secret.strip_prefix(SECRET_PREFIX)?).ok()?;
    let signed = Hmac::<Sha256>::new_from_slice(&key).ok()?.chain_update(format!("{}.{timestamp}.{body}", notice.id));
    let signature = format!("v1,{}", BASE64_STANDARD.encode(signed.finalize().into_bytes()));
    let request = Request::post_json(webhook.url.clone(), body)
        .with_header("webhook-id", &notice.id)
        .with_header("webhook-timestamp", timestamp)
        .with_header("webhook-signature", signature);
    Some(request)
}
