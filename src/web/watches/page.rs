//! A watch's own page, and its buttons.

use super::outcome::OutcomePage;
use super::request::{find, read_body};
use crate::language::{Argument, Locale, Message, durations, message};
use crate::model::Money;
use crate::query::Form;
use crate::watches::wording::{self, NoticeText};
use crate::watches::{Channel, Notice, SeenOffer, State as WatchState, Target, Trouble, Watch};
use crate::web::error::{self, WebError};
use crate::web::html::render;
use crate::web::layout::Layout;
use crate::web::pages::{Axes, FormView, Visitor, link};
use crate::web::root::ROOT;
use crate::web::state::State;
use actix_web::http::header;
use actix_web::{HttpRequest, HttpResponse, web};
use askama::Template;
use chrono::{DateTime, NaiveDate, Utc};

/// The template of a watch's page.
#[derive(Template)]
#[template(path = "watch.html")]
struct WatchPage<'a> {
    locale: &'a Locale,
    layout: Layout<'a>,
    view: FormView<'a>,
    watch: &'a Watch,
    trouble: Option<Trouble>,
    chart: Option<WatchChart>,
    now: DateTime<Utc>,
}

/// The lowest total over time. Each of its lines is a list of "x,y".
struct WatchChart {
    axes: Axes,
    /// A total holds until the next.
    steps: Vec<String>,
    changes: Vec<String>,
    /// The level of the target, or of the booking.
    target: Vec<String>,
}

pub async fn show(request: HttpRequest, state: web::Data<State>) -> HttpResponse {
    let watch = match find(&request, &state).await {
        Ok(watch) => watch,
        Err(refusal) => return error::page(&refusal, &request, &state),
    };
    let visitor = Visitor::with_form(request, state, watch.form());
    let page = WatchPage {
        locale: &visitor.locale,
        layout: visitor.layout(),
        view: FormView::new(&visitor),
        watch: &watch,
        trouble: visitor.state.engine.watches.trouble_of(&watch),
        chart: WatchChart::of(&watch),
        now: visitor.searcher().clock.now(),
    };
    render(HttpResponse::Ok(), &page)
}

/// Only the watch's owner knows its address, so no other site can make a browser post here.
pub async fn act(request: HttpRequest, body: web::Payload, state: web::Data<State>) -> HttpResponse {
    let done = async {
        state.client_limiter.admit(&request)?;
        let watch = find(&request, &state).await?;
        let location = (header::LOCATION, format!("{ROOT}/watches/{}", watch.id));
        let watches = &state.engine.watches;
        match Form::from_query_string(&String::from_utf8_lossy(&read_body(body).await?)).one("do")? {
            Some(action @ ("pause" | "resume")) => drop(watches.set_paused(&watch.id, action == "pause").await?),
            Some("lower") => lower_demo_prices(watch, &state).await?,
            Some("delete") => {
                watches.delete(&watch.id).await?;
                return Ok(OutcomePage::show(
                    &request,
                    &state,
                    message("watch-deleted-title"),
                    message("watch-deleted"),
                    None,
                ));
            }
            _ => return Err(WebError::NotFound),
        }
        Ok(HttpResponse::SeeOther().insert_header(location).finish())
    };
    done.await.unwrap_or_else(|refusal| error::page(&refusal, &request, &state))
}

/// The watch is checked at once, with the cache emptied, so that a newcomer need not wait for either.
async fn lower_demo_prices(watch: Watch, state: &State) -> Result<(), WebError> {
    let price_level = state.price_level.as_ref().ok_or(WebError::NotFound)?;
    let searcher = state.searcher();
    let checker = state.engine.watches.checker(searcher);
    // A site that the watch has not heard from yet would give the lower price as its first.
    let watches = Box::pin(checker.check_all(vec![watch])).await?;
    price_level.lower();
    searcher.cache.purge(&searcher.sites.all(), None, None).await?;
    Box::pin(checker.check_all(watches)).await?;
    Ok(())
}

impl WatchChart {
    /// `None` until there is a stretch of time to show.
    fn of(watch: &Watch) -> Option<Self> {
        let points = &watch.prices.points;
        let (since, _) = *points.first()?;
        let (changed_at, latest) = *points.last()?;
        let until = watch.prices.lowest.as_ref().map_or(changed_at, |offer| offer.fetched_at.max(changed_at));
        let mut steps = Vec::new();
        for pair in points.windows(2) {
            steps.extend([pair[0], (pair[1].0, pair[0].1)]);
        }
        steps.extend([(changed_at, latest), (until, latest)]);
        let target = match watch.target {
            Target::AnyFall => Vec::new(),
            Target::Below(total) | Target::Booked { total, .. } => vec![(since, total), (until, total)],
        };
        let axes = Axes::around(steps.iter().chain(&target)).filter(|_| since < until)?;
        let place = |points: &[(DateTime<Utc>, Money)]| points.iter().map(|point| axes.place(point)).collect();
        Some(Self { steps: place(&steps), changes: place(points), target: place(&target), axes })
    }
}

impl WatchPage<'_> {
    fn age(&self, time: &DateTime<Utc>) -> String {
        self.locale.translate(&durations::age(self.now - *time)).into_owned()
    }

    fn wait_for_next_check(&self) -> Option<Message> {
        let is_coming = !matches!(self.trouble, Some(Trouble::Late | Trouble::Off));
        self.watch.next_check().filter(|_| is_coming).map(|at| durations::wait((at - self.now).num_seconds()))
    }

    fn missing_sites(&self) -> Option<Message> {
        let sites = &self.watch.last_check.as_ref()?.missing_sites;
        let message = message("watch-missing-sites").with("sites", Argument::all_of(sites));
        (self.trouble.is_none() && !sites.is_empty()).then_some(message)
    }

    /// The last day on which it is checked.
    fn last_day(&self) -> Option<NaiveDate> {
        match self.watch.target {
            Target::Booked { cancel_by, .. } => Some(cancel_by),
            _ => self.view.form.stay().ok().map(|stay| stay.check_in()),
        }
    }

    fn hotel_link(&self, offer: &SeenOffer) -> String {
        format!("{ROOT}/{}", wording::hotel_page(self.watch, offer))
    }

    fn prices_link(&self) -> String {
        match &self.watch.hotel {
            Some(hotel) => format!("{ROOT}/hotels/{}?{}", hotel.id, self.watch.search),
            None => link(self.view.form),
        }
    }

    fn text_of(&self, notice: &Notice) -> NoticeText {
        NoticeText::new(self.watch, notice, self.locale)
    }

    /// What is wrong with a channel, if anything.
    fn channel_trouble(&self, channel: Channel) -> Option<Message> {
        let will_retry = self.watch.deliveries.iter().any(|delivery| delivery.channel == channel);
        let Some(failure) = self.watch.failures.get(&channel) else {
            return (!self.watch.addresses.is_confirmed(channel)).then(|| message("watch-email-unconfirmed"));
        };
        let mut trouble = message("watch-undelivered");
        if failure.is_status() {
            trouble = trouble.then(Message::untranslated(format!("({failure})")));
        }
        Some(if will_retry { trouble.then(message("watch-delivery-retry")) } else { trouble })
    }
}

/// An address without the password or token that it may hold.
fn without_secrets(url: &url::Url) -> String {
    format!("{}{}", url.origin().ascii_serialization(), url.path())
}
