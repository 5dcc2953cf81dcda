//! `backup` and `restore`.

use super::engine::DatabaseArguments;
use super::print;
use crate::db::{Invalidation, RowCounts};
use anyhow::{Context, ensure};
use clap::Args;
use std::io::{BufRead, BufReader, BufWriter};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

// The arguments of `backup`.
#[derive(Args)]
pub struct BackupArguments {
    /// The file to write. It will hold the secrets that were set at /admin, and the watches' addresses
    file: PathBuf,
    #[command(flatten)]
    database: DatabaseArguments,
}

// The arguments of `restore`.
#[derive(Args)]
pub struct RestoreArguments {
    /// A file that `backup` wrote. It may be gzipped
    file: PathBuf,
    /// Delete what the database has of its own. Stop its servers first
    #[arg(long)]
    replace: bool,
    #[command(flatten)]
    database: DatabaseArguments,
}

/// An earlier file of that name stays until the new one is whole. Only its owner can read it.
pub async fn backup(BackupArguments { file, database }: BackupArguments) -> anyhow::Result<ExitCode> {
    database.require()?;
    let database = database.open().await?;
    let cannot = || format!("cannot write {}", file.display());
    let is_ours = |bytes: [u8; 12]| &bytes == b"{\"hyperhotel";
    let start = std::fs::File::open(&file).and_then(|mut old| {
        let mut bytes = [0; 12];
        std::io::Read::read_exact(&mut old, &mut bytes).map(|()| bytes)
    });
    ensure!(start.map_or(true, is_ours), "{} is there already, and is no backup", file.display());
    let folder = file.parent().filter(|folder| folder != &Path::new("")).unwrap_or(Path::new("."));
    ensure!(folder.is_dir(), "{}: there is no folder {}", cannot(), folder.display());
    let mut draft = BufWriter::new(tempfile::NamedTempFile::new_in(folder).with_context(cannot)?);
    let row_counts = database.back_up(&mut draft).await.with_context(cannot)?;
    let draft = draft.into_inner().map_err(|error| error.into_error()).with_context(cannot)?;
    draft.as_file().sync_all().and_then(|()| draft.persist(&file).map_err(|error| error.error)).with_context(cannot)?;
    report(&format!("Saved in {}", file.display()), &row_counts)
}

pub async fn restore(RestoreArguments { file, replace, database }: RestoreArguments) -> anyhow::Result<ExitCode> {
    let cannot = || format!("nothing was restored from {}", file.display());
    let source = unpacked(&file).with_context(cannot)?;
    let target = database.open().await?;
    let row_counts = target.restore(source, replace).await.with_context(cannot)?;
    target.announce(Invalidation::Anything).await;
    report(&format!("Restored to {}", database.location()), &row_counts)
}

fn unpacked(file: &Path) -> std::io::Result<Box<dyn BufRead>> {
    let mut file = BufReader::new(std::fs::File::open(file)?);
    let is_gzipped = file.fill_buf()?.starts_with(b"\x1f\x8b");
    Ok(if is_gzipped { Box::new(BufReader::new(flate2::bufread::MultiGzDecoder::new(file))) } else { Box::new(file) })
}

fn report(heading: &str, row_counts: &RowCounts) -> anyhow::Result<ExitCode> {
    let lines: String =
        row_counts.iter().map(|(table, rows)| format!("{rows:>9}  {}\n", table.replace('_', " "))).collect();
    print(format!("{heading}: {}\n{lines}", crate::model::text::count(row_counts.values().sum::<u64>(), "row")))?;
    Ok(ExitCode::SUCCESS)
}
