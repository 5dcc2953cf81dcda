//! `wrapper` and its commands.

use super::engine::DatabaseArguments;
use super::search_arguments::{SearchArguments, explain};
use super::{exit_code, print};
use crate::fetch::{Client, SiteClient};
use crate::mediator;
use crate::model::{Clock, Currency, Rates, text};
use crate::output::reasons;
use crate::query::Form;
use crate::sites::{IncompleteReason, QuotaTracker};
use crate::wrapper::fixture::{Fixture, FlatOffer, flatten};
use crate::wrapper::{ReadContext, Rows, SavedFile, StepStore, Wrapper, decode, files, odd_rows, read_page};
use anyhow::{Context, anyhow, bail};
use chrono::Utc;
use clap::builder::BoolishValueParser;
use clap::{Args, Subcommand};
use serde::Serialize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use url::Url;

// The subcommands of `wrapper`.
#[derive(Subcommand)]
pub enum Command {
    /// Validate definitions
    Check {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Write the built-in definitions to a folder, to change and use with --wrappers
    Export {
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// Read one saved reply, with no network, steps or secrets
    Extract(Box<ExtractArguments>),
    /// Print a definition learned from a saved page and some hotels on it
    Learn(Box<super::learn::Arguments>),
    /// Ask the live site, and save the exchange as a fixture with its secrets removed
    Record(Box<RecordArguments>),
    /// Replay each definition's fixtures
    Test {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        #[command(flatten)]
        fixtures: FixtureFolder,
    },
}

// The arguments of `wrapper extract`.
#[derive(Args)]
pub struct ExtractArguments {
    /// The definition
    file: PathBuf,
    /// The saved reply, or a browser's MHTML or HAR file
    page: PathBuf,
    /// The stay that the page is for. It may be past
    #[arg(long, value_name = "DATE")]
    check_in: String,
    #[arg(long, value_name = "DATE")]
    check_out: String,
    /// The rooms that the page is for
    #[arg(long, value_name = "N", default_value = "1")]
    rooms: String,
    /// The adults that the page is for [default: 2, or one for each room if that is more]
    #[arg(long, value_name = "N")]
    adults: Option<String>,
    /// The city that the page is for. With it, hotels elsewhere are left out
    #[arg(long)]
    city: Option<String>,
    /// The currency that the site was asked for [default: the definition's]
    #[arg(long, value_name = "CODE")]
    currency: Option<Currency>,
    /// The page's address, for its links [default: the definition's]
    #[arg(long)]
    url: Option<Url>,
}

// The arguments of `wrapper record`.
#[derive(Args)]
pub struct RecordArguments {
    /// The definition
    file: PathBuf,
    #[command(flatten)]
    search: SearchArguments,
    /// The fixture's name [default: the city and check-in]
    #[arg(long)]
    name: Option<String>,
    #[command(flatten)]
    fixtures: FixtureFolder,
    /// Let the wrapper reach loopback and private addresses
    #[arg(long, env = "HYPERHOTEL_ALLOW_PRIVATE_SITES", value_parser = BoolishValueParser::new())]
    allow_private_sites: bool,
    #[command(flatten)]
    database: DatabaseArguments,
}

// The `--fixtures` option, which `wrapper record` and `wrapper test` share.
#[derive(Args)]
pub struct FixtureFolder {
    /// Holds a folder of fixtures for each site [default: fixtures, beside the definition]
    #[arg(long, value_name = "DIR")]
    fixtures: Option<PathBuf>,
}

impl FixtureFolder {
    fn of(&self, file: &Path, wrapper: &Wrapper) -> PathBuf {
        self.fixtures.clone().unwrap_or_else(|| file.with_file_name("fixtures")).join(&wrapper.id)
    }
}

pub async fn run(command: Command) -> anyhow::Result<ExitCode> {
    match command {
        Command::Check { files } => check(&files),
        Command::Export { folder } => export(&folder),
        Command::Extract(arguments) => extract(&arguments),
        Command::Learn(arguments) => super::learn::run(&arguments),
        Command::Record(arguments) => record(&arguments).await,
        Command::Test { files, fixtures } => test(&files, &fixtures).await,
    }
}

fn check(files: &[PathBuf]) -> anyhow::Result<ExitCode> {
    let mut all_valid = true;
    for file in files {
        match files::load_file(file) {
            Ok(_) => print(format!("{}: ok\n", file.display()))?,
            Err(error) => {
                all_valid = false;
                eprintln!("{error}");
            }
        }
    }
    Ok(exit_code(all_valid))
}

fn export(folder: &Path) -> anyhow::Result<ExitCode> {
    std::fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
    for (id, text) in files::BUILT_IN {
        let path = folder.join(format!("{id}.toml"));
        if path.exists() {
            print(format!("{}: is there already, and was left as it is\n", path.display()))?;
        } else {
            std::fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))?;
            print(format!("{}: written\n", path.display()))?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// The JSON that `wrapper extract` prints.
#[derive(Default, Serialize)]
struct Extraction {
    status: &'static str,
    offers: Vec<FlatOffer>,
    problems: Vec<String>,
    rows: usize,
    claimed_total: Option<usize>,
    next: Option<String>,
}

/// Prints its JSON whatever goes wrong, so that a script always has something to read.
fn extract(arguments: &ExtractArguments) -> anyhow::Result<ExitCode> {
    let extraction = read_saved_page(arguments).unwrap_or_else(|error| Extraction {
        status: "failed",
        problems: vec![format!("{error:#}")],
        ..Extraction::default()
    });
    print(serde_json::to_string_pretty(&extraction)? + "\n")?;
    Ok(exit_code(extraction.status == "ok"))
}

fn read_saved_page(arguments: &ExtractArguments) -> anyhow::Result<Extraction> {
    let wrapper = files::load_file(&arguments.file)?;
    let usual_adults = arguments.rooms.parse().unwrap_or(0_u8).max(2).to_string();
    let form = Form::from_iter([
        ("check_in", &arguments.check_in),
        ("check_out", &arguments.check_out),
        ("rooms", &arguments.rooms),
        ("adults", arguments.adults.as_ref().unwrap_or(&usual_adults)),
    ]);
    let places = arguments.city.as_ref().map(|city| form.with("city", [city]).places()).transpose().map_err(explain)?;
    let reading = ReadContext {
        place: places.and_then(|places| places.first().cloned()),
        stay: form.stay().map_err(explain)?,
        party: form.party().map_err(explain)?,
        currency: arguments.currency.unwrap_or(wrapper.currency),
        secrets: Arc::default(),
    };
    let body = std::fs::read(&arguments.page).with_context(|| arguments.page.display().to_string())?;
    let file = SavedFile::open(&body).map_err(|cause| anyhow!(cause))?;
    let mut reply = file.into_page_for(&wrapper, &reading).reply(wrapper.base_url());
    reply.url = arguments.url.clone().unwrap_or(reply.url);
    Ok(match read_page(&wrapper, &reading, &reply.url, &reply) {
        Ok(page) => {
            let count = page.rows();
            let mut rows = Rows::default();
            for entry in page.entries {
                rows.add(&wrapper, entry.row);
            }
            let odd = odd_rows::set_apart(&mut rows.rows, reading.stay, reading.currency);
            Extraction {
                status: "ok",
                offers: flatten(&rows.rows, reading.stay),
                problems: [page.unread, odd].concat(),
                rows: count,
                claimed_total: page.total,
                next: page.next.map(|next| next.to_string()),
            }
        }
        Err(fault) => {
            let problems = vec![fault.to_string()];
            Extraction { status: IncompleteReason::Fault(fault).status(false).key(), problems, ..Extraction::default() }
        }
    })
}

async fn record(arguments: &RecordArguments) -> anyhow::Result<ExitCode> {
    let wrapper = Arc::new(files::load_file(&arguments.file)?);
    let secrets =
        Arc::new(files::secrets_from_environment(&wrapper).with_context(|| format!("{} is off", wrapper.id))?);
    let query = arguments.search.form()?.parse(Utc::now(), wrapper.currency).map_err(explain)?;
    let subqueries = mediator::subqueries(&wrapper, &query, &Rates::default())
        .map_err(|skipped| anyhow!(reasons::sentence(&skipped, &wrapper.name, Utc::now())))?;
    let site_requests: Vec<_> = subqueries.iter().flat_map(|subquery| subquery.site_requests(&wrapper)).collect();
    let site_request = match &site_requests[..] {
        [site_request] => site_request,
        [] => bail!("{} does not serve {}", wrapper.name, query.places[0]),
        _ => bail!(
            "this search takes {} lists from {}, and a fixture holds one: give one class",
            site_requests.len(),
            wrapper.name
        ),
    };
    let mut site = SiteClient::new(
        Client::new(arguments.allow_private_sites)?,
        wrapper.rate_limit.interval(),
        Arc::clone(&secrets),
    );
    let mut store = StepStore::Replaying;
    if !wrapper.quotas.is_empty() || wrapper.has_lasting_steps() {
        let database = arguments.database.open().await.context("this site's quota or key is kept in the database")?;
        site = site.within(QuotaTracker::of(&wrapper, &database, &Clock::default()));
        store = StepStore::Recording(database);
    }
    let fixture = Fixture::record(&wrapper, &secrets, &site, store, site_request, &Default::default())
        .await
        .map_err(|cause| anyhow!("nothing was recorded: {cause}"))?;

    let name = arguments
        .name
        .clone()
        .unwrap_or_else(|| format!("{} {}", site_request.trip.place.name, site_request.trip.stay.check_in()));
    let folder = arguments.fixtures.of(&arguments.file, &wrapper);
    let path = folder.join(format!("{}.json", text::fold(&name).replace(' ', "-")));
    let json = serde_json::to_string_pretty(&fixture)? + "\n";
    let saved = std::fs::create_dir_all(&folder).and_then(|()| std::fs::write(&path, json));
    saved.with_context(|| format!("cannot write {}", path.display()))?;
    print(format!("{}: saved, with {}\n", path.display(), fixture.expected))?;
    Ok(ExitCode::SUCCESS)
}

async fn test(files: &[PathBuf], fixtures: &FixtureFolder) -> anyhow::Result<ExitCode> {
    let mut failures = Vec::new();
    for file in files {
        let found = files::load_file(file).map_err(|error| error.to_string()).and_then(|wrapper| {
            let folder = fixtures.of(file, &wrapper);
            let paths = files::files_in(&folder, "json").ok().filter(|paths| !paths.is_empty());
            let none =
                || format!("{}: no fixtures in {}; `wrapper record` makes one", file.display(), folder.display());
            Ok((Arc::new(wrapper), paths.ok_or_else(none)?))
        });
        let (wrapper, paths) = match found {
            Ok(found) => found,
            Err(cause) => {
                failures.push(cause);
                continue;
            }
        };
        for path in paths {
            match replay(&wrapper, &path).await {
                Ok(fixture) => print(format!("{}: ok, with {}\n", path.display(), fixture.expected))?,
                Err(error) => failures.push(format!("{}: {error:#}", path.display())),
            }
        }
    }
    for failure in &failures {
        eprintln!("{failure}");
    }
    Ok(exit_code(failures.is_empty()))
}

async fn replay(wrapper: &Arc<Wrapper>, path: &Path) -> anyhow::Result<Fixture> {
    let fixture: Fixture =
        serde_json::from_str(&decode(&std::fs::read(path)?, None)).context("this is not a fixture")?;
    fixture.check(wrapper).await.map_err(|difference| anyhow!(difference))?;
    Ok(fixture)
}
