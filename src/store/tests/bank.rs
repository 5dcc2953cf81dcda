//! The records and tables that the suite uses.

use super::spy::Spy;
use crate::db::{Database, Location};
use crate::model::Clock;
use crate::store::*;
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use std::time::Duration;

pub const ACCOUNT_BYTES: usize = 1600;
pub const RECHECK: Duration = Duration::from_secs(3600);
pub const BY_BALANCE: Index<Account, i64> = Index { column: "balance", value: |account| account.balance };
pub const BY_OWNER: Index<Account, Arc<str>> = Index { column: "owner", value: |account| account.owner.clone() };

pub type Accounts = Arc<Table<Account>>;

/// The suite's record, which expires when it closes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Account {
    pub id: i64,
    pub owner: Arc<str>,
    pub balance: i64,
    pub closes: Option<DateTime<Utc>>,
}

impl Record for Account {
    type Key = i64;

    fn key(&self) -> i64 {
        self.id
    }

    fn heap_bytes(&self) -> usize {
        1000
    }

    fn expires_at(&self) -> Option<DateTime<Utc>> {
        self.closes
    }
}

pub fn account(id: i64, balance: i64) -> Account {
    Account { id, owner: "ann".into(), balance, closes: None }
}

/// One process's view of the database.
#[derive(Clone)]
pub struct Bank {
    pub location: Location,
    pub spy: Arc<Spy>,
    pub clock: Clock,
    pub cache: Arc<Cache>,
    pub current: Accounts,
    pub savings: Accounts,
}

impl Bank {
    pub async fn found(location: Location) -> Self {
        let bank = Self::open(location, Clock::stopped("2027-01-01T00:00:00Z"), 10_000_000).await;
        let bytewise = if matches!(bank.location, Location::Postgres(_)) { "COLLATE \"C\"" } else { "" };
        for table in ["current", "savings"] {
            let columns = "id BIGINT PRIMARY KEY, version BIGINT, expires_at BIGINT, bytes BIGINT, body TEXT";
            let sql = format!(
                "CREATE TABLE {table} ({columns}, owner TEXT {bytewise}, balance BIGINT CHECK (balance < 1000000))"
            );
            bank.spy.database.execute(&sql).await.unwrap();
        }
        bank
    }

    pub async fn open(location: Location, clock: Clock, budget: usize) -> Self {
        let spy = Arc::new(Spy::new(Database::open(location.clone()).await.unwrap()));
        let cache = Store::new(spy.clone(), clock.clone()).cache("bank");
        let table = |name| {
            let config = TableConfig::new(name, Evictor::with_budget(budget)).index(&BY_BALANCE).index(&BY_OWNER);
            cache.table(config.loader(Loader::json().recheck_after(RECHECK))).unwrap()
        };
        Self { current: table("current"), savings: table("savings"), location, spy, clock, cache }
    }

    /// Another process, with nothing in memory and room for about this many accounts a table.
    pub async fn another(&self, room: usize) -> Self {
        Self::open(self.location.clone(), self.clock.clone(), room * ACCOUNT_BYTES).await
    }

    pub async fn put(&self, table: &Accounts, accounts: impl IntoIterator<Item = Account>) {
        let mut transaction = self.cache.begin();
        for account in accounts {
            transaction.put(table, account);
        }
        transaction.commit().await.unwrap();
    }

    pub async fn balance(&self, table: &Accounts, id: i64) -> Option<i64> {
        let account = Cache::retry(|| async { self.cache.begin().get(table, &id).await }).await;
        account.unwrap().map(|account| account.balance)
    }

    pub async fn all(&self, table: &Accounts) -> Vec<(i64, i64)> {
        let all = Cache::retry(|| async { self.cache.begin().get_all(table, &BY_BALANCE, i64::MIN..=i64::MAX).await });
        pairs(all.await.unwrap())
    }

    /// Moves money from a current account to the savings account with the same id, or back.
    pub async fn save(&self, id: i64, amount: i64) -> Result<(), StoreError> {
        let mut transaction = self.cache.begin();
        transaction.update(&self.current, &id, |account| account.balance -= amount).await?;
        transaction.update(&self.savings, &id, |account| account.balance += amount).await?;
        transaction.commit().await
    }

    /// Gives each id 100 in its current account and 0 in savings.
    pub async fn open_accounts(&self, ids: std::ops::Range<i64>) {
        self.put(&self.current, ids.clone().map(|id| account(id, 100))).await;
        self.put(&self.savings, ids.map(|id| account(id, 0))).await;
    }

    pub async fn both(&self, id: i64) -> [Option<i64>; 2] {
        [self.balance(&self.current, id).await, self.balance(&self.savings, id).await]
    }
}

/// Ids and balances.
pub fn pairs(accounts: Vec<Arc<Account>>) -> Vec<(i64, i64)> {
    accounts.iter().map(|account| (account.id, account.balance)).collect()
}
