//! Single statements, whose values are all whole numbers or text.

use super::{Access, Database};
use crate::store::{StoreError, Value};
use sqlx::postgres::PgRow;
use sqlx::sqlite::SqliteRow;
use sqlx::{AssertSqlSafe, FromRow};

const BRIEF: std::time::Duration = std::time::Duration::from_secs(1);

/// Binds the values to a query of either database.
macro_rules! bound {
    ($query:expr, $values:expr) => {
        $values.iter().fold($query, |query, value| match value {
            Value::Int(number) => query.bind(*number),
            Value::Text(text) => query.bind(&**text),
        })
    };
}

/// A row type that can be decoded from either database.
pub(super) trait AnyRow: for<'r> FromRow<'r, SqliteRow> + for<'r> FromRow<'r, PgRow> + Send + Unpin {}

impl<T: for<'r> FromRow<'r, SqliteRow> + for<'r> FromRow<'r, PgRow> + Send + Unpin> AnyRow for T {}

impl Database {
    pub(super) async fn select<T: AnyRow>(&self, sql: &str, values: &[Value]) -> Result<Vec<T>, StoreError> {
        self.rows(Access::Read, sql, values).await
    }

    /// For a statement that a search waits for, and can do without.
    pub(super) async fn query_with_short_timeout<T: AnyRow>(
        &self,
        sql: &str,
        values: &[Value],
    ) -> Result<Vec<T>, StoreError> {
        let rows = tokio::time::timeout(BRIEF, self.rows(Access::Upkeep, sql, values)).await;
        rows.unwrap_or_else(|_| Err(StoreError::Database("it did not answer in time".to_owned())))
    }

    /// For a statement with a `RETURNING` clause.
    pub(super) async fn change_returning<T: AnyRow>(&self, sql: &str, values: &[Value]) -> Result<Vec<T>, StoreError> {
        self.rows(Access::Upkeep, sql, values).await
    }

    async fn rows<T: AnyRow>(&self, access: Access, sql: &str, values: &[Value]) -> Result<Vec<T>, StoreError> {
        let sql = AssertSqlSafe(sql.to_owned());
        self.run(access, async |pool| on_pool!(pool, |pool| bound!(sqlx::query_as(sql), values).fetch_all(&pool).await))
            .await
    }

    /// Returns how many rows it changed.
    pub(super) async fn change(&self, sql: &str, values: &[Value]) -> Result<u64, StoreError> {
        let sql = AssertSqlSafe(sql.to_owned());
        self.run(Access::Upkeep, async |pool| {
            on_pool!(pool, |pool| Ok(bound!(sqlx::query(sql), values).execute(&pool).await?.rows_affected()))
        })
        .await
    }
}
