//! What cannot be fetched again, as a file that either kind of database can take.
//!
//! It is JSON Lines: a heading, then `["table", [values]]` for each row, then the count of rows.

use super::documents::NEVER;
use super::{Database, Pool};
use futures_util::TryStreamExt;
use serde_json::{Value as Json, json};
use sqlx::{AssertSqlSafe, Row};
use std::collections::BTreeMap;
use std::io::{BufRead, Write};

/// Format 1 is the same without the tables of watches.
const FORMAT: i64 = 2;

/// Each table with its columns in the file's order. Those that hold text are marked by a quote.
const TABLES: [(&str, &str); 9] = [
    ("wrapper_versions", "'site number saved_at 'note is_edited 'source"),
    ("documents", "'kind 'name expires_at 'body"),
    ("hotel_listings", "'id version bytes area doubts 'body"),
    ("match_rulings", "'id version bytes area 'body"),
    ("price_history", "'trip 'site seen_at useful_until 'prices"),
    ("price_checks", "'site day minutes compared changed seconds"),
    ("requests_made", "'site made_at"),
    ("watches", "'id version 'trip 'owner 'mailbox 'state undelivered created_at check_at deliver_at delete_at 'body"),
    ("watch_mailboxes", "'id 'token asked_until"),
];

/// How many rows each table had.
pub type RowCounts = BTreeMap<&'static str, u64>;

/// The reason why a backup could not be written or restored.
#[derive(Debug, thiserror::Error)]
pub enum BackupError {
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error("{0}")]
    Sql(String),
    #[error("this is no HyperHotel backup. Give the file as `backup` wrote it, or gzipped")]
    NoBackup,
    #[error("it has format {0}, so it was made by a newer HyperHotel")]
    Newer(i64),
    #[error("line {0} is damaged, or the file is cut short there")]
    Damaged(usize),
    #[error("it is cut short, or lines are missing")]
    CutShort,
    #[error("the database has data of its own. To put the backup in its place, add --replace")]
    NotEmpty,
}

// sqlx's errors repeat their source in their text.
impl From<sqlx::Error> for BackupError {
    fn from(error: sqlx::Error) -> Self {
        Self::Sql(error.to_string())
    }
}

fn column_list(columns: &str) -> String {
    columns.replace('\'', "").replace(' ', ", ")
}

fn are_text(columns: &str) -> impl Iterator<Item = bool> {
    columns.split(' ').map(|column| column.starts_with('\''))
}

/// Sessions and other passing documents are left behind.
fn kept_rows(table: &str) -> String {
    if table == "documents" { format!("{table} WHERE expires_at = {NEVER}") } else { table.to_owned() }
}

impl Database {
    /// Writes a backup to `file`. It is of one moment, so servers may go on running.
    pub async fn back_up(&self, file: &mut impl Write) -> Result<RowCounts, BackupError> {
        let pool = self.pool.read().clone();
        let mut row_counts = RowCounts::new();
        let begin =
            if matches!(pool, Pool::Postgres(_)) { "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY" } else { "BEGIN" };
        writeln!(file, "{}", json!({"hyperhotel_backup": FORMAT}))?;
        on_pool!(pool, |pool| {
            let mut transaction = pool.begin_with(begin).await?;
            for (table, columns) in TABLES {
                let select = AssertSqlSafe(format!("SELECT {} FROM {}", column_list(columns), kept_rows(table)));
                let mut rows = sqlx::query(select).fetch(&mut *transaction);
                while let Some(row) = rows.try_next().await? {
                    let value = |(nth, is_text)| {
                        if is_text {
                            row.try_get::<String, _>(nth).map(Json::from)
                        } else {
                            row.try_get::<i64, _>(nth).map(Json::from)
                        }
                    };
                    writeln!(
                        file,
                        "{}",
                        json!([table, are_text(columns).enumerate().map(value).collect::<Result<Vec<_>, _>>()?])
                    )?;
                    *row_counts.entry(table).or_default() += 1;
                }
            }
        });
        writeln!(file, "{}", json!({"rows": row_counts.values().sum::<u64>()}))?;
        Ok(row_counts)
    }

    /// Loads a backup. It takes all of the file, or changes nothing.
    pub async fn restore(&self, file: impl BufRead, may_replace: bool) -> Result<RowCounts, BackupError> {
        let pool = self.pool.read().clone();
        let mut row_counts = RowCounts::new();
        let lines = file
            .split(b'\n')
            .zip(1..)
            .filter(|(line, _)| line.as_ref().map_or(true, |line| !line.trim_ascii().is_empty()));
        let mut lines = lines.map(|(line, number)| {
            let line = line?;
            Ok::<_, BackupError>((
                serde_json::from_slice(line.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&line)).unwrap_or(Json::Null),
                number,
            ))
        });
        match lines.next().transpose()?.and_then(|(heading, _)| heading["hyperhotel_backup"].as_i64()) {
            Some(1..=FORMAT) => {}
            Some(format) if format > FORMAT => return Err(BackupError::Newer(format)),
            _ => return Err(BackupError::NoBackup),
        }
        on_pool!(pool, |pool| {
            let mut transaction = pool.begin().await?;
            for (table, _) in TABLES {
                let deleted = sqlx::query(AssertSqlSafe(format!("DELETE FROM {}", kept_rows(table))))
                    .execute(&mut *transaction)
                    .await?;
                if deleted.rows_affected() > 0 && !may_replace {
                    return Err(BackupError::NotEmpty);
                }
            }
            // Without their revisions, a running server reads its areas again.
            sqlx::query("DELETE FROM hotel_areas").execute(&mut *transaction).await?;
            loop {
                let (line, number) = lines.next().ok_or(BackupError::CutShort)??;
                if let Some(rows) = line["rows"].as_u64() {
                    let is_whole = rows == row_counts.values().sum::<u64>() && lines.next().is_none();
                    if !is_whole {
                        return Err(BackupError::CutShort);
                    }
                    break;
                }
                let (table, columns, values) = parse_row(&line).ok_or(BackupError::Damaged(number))?;
                let placeholders = (1..=values.len()).map(|nth| format!("${nth}")).collect::<Vec<_>>().join(", ");
                let insert = sqlx::query(AssertSqlSafe(format!(
                    "INSERT INTO {table} ({}) VALUES ({placeholders})",
                    column_list(columns)
                )));
                let insert = values.iter().fold(insert, |insert, value| match value.as_str() {
                    Some(text) => insert.bind(text),
                    None => insert.bind(value.as_i64()),
                });
                insert.execute(&mut *transaction).await?;
                *row_counts.entry(table).or_default() += 1;
            }
            transaction.commit().await?;
        });
        Ok(row_counts)
    }
}

fn parse_row(line: &Json) -> Option<(&'static str, &'static str, &[Json])> {
    let (table, columns) = TABLES.into_iter().find(|(table, _)| line[0] == *table)?;
    let values = line[1].as_array()?;
    let fits = |(value, is_text): (&Json, bool)| if is_text { value.is_string() } else { value.is_i64() };
    let is_valid = values.len() == are_text(columns).count() && values.iter().zip(are_text(columns)).all(fits);
    is_valid.then_some((table, columns, values))
}
