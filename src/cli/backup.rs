//! `backup` and `restore`.

use super::engine::DatabaseArguments;
use super::print;
use crate::store::{News, Tally};
use anyhow::{Context, ensure};
use clap::Args;
use std::io::{BufReader, BufWriter};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

#[derive(Args)]
pub struct BackupArguments {
    /// The file to write. It will hold the secrets that were set at /admin
    file: PathBuf,
    #[command(flatten)]
    database: DatabaseArguments,
}

#[derive(Args)]
pub struct RestoreArguments {
    /// A file that `backup` wrote
    file: PathBuf,
    /// Delete what the database has of its own. Stop its servers first
    #[arg(long)]
    replace: bool,
    #[command(flatten)]
    database: DatabaseArguments,
}

/// An earlier file of that name stays until the new one is whole. Only its owner can read it.
pub async fn backup(BackupArguments { file, database }: BackupArguments) -> anyhow::Result<ExitCode> {
    let location = database.location();
    ensure!(
        !location.is_missing(),
        "there is no database at {location}. Give the server's --data-dir or --database-url"
    );
    let (database, cannot) = (database.open().await?, || format!("cannot write {}", file.display()));
    let is_ours = |bytes: [u8; 12]| &bytes == b"{\"hyperhotel";
    let start = std::fs::File::open(&file).and_then(|mut old| {
        let mut bytes = [0; 12];
        std::io::Read::read_exact(&mut old, &mut bytes).map(|()| bytes)
    });
    ensure!(start.map_or(true, is_ours), "{} is there already, and is no backup", file.display());
    let folder = file.parent().filter(|folder| folder != &Path::new("")).unwrap_or(Path::new("."));
    let mut draft = BufWriter::new(tempfile::NamedTempFile::new_in(folder).with_context(cannot)?);
    let tally = database.back_up(&mut draft).await.with_context(cannot)?;
    let draft = draft.into_inner().map_err(|error| error.into_error()).with_context(cannot)?;
    draft.as_file().sync_all().and_then(|()| draft.persist(&file).map_err(|error| error.error)).with_context(cannot)?;
    report(&format!("Saved in {}", file.display()), &tally)
}

pub async fn restore(RestoreArguments { file, replace, database }: RestoreArguments) -> anyhow::Result<ExitCode> {
    let cannot = || format!("nothing was restored from {}", file.display());
    let (source, target) = (std::fs::File::open(&file).with_context(cannot)?, database.open().await?);
    let tally = target
        .restore(BufReader::new(source), replace)
        .await
        .map_err(|error| anyhow::anyhow!("{error}"))
        .with_context(cannot)?;
    target.announce(News::Anything).await;
    report(&format!("Restored to {}", database.location()), &tally)
}

fn report(deed: &str, tally: &Tally) -> anyhow::Result<ExitCode> {
    let lines: String = tally.iter().map(|(table, rows)| format!("{rows:>9}  {}\n", table.replace('_', " "))).collect();
    print(format!("{deed}: {}\n{lines}", crate::model::text::count(tally.values().sum::<u64>(), "row")))?;
    Ok(ExitCode::SUCCESS)
}
