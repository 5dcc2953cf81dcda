//! `admin password`.

use super::engine::DatabaseArguments;
use super::print;
use crate::admin::access::Access;
use crate::model::Clock;
use anyhow::{Context, ensure};
use clap::{Args, Subcommand};
use std::io::{IsTerminal, Read};
use std::process::ExitCode;

// The arguments of `admin`.
#[derive(Args)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    database: DatabaseArguments,
}

// The subcommands of `admin`.
#[derive(Subcommand)]
enum Command {
    /// Set the password of /admin, and sign everyone out. It is asked for, or read from standard input
    Password,
}

pub async fn run(Arguments { command: Command::Password, database }: Arguments) -> anyhow::Result<ExitCode> {
    let password = read_password().context("cannot read the password")?;
    let opened = database.open().await?;
    Access::new(opened.clone(), Clock::default()).set_password(&password).await?;
    opened.close().await;
    print(format!("The password is set in {}.\n", database.location()))?;
    Ok(ExitCode::SUCCESS)
}

fn read_password() -> anyhow::Result<String> {
    if std::io::stdin().is_terminal() {
        let password = rpassword::prompt_password("New password: ")?;
        ensure!(password == rpassword::prompt_password("The same again: ")?, "the two differ");
        return Ok(password);
    }
    let mut bytes = Vec::new();
    std::io::stdin().take(16_000).read_to_end(&mut bytes)?;
    Ok(crate::wrapper::decode(&bytes, None).lines().next().unwrap_or_default().to_owned())
}
