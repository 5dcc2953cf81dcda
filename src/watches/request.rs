//! Reads a request for a watch. The pages, the API and the command all give the same parameters.

use super::channels::{self, ntfy, webhook};
use super::falls::Target;
use super::subject::{Subject, search_fields};
use super::watch::{Addresses, Email, Webhook};
use crate::language::{Language, Message, message};
use crate::model::{Money, Place, text};
use crate::query::{Form, Query, QueryError};
use crate::search::Searcher;
use chrono::{DateTime, Days, NaiveDate, NaiveTime, TimeDelta, Utc};
use icu_locale::LanguageIdentifier;
use url::Url;

/// Each nearby day is a search of its own at every check.
pub const MAX_NEARBY_DAYS: u8 = 3;
/// The usual hour of check-in, when a watch ends.
const CHECK_IN_HOUR: i64 = 15;
const MAX_ADDRESS: usize = 2000;

const OWN_FIELDS: &str = "hotel below booked cancel_by days email ntfy webhook language";
/// These change how a search is shown, and not its lowest total.
const IGNORED_FIELDS: &str = "sort limit offset fresh more explain";

/// A request for a watch that has been read, and found sound.
pub struct WatchRequest {
    pub(super) subject: Subject,
    pub(super) target: Target,
    pub(super) nearby_days: u8,
    pub(super) ends_at: DateTime<Utc>,
    pub(super) addresses: Addresses,
    pub(super) locale: Option<String>,
}

impl WatchRequest {
    /// For a program's request, where a misspelt `below` must not pass for a watch of any fall.
    pub fn refuse_unknown_fields(form: &Form) -> Result<(), QueryError> {
        let known = search_fields().chain(OWN_FIELDS.split(' ')).chain(IGNORED_FIELDS.split(' '));
        let Some((name, _)) = form.pairs().iter().find(|(name, _)| known.clone().all(|own| own != name)) else {
            return Ok(());
        };
        let cause = format!("A watch has no `{}`.{}", text::shorten(name, 40), text::did_you_mean(name, known));
        Err(QueryError::new("body", Message::untranslated(cause)))
    }

    pub(super) async fn read(form: &Form, searcher: &Searcher) -> Result<Self, QueryError> {
        let Subject { mut search, mut query, hotel } = Subject::read(form, searcher).await?;
        let nearby_days = form.count("days", MAX_NEARBY_DAYS)?.unwrap_or(0);
        if form.has("booked") && !form.has("below") && (hotel.is_none() || nearby_days > 0) {
            return Err(QueryError::new("booked", message("error-watch-booking")));
        }
        let target = target(form, &query)?;
        let mut ends_at = moment(&query, query.stay.check_in(), CHECK_IN_HOUR);
        if let Target::Booked { cancel_by, .. } = target {
            search = search.with("free_cancellation", ["true"]);
            query = searcher.parse(&search)?;
            ends_at = ends_at.min(moment(&query, cancel_by + Days::new(1), 0));
        }
        if ends_at <= searcher.clock.now() {
            return Err(QueryError::new("check_in", message("error-watch-too-late")));
        }
        let subject = Subject { search, query, hotel };
        Ok(Self { subject, target, nearby_days, ends_at, addresses: addresses(form)?, locale: locale(form)? })
    }
}

/// That hour of the day, in whichever of the search's places has it first.
fn moment(query: &Query, day: NaiveDate, hour: i64) -> DateTime<Utc> {
    let local = day.and_time(NaiveTime::MIN) + TimeDelta::hours(hour);
    // Where the clocks skip that hour, the next one stands for it.
    let in_place = |place: &Place| {
        let later = || (local + TimeDelta::hours(1)).and_local_timezone(place.time_zone()).earliest();
        local.and_local_timezone(place.time_zone()).earliest().or_else(later)
    };
    query.places.iter().filter_map(in_place).min().map_or(local.and_utc(), |at| at.to_utc())
}

fn target(form: &Form, query: &Query) -> Result<Target, QueryError> {
    let total = |field| {
        if !form.has(field) {
            return Ok(None);
        }
        let amount = form.price(field, query.currency).ok().flatten();
        let total = amount.and_then(|amount| Money::new(amount, query.currency)).filter(|total| total.minor() > 0);
        total.map(Some).ok_or_else(|| QueryError::new(field, message("error-watch-total")))
    };
    match (total("below")?, total("booked")?) {
        (Some(_), Some(_)) => Err(QueryError::new("below", message("error-watch-two-totals"))),
        (None, Some(total)) => {
            let day = form.one("cancel_by")?.and_then(|day| day.parse().ok());
            let cancel_by = day.filter(|day| (query.today..=query.stay.check_in()).contains(day));
            let cancel_by = cancel_by.ok_or_else(|| QueryError::new("cancel_by", message("error-watch-cancel-by")))?;
            Ok(Target::Booked { total, cancel_by })
        }
        _ if form.has("cancel_by") => Err(QueryError::new("booked", message("error-watch-total"))),
        (Some(total), None) => Ok(Target::Below(total)),
        (None, None) => Ok(Target::AnyFall),
    }
}

/// A tag such as `de` or `en-US`, whose language the pages have.
fn locale(form: &Form) -> Result<Option<String>, QueryError> {
    let Some(text) = form.one("language")? else { return Ok(None) };
    let tag = text.replace('_', "-").parse::<LanguageIdentifier>().ok();
    match tag.filter(|tag| Language::of_tag(tag.language.as_str()).is_some()) {
        Some(tag) => Ok(Some(LanguageIdentifier::from((tag.language, None, tag.region)).to_string())),
        None => {
            let known = Vec::from_iter(Language::all().iter().map(|language| language.tag)).join(", ");
            Err(QueryError::new("language", Message::untranslated(format!("Choose one of these languages: {known}."))))
        }
    }
}

fn addresses(form: &Form) -> Result<Addresses, QueryError> {
    let mut addresses = Addresses::default();
    if let Some(text) = form.one("email")? {
        let address = channels::read_email(text).ok_or_else(|| QueryError::new("email", message("error-email")))?;
        addresses.email = Some(Email { address, is_confirmed: false });
    }
    let not_an_address = |field, example| QueryError::new(field, message("error-web-address").with("example", example));
    if let Some(text) = form.one("ntfy")? {
        let url = web_address(text).filter(|url| ntfy::topic_of(url).is_some());
        addresses.ntfy = Some(url.ok_or_else(|| not_an_address("ntfy", "https://ntfy.sh/my-topic"))?);
    }
    if let Some(text) = form.one("webhook")? {
        let url = web_address(text).ok_or_else(|| not_an_address("webhook", "https://example.com/hook"))?;
        let secret = webhook::new_secret().map_err(|error| QueryError::new("webhook", Message::untranslated(error)))?;
        addresses.webhook = Some(Webhook { url, secret });
    }
    Ok(addresses)
}

/// One that is typed without its scheme is secure. A single word is no address.
fn web_address(text: &str) -> Option<Url> {
    let has_scheme = text.contains("://");
    let url = Url::parse(&if has_scheme { text.to_owned() } else { format!("https://{text}") }).ok()?;
    let is_whole = has_scheme || (url.host_str()?.contains('.') && url.username().is_empty());
    (is_whole && matches!(url.scheme(), "http" | "https") && url.as_str().len() <= MAX_ADDRESS).then_some(url)
}
