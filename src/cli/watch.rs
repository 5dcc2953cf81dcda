//! `watch`: make, list and check price watches in a terminal, or from cron.

use super::engine::EngineArguments;
use super::search_arguments::{FilteredSearchArguments, explain};
use super::watch_settings::WatchArguments;
use super::{exit_code, print};
use crate::engine::Engine;
use crate::jobs;
use crate::language::{Locale, durations};
use crate::query::Form;
use crate::watches::wording::{self, NoticeText};
use crate::watches::{Audience, Channel, Maker, Watch, WatchError, WatchReply};
use anyhow::{Context, ensure};
use clap::{Args, Subcommand};
use std::process::ExitCode;

const NO_SUCH_WATCH: &str = "no watch has this id. `hyperhotel watch list` shows them";

// The arguments of `watch`.
#[derive(Args)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    watches: WatchArguments,
    #[command(flatten)]
    engine: EngineArguments,
}

// The commands below `watch`.
#[derive(Subcommand)]
enum Command {
    /// Watch a search's lowest total, or one hotel's. A server or `watch run` then checks it
    Add(Box<AddArguments>),
    /// List the watches, those in trouble first
    List {
        /// Print them as the API does
        #[arg(long)]
        json: bool,
    },
    /// Check every watch once, send what there is to tell, and exit. For cron
    Run,
    /// Stop checking a watch for now
    Pause { id: String },
    /// Check a paused watch again
    Resume { id: String },
    /// Delete a watch, with its addresses
    Delete { id: String },
}

// The arguments of `watch add`.
#[derive(Args)]
struct AddArguments {
    #[command(flatten)]
    search: FilteredSearchArguments,
    /// Watch only this hotel. Its id is in its page's address, and in `search --json`
    #[arg(long, value_name = "ID")]
    hotel: Option<String>,
    /// Tell of a total for the stay below this [default: any real fall]
    #[arg(long, value_name = "TOTAL")]
    below: Option<String>,
    /// Tell of a total below that of this booking, on like terms. Give its meals with --board
    #[arg(long, value_name = "TOTAL", conflicts_with_all = ["below", "days"], requires_all = ["hotel", "cancel_by"])]
    booked: Option<String>,
    /// The booking's last day of free cancellation, as YYYY-MM-DD
    #[arg(long, value_name = "DATE", requires = "booked")]
    cancel_by: Option<String>,
    /// Also watch the stay moved by up to this many days each way, 3 at most
    #[arg(long, value_name = "N")]
    days: Option<String>,
    /// Send notices to this address, once it has confirmed. Needs --smtp-url
    #[arg(long, value_name = "ADDRESS")]
    email: Option<String>,
    /// Send notices to this ntfy topic, such as https://ntfy.sh/my-topic
    #[arg(long, value_name = "URL")]
    ntfy: Option<String>,
    /// Post notices to this address, as signed JSON
    #[arg(long, value_name = "URL")]
    webhook: Option<String>,
    /// The language of the notices, such as de [default: en]
    #[arg(long, value_name = "TAG")]
    language: Option<String>,
    /// Print the watch as the API does
    #[arg(long)]
    json: bool,
}

impl AddArguments {
    fn form(&self) -> anyhow::Result<Form> {
        Ok((self.search.form()?)
            .with("hotel", &self.hotel)
            .with("below", &self.below)
            .with("booked", &self.booked)
            .with("cancel_by", &self.cancel_by)
            .with("days", &self.days)
            .with("email", &self.email)
            .with("ntfy", &self.ntfy)
            .with("webhook", &self.webhook)
            .with("language", &self.language))
    }
}

