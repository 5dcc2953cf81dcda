//! `backup` and `restore`.

use super::engine::DatabaseArguments;
use super::print;
use crate::db::{Database, Invalidation, Location, OpenError, RowCounts, set_aside};
use anyhow::{Context, bail, ensure};
use clap::Args;
use flate2::Compression;
use flate2::write::GzEncoder;
use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

// The arguments of `backup`.
#[derive(Args)]
pub struct BackupArguments {
    /// The file to write, gzipped if it ends in .gz, or - for standard output. It will hold the secrets that were set at /admin, and the watches' addresses
    file: PathBuf,
    #[command(flatten)]
    database: DatabaseArguments,
}

// The arguments of `restore`.
#[derive(Args)]
pub struct RestoreArguments {
    /// A file that `backup` wrote, or - for standard input. It may be gzipped
    file: PathBuf,
    /// Delete what the database has of its own, or set a damaged one aside. Stop its servers first
    #[arg(long)]
    replace: bool,
    #[command(flatten)]
    database: DatabaseArguments,
}

pub async fn backup(BackupArguments { file, database }: BackupArguments) -> anyhow::Result<ExitCode> {
    database.require()?;
    let source = database.open().await?;
    let is_piped = file == Path::new("-");
    let saved = if is_piped { write(&source, std::io::stdout()).await } else { save(&source, &file).await };
    source.close().await;
    let location = database.location();
    if saved.is_err() && location.is_damaged().await {
        bail!("cannot back up {location}: {}", OpenError::Damaged);
    }
    if is_piped { saved.map(|_| ExitCode::SUCCESS) } else { report(&format!("Saved in {}", file.display()), &saved?) }
}

async fn write(source: &Database, target: impl Write) -> anyhow::Result<RowCounts> {
    let mut buffer = BufWriter::new(target);
    let row_counts = source.back_up(&mut buffer).await?;
    buffer.flush()?;
    Ok(row_counts)
}

/// An earlier file of that name stays until the new one is whole. Only its owner can read it.
async fn save(source: &Database, file: &Path) -> anyhow::Result<RowCounts> {
    let cannot = || format!("cannot write {}", file.display());
    let is_ours = |bytes: [u8; 12]| &bytes == b"{\"hyperhotel";
    let start = File::open(file).and_then(unpacked).and_then(|mut old| {
        let mut bytes = [0; 12];
        old.read_exact(&mut bytes).map(|()| bytes)
    });
    ensure!(start.map_or(true, is_ours), "{} is there already, and is no backup", file.display());
    let folder = file.parent().filter(|folder| folder != &Path::new("")).unwrap_or(Path::new("."));
    ensure!(folder.is_dir(), "{}: there is no folder {}", cannot(), folder.display());
    let mut draft = tempfile::NamedTempFile::new_in(folder).with_context(cannot)?;
    let row_counts = if file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gz")) {
        let mut packer = GzEncoder::new(&mut draft, Compression::default());
        let row_counts = write(source, &mut packer).await.with_context(cannot)?;
        packer.finish().with_context(cannot)?;
        row_counts
    } else {
        write(source, &mut draft).await.with_context(cannot)?
    };
    draft.as_file().sync_all().and_then(|()| draft.persist(file).map_err(|error| error.error)).with_context(cannot)?;
    Ok(row_counts)
}

pub async fn restore(RestoreArguments { file, replace, database }: RestoreArguments) -> anyhow::Result<ExitCode> {
    let cannot = || format!("nothing was restored from {}", file.display());
    let source = if file == Path::new("-") { unpacked(std::io::stdin()) } else { File::open(&file).and_then(unpacked) };
    let source = source.with_context(cannot)?;
    let location = database.location();
    let row_counts = match &location {
        Location::Sqlite(directory) if location.is_damaged().await => {
            ensure!(replace, "{}: {location}: {}", cannot(), OpenError::Damaged);
            // The damaged one stays where it is until the new one is whole.
            let draft = tempfile::tempdir_in(directory).with_context(cannot)?;
            let target = Database::open(Location::Sqlite(draft.path().into())).await.with_context(cannot)?;
            let row_counts = fill(&target, source, false).await.with_context(cannot)?;
            let aside = set_aside(directory, draft.path()).context("cannot set the damaged database aside")?;
            print(format!("The damaged database is now in {}\n", aside.display()))?;
            row_counts
        }
        _ => fill(&*database.open().await?, source, replace).await.with_context(cannot)?,
    };
    report(&format!("Restored to {location}"), &row_counts)
}

/// Restores into the database, and closes it.
async fn fill(target: &Database, source: impl BufRead, may_replace: bool) -> anyhow::Result<RowCounts> {
    let outcome = target.restore(source, may_replace).await;
    if outcome.is_ok() {
        target.announce(Invalidation::Anything).await;
    }
    target.close().await;
    Ok(outcome?)
}

fn unpacked(file: impl Read + 'static) -> std::io::Result<Box<dyn BufRead>> {
    let mut file = BufReader::new(file);
    let is_gzipped = file.fill_buf()?.starts_with(b"\x1f\x8b");
    Ok(if is_gzipped { Box::new(BufReader::new(flate2::bufread::MultiGzDecoder::new(file))) } else { Box::new(file) })
}

fn report(heading: &str, row_counts: &RowCounts) -> anyhow::Result<ExitCode> {
    let lines: String =
        row_counts.iter().map(|(table, rows)| format!("{rows:>9}  {}\n", table.replace('_', " "))).collect();
    print(format!("{heading}: {}\n{lines}", crate::model::text::count(row_counts.values().sum::<u64>(), "row")))?;
    Ok(ExitCode::SUCCESS)
}
