//! `database check`.

use super::engine::DatabaseArguments;
use super::print;
use crate::db::Location;
use anyhow::{Context, bail};
use clap::{Args, Subcommand};
use std::process::ExitCode;

// The arguments of `database`.
#[derive(Args)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    database: DatabaseArguments,
}

// The commands below `database`.
#[derive(Subcommand)]
enum Command {
    /// Read all of a SQLite database, and say whether it is damaged. Its server may go on running
    Check,
}

pub async fn run(Arguments { command: Command::Check, database }: Arguments) -> anyhow::Result<ExitCode> {
    database.require()?;
    let location = database.location();
    if let Location::Postgres(_) = location {
        bail!("this checks only SQLite. PostgreSQL has its own tool, pg_amcheck");
    }
    location.check().await.with_context(|| location.to_string())?;
    print(format!("{location} is sound.\n"))?;
    Ok(ExitCode::SUCCESS)
}
