//! A notice for ntfy (ntfy.sh). It is published as JSON, so no site's text stands in a header.

use crate::fetch::Request;
use crate::watches::notice::Notice;
use crate::watches::watch::Watch;
use crate::watches::wording::{self, NoticeText};
use serde_json::json;
use url::Url;

/// The last part of the address's path, if ntfy allows it as a topic.
pub fn topic_of(url: &Url) -> Option<&str> {
    let topic = url.path().trim_end_matches('/').rsplit('/').next()?;
    let is_plain = topic.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
    (is_plain && (1..=64).contains(&topic.len())).then_some(topic)
}

/// JSON goes to the server's root. The address keeps its user, its password and its `?auth=`.
pub fn request(watch: &Watch, notice: &Notice, base: Option<&Url>) -> Option<Request> {
    let address = watch.addresses.ntfy.as_ref()?;
    let topic = topic_of(address)?;
    let mut root = address.clone();
    root.set_path(address.path().trim_end_matches('/').strip_suffix(topic)?);
    let text = NoticeText::new(watch, notice, &wording::locale_of(watch));
    let body = json!({
        "topic": topic,
        "title": text.title,
        "message": text.lines.join("\n"),
        // Anyone who guesses a topic can read it, so the watch's own address is never sent.
        "click": notice.offer().and_then(|offer| wording::offer_link(watch, offer, base)),
        // A repeat then replaces the first on a phone.
        "sequence_id": notice.id,
    });
    Some(Request::post_json(root, body.to_string()))
}