pub async fn run(arguments: Arguments) -> anyhow::Result<ExitCode> {
    if !matches!(arguments.command, Command::Add(_)) {
        arguments.engine.database.require()?;
    }
    let engine = arguments.engine.start_with(arguments.watches.settings()?).await?;
    let watches = &engine.watches;
    match arguments.command {
        Command::Add(arguments) => add(&engine, &arguments).await?,
        Command::List { json } => list(&engine, json).await?,
        Command::Run => return check_once(&engine).await.map(exit_code),
        Command::Pause { id } => set_paused(&engine, &id, true).await?,
        Command::Resume { id } => set_paused(&engine, &id, false).await?,
        Command::Delete { id } => {
            ensure!(watches.delete(id_in(&id)).await?, NO_SUCH_WATCH);
            print("The watch is deleted.\n")?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// The address of a watch's page will do for its id.
fn id_in(text: &str) -> &str {
    text.trim().rsplit('/').next().unwrap_or(text)
}

async fn add(engine: &Engine, arguments: &AddArguments) -> anyhow::Result<()> {
    let settings = &engine.watches.settings;
    ensure!(arguments.email.is_none() || settings.mail_server.is_some(), "--email needs --smtp-url");
    engine.searcher.exchange.refresh_if_old().await;
    let maker = Maker { visitor: None, locale: "en".to_owned(), server_url: settings.public_url.clone() };
    let mut watch =
        engine.watches.create(&engine.searcher, &arguments.form()?, maker).await.map_err(|error| match error {
            WatchError::BadRequest(error) => explain(error),
            other => other.into(),
        })?;
    if watch.next_check().is_some_and(|due| due <= engine.searcher.clock.now()) {
        let checked = engine.watches.checker(&engine.searcher).check_all(vec![watch]).await?.pop();
        watch = checked.context(NO_SUCH_WATCH)?;
    }
    if !watch.deliveries.is_empty() {
        jobs::deliver_all_notices(engine).await?;
    }
    jobs::wind_down(engine).await;
    if arguments.json {
        return print(serde_json::to_string_pretty(&reply(engine, &watch))? + "\n");
    }
    let secret =
        watch.addresses.webhook.as_ref().map(|webhook| format!("  The webhook's secret is {}\n", webhook.secret));
    print(describe(engine, &watch) + &secret.unwrap_or_default())
}

async fn list(engine: &Engine, as_json: bool) -> anyhow::Result<()> {
    let all = engine.watches.list(u32::MAX).await?;
    if as_json {
        print(serde_json::to_string_pretty(&Vec::from_iter(all.iter().map(|watch| reply(engine, watch))))? + "\n")
    } else if all.is_empty() {
        print("There are no watches. `hyperhotel watch add` makes one.\n")
    } else {
        print(Vec::from_iter(all.iter().map(|watch| describe(engine, watch))).join("\n"))
    }
}

async fn set_paused(engine: &Engine, id: &str, is_paused: bool) -> anyhow::Result<()> {
    let watch = engine.watches.set_paused(id_in(id), is_paused).await?.context(NO_SUCH_WATCH)?;
    print(describe(engine, &watch))
}

/// It prints only notices and trouble, so that cron mails nothing else. Returns whether all was checked and delivered.
async fn check_once(engine: &Engine) -> anyhow::Result<bool> {
    ensure!(engine.watches.settings.audience != Audience::Off, "watches are off. See --watches");
    let began = engine.searcher.clock.now();
    engine.searcher.exchange.refresh_if_old().await;
    let checked = jobs::check_all_watches(engine).await?;
    jobs::deliver_all_notices(engine).await?;
    engine.watches.prune().await?;
    jobs::wind_down(engine).await;

    for watch in &checked {
        let locale = wording::locale_of(watch);
        for notice in watch.notices.iter().filter(|notice| notice.at >= began) {
            let NoticeText { title, mut lines } = NoticeText::new(watch, notice, &locale);
            lines.extend(
                notice.offer().and_then(|offer| wording::offer_link(watch, offer, engine.watches.base_of(watch))),
            );
            print(format!("{title}\n  {}\n", lines.join("\n  ")))?;
        }
        if let Some(trouble) = engine.watches.trouble_of(watch) {
            eprintln!("{}: {}", wording::subject(watch, &Locale::negotiate(&[], None)), wording::trouble(trouble));
        }
    }
    let work = engine.watches.counters.get();
    if std::io::IsTerminal::is_terminal(&std::io::stderr()) {
        eprintln!("Watches checked: {}. Requests to sites: {}.", work.checks, work.site_requests);
    }
    Ok(work.failed_checks == 0 && Channel::ALL.into_iter().all(|channel| work.attempts(channel).failed == 0))
}

fn reply(engine: &Engine, watch: &Watch) -> WatchReply {
    WatchReply::new(watch, engine.watches.trouble_of(watch), engine.watches.base_of(watch))
}

fn describe(engine: &Engine, watch: &Watch) -> String {
    let english = Locale::negotiate(&[], None);
    let mut lines = vec![
        format!("{}  {}", watch.id, watch.state_key()),
        format!("{} · {}", wording::subject(watch, &english), wording::trip(&watch.form(), &english)),
        wording::target(watch.target).to_string(),
    ];
    if let Some(offer) = &watch.prices.lowest {
        let age = durations::age(engine.searcher.clock.now() - offer.fetched_at);
        lines.push(format!("The lowest total is {} at {}, seen {age}.", offer.total, offer.hotel_name));
    }
    let title = |notice| NoticeText::new(watch, notice, &english).title;
    lines.extend(watch.notices.last().map(|notice| format!("The last notice: {}", title(notice))));
    // With cron in place of a server, the interval says nothing of whether checks are late.
    let trouble = watch.last_check.as_ref().and_then(|check| check.trouble);
    lines.extend(trouble.map(|trouble| wording::trouble(trouble).to_string()));
    lines.extend(
        watch.failures.iter().map(|(channel, failure)| format!("Not delivered by {}: {failure}.", channel.key())),
    );
    if watch.addresses.email.as_ref().is_some_and(|email| !email.is_confirmed) {
        lines.push("The e-mail address has yet to confirm.".to_owned());
    }
    lines.extend(engine.watches.base_of(watch).map(|base| wording::watch_link(watch, base)));
    lines.join("\n  ") + "\n"
}
