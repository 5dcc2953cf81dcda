//! A watch's notices as an Atom feed (RFC 4287), in the watch's language.

use super::request::find;
use crate::language::Locale;
use crate::model::text;
use crate::watches::wording::{self, NoticeText};
use crate::watches::{Notice, Watch};
use crate::web::error::{self, WebError};
use crate::web::server_url::server_url;
use crate::web::state::State;
use actix_web::{HttpRequest, HttpResponse, web};
use askama::Template;
use chrono::{DateTime, SecondsFormat, Utc};
use url::Url;

/// The template of the feed.
#[derive(Template)]
#[template(path = "feed.xml")]
struct Feed<'a> {
    locale: &'a Locale,
    watch: &'a Watch,
    base: &'a Url,
}

pub async fn show(request: HttpRequest, state: web::Data<State>) -> HttpResponse {
    let feed = async {
        let watch = &find(&request, &state).await?;
        let base = &server_url(&request, &state).ok_or(WebError::NotFound)?;
        let feed = Feed { locale: &wording::locale_of(watch), watch, base };
        let xml = feed.render().map_err(|error| WebError::Internal(error.to_string()))?;
        Ok(HttpResponse::Ok().content_type("application/atom+xml; charset=utf-8").body(xml))
    };
    feed.await.unwrap_or_else(|refusal| error::page(&refusal, &request, &state))
}

fn timestamp(time: &DateTime<Utc>) -> String {
    time.to_rfc3339_opts(SecondsFormat::Secs, true)
}

impl Feed<'_> {
    /// A UUID for the feed or an entry. It outlives a change of the server's address, and does not give the watch away.
    fn id(&self, name: &str) -> String {
        let digits = format!("{}{}", text::digest(&self.watch.id), text::digest(name));
        format!(
            "urn:uuid:{}-{}-8{}-8{}-{}",
            &digits[..8],
            &digits[8..12],
            &digits[13..16],
            &digits[17..20],
            &digits[20..]
        )
    }

    fn updated_at(&self) -> DateTime<Utc> {
        self.watch.notices.last().map_or(self.watch.created_at, |notice| notice.at)
    }

    fn page_link(&self) -> String {
        wording::watch_link(self.watch, self.base)
    }

    fn link_of(&self, notice: &Notice) -> String {
        let of_offer = notice.offer().and_then(|offer| wording::offer_link(self.watch, offer, Some(self.base)));
        of_offer.unwrap_or_else(|| self.page_link())
    }
}
