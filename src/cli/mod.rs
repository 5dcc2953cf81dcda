//! The commands. Errors gain their context here, and are printed here alone.

mod admin;
mod backup;
mod database;
mod dates;
mod engine;
mod learn;
mod logging;
mod map;
mod matching;
mod mcp;
mod progress;
mod search;
mod search_arguments;
mod serve;
mod sources;
mod watch;
mod watch_settings;
mod wrapper;

use clap::{CommandFactory, Parser, Subcommand};
use std::process::ExitCode;
use tracing::Level;

/// Search many hotel sites at once, and see each hotel once.
#[derive(Parser)]
#[command(name = "hyperhotel", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

// The top-level commands.
#[derive(Subcommand)]
enum Command {
    /// Serve the app over invented sites. Needs no network, key or set-up
    Demo(serve::DemoArguments),
    /// Serve the app over real sites
    Serve(Box<serve::ServeArguments>),
    /// Search in the terminal
    Search(Box<search::Arguments>),
    /// Watch a price and be told when it falls
    Watch(Box<watch::Arguments>),
    /// Let an assistant search hotels, by MCP over standard input and output
    Mcp(Box<mcp::Arguments>),
    /// List the sources, turn them on and off, and check them against the live sites
    Sources(Box<sources::Arguments>),
    /// Check, try and test site definitions
    #[command(subcommand)]
    Wrapper(wrapper::Command),
    /// Find the rows of two CSV lists that are one hotel
    Match(matching::MatchArguments),
    /// Show and correct which listings are one hotel
    Hotels(matching::HotelsArguments),
    /// Set the password of /admin
    Admin(admin::Arguments),
    /// Save what cannot be fetched again: edited wrappers, match decisions, price history and watches
    Backup(backup::BackupArguments),
    /// Put a backup into a database, SQLite or PostgreSQL
    Restore(backup::RestoreArguments),
    /// Check the database for damage
    Database(database::Arguments),
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
}

/// Runs the command that the process's arguments name.
pub fn run() -> ExitCode {
    let command = Arguments::parse().command;
    let log = if let Command::Serve(arguments) = &command { arguments.log } else { logging::LogArguments::default() };
    // What `sources` prints would otherwise be logged too.
    log.start(if matches!(command, Command::Sources(_)) { Level::WARN } else { Level::INFO });

    let outcome = tokio::runtime::Runtime::new().map_err(anyhow::Error::from).and_then(|runtime| {
        let outcome = runtime.block_on(async {
            match command {
                Command::Demo(arguments) => serve::demo(arguments).await,
                Command::Serve(arguments) => serve::serve(*arguments).await,
                Command::Search(arguments) => search::run(*arguments).await,
                Command::Watch(arguments) => watch::run(*arguments).await,
                Command::Mcp(arguments) => mcp::run(*arguments).await,
                Command::Sources(arguments) => sources::run(*arguments).await,
                Command::Wrapper(command) => wrapper::run(command).await,
                Command::Match(arguments) => matching::match_lists(&arguments),
                Command::Hotels(arguments) => matching::hotels(arguments).await,
                Command::Admin(arguments) => admin::run(arguments).await,
                Command::Backup(arguments) => backup::backup(arguments).await,
                Command::Restore(arguments) => backup::restore(arguments).await,
                Command::Database(arguments) => database::run(arguments).await,
                Command::Completions { shell } => completions(shell),
            }
        });
        // A parser may still be at work on a page that came too late.
        runtime.shutdown_background();
        outcome
    });
    outcome.unwrap_or_else(|error| {
        log.report(&error);
        ExitCode::FAILURE
    })
}

fn completions(shell: clap_complete::Shell) -> anyhow::Result<ExitCode> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "hyperhotel", &mut script);
    print(script).map(|()| ExitCode::SUCCESS)
}

/// Writes to standard output. A reader that stops early, as `head` does, is no error.
fn print(text: impl AsRef<[u8]>) -> anyhow::Result<()> {
    match std::io::Write::write_all(&mut std::io::stdout().lock(), text.as_ref()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

fn exit_code(succeeded: bool) -> ExitCode {
    if succeeded { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
