//! The SQL behind every table's loader.
//!
//! Each table has the columns `id`, `version`, `expires_at`, `bytes` and `body`, and one for each index.
//! Table and column names come from the program, and every value is bound.

use super::{Access, Database};
use crate::store::{Backend, Pending, Selection, StoreError, StoredRow, Value, Writes};
use chrono::{DateTime, Utc};
use sqlx::query_builder::Separated;
use sqlx::{AssertSqlSafe, Encode, QueryBuilder, Type};
use std::sync::atomic::{AtomicBool, Ordering};

/// Rows in one statement. It keeps the bound values well under either database's limit.
const BATCH: usize = 500;

/// A database that can take our values.
trait Sql: sqlx::Database {
    fn bind(list: &mut Separated<Self, &'static str>, value: &Value);
}

impl<DB: sqlx::Database> Sql for DB
where
    for<'a> i64: Encode<'a, DB> + Type<DB>,
    for<'a> String: Encode<'a, DB> + Type<DB>,
{
    fn bind(list: &mut Separated<Self, &'static str>, value: &Value) {
        match value {
            Value::Int(number) => list.push_bind(*number),
            Value::Text(text) => list.push_bind(text.to_string()),
        };
    }
}

/// `start`, then the values with `between` between them, then `end`.
fn statement<'a, DB: Sql>(
    start: String,
    values: impl IntoIterator<Item = &'a Value>,
    between: &'static str,
    end: &str,
) -> QueryBuilder<DB> {
    let mut query = QueryBuilder::new(start);
    let mut list = query.separated(between);
    for value in values {
        DB::bind(&mut list, value);
    }
    query.push(end);
    query
}

fn selects<DB: Sql>(table: &str, selection: &Selection) -> Vec<QueryBuilder<DB>> {
    let start = format!("SELECT version, body FROM {table} WHERE");
    match selection {
        Selection::Keys(keys) => {
            keys.chunks(BATCH).map(|keys| statement(format!("{start} id IN ("), keys, ", ", ")")).collect()
        }
        Selection::Between(column, low, high) => {
            vec![statement(format!("{start} {column} BETWEEN "), [low, high], " AND ", "")]
        }
    }
}

/// Applies one table's writes. It is false if another process changed a row first.
macro_rules! apply {
    ($writes:expr, $connection:expr) => {
        async {
            let Writes { table, index_columns, remove, add } = $writes;
            for batch in remove.chunks(BATCH) {
                let keys = batch.iter().map(|(key, _)| key);
                let mut delete =
                    statement(format!("DELETE FROM {table} WHERE id IN ("), keys, ", ", ") RETURNING version");
                let mut found: Vec<i64> = delete.build_query_scalar().fetch_all($connection).await?;
                let mut expected: Vec<i64> = batch.iter().map(|(_, version)| *version).collect();
                found.sort_unstable();
                expected.sort_unstable();
                if found != expected {
                    return Ok(false);
                }
            }
            let columns = [&["id", "version", "expires_at", "bytes", "body"], &index_columns[..]].concat().join(", ");
            for batch in add.chunks(BATCH) {
                let mut insert = QueryBuilder::new(format!("INSERT INTO {table} ({columns}) "));
                insert.push_values(batch, |mut list, new| {
                    Sql::bind(&mut list, &new.key);
                    list.push_bind(new.row.version).push_bind(new.expires_at);
                    list.push_bind(new.row.body.len() as i64).push_bind(new.row.body.as_str());
                    for value in &new.indexed {
                        Sql::bind(&mut list, value);
                    }
                });
                insert.build().execute($connection).await?;
            }
            Ok::<_, sqlx::Error>(true)
        }
    };
}

impl Backend for Database {
    fn load(&self, table: &'static str, selection: Selection) -> Pending<'_, Vec<StoredRow>> {
        Box::pin(self.run(Access::Read, async move |pool| {
            let mut rows: Vec<(i64, String)> = Vec::new();
            on_pool!(pool, |pool| {
                for mut select in selects(table, &selection) {
                    rows.extend(select.build_query_as::<(i64, String)>().fetch_all(&pool).await?);
                }
            });
            Ok(rows.into_iter().map(|(version, body)| StoredRow { version, body }).collect())
        }))
    }

    fn version(&self, table: &'static str, key: Value) -> Pending<'_, Option<i64>> {
        let start = format!("SELECT version FROM {table} WHERE id = ");
        Box::pin(self.run(Access::Read, async move |pool| {
            on_pool!(pool, |pool| statement(start, [&key], "", "").build_query_scalar().fetch_optional(&pool).await)
        }))
    }

    fn write(&self, writes: Vec<Writes>) -> Pending<'_, ()> {
        Box::pin(async move {
            let in_doubt = AtomicBool::new(false);
            let committed = self.run(Access::Write, async |pool| {
                on_pool!(pool, |pool| {
                    let mut transaction = pool.begin().await?;
                    for table in &writes {
                        if !apply!(table, &mut *transaction).await? {
                            return Ok(false);
                        }
                    }
                    in_doubt.store(true, Ordering::Relaxed);
                    transaction.commit().await?;
                    Ok(true)
                })
            });
            match committed.await {
                Ok(true) => Ok(()),
                Ok(false) => Err(StoreError::Conflict),
                // A database that is still there has said no. One that was lost may have said nothing.
                Err(StoreError::Database(cause)) if in_doubt.into_inner() && self.is_lost() => {
                    Err(StoreError::InDoubt(cause))
                }
                Err(error) => Err(error),
            }
        })
    }

    fn texts(&self, table: &'static str, column: &'static str) -> Pending<'_, Vec<String>> {
        let select = AssertSqlSafe(format!("SELECT DISTINCT {column} FROM {table}"));
        Box::pin(
            self.run(Access::Upkeep, async |pool| {
                on_pool!(pool, |pool| sqlx::query_scalar(select).fetch_all(&pool).await)
            }),
        )
    }

    fn clear_expired(&self, tables: Vec<&'static str>, now: DateTime<Utc>) -> Pending<'_, u64> {
        Box::pin(self.run(Access::Upkeep, async move |pool| {
            on_pool!(pool, |pool| {
                let mut transaction = pool.begin().await?;
                let mut bytes = 0;
                for table in tables {
                    let delete = AssertSqlSafe(format!("DELETE FROM {table} WHERE expires_at <= $1"));
                    sqlx::query(delete).bind(now.timestamp_millis()).execute(&mut *transaction).await?;
                    let sum = AssertSqlSafe(format!("SELECT CAST(COALESCE(SUM(bytes), 0) AS BIGINT) FROM {table}"));
                    bytes += sqlx::query_scalar::<_, i64>(sum).fetch_one(&mut *transaction).await?;
                }
                transaction.commit().await?;
                Ok(bytes.unsigned_abs())
            })
        }))
    }

    fn expiry_of_first(&self, table: &'static str, rows: u32) -> Pending<'_, Option<i64>> {
        let first =
            format!("SELECT expires_at FROM {table} WHERE expires_at IS NOT NULL ORDER BY expires_at LIMIT {rows}");
        let select = AssertSqlSafe(format!("SELECT MAX(expires_at) FROM ({first}) AS first"));
        Box::pin(
            self.run(Access::Read, async |pool| {
                on_pool!(pool, |pool| sqlx::query_scalar(select).fetch_one(&pool).await)
            }),
        )
    }
}
