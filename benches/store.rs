//! Sandmann's two benchmarks, and the store's growth to 500,000 rows. Run with `cargo bench --bench store`.
//! It needs PostgreSQL's programs, and Linux for resident memory.

#[path = "../tests/support/postgres.rs"]
mod postgres;

use hyperhotel::internals::{
    Cache, Clock, Database, Evictor, Index, Loader, Location, Record, Store, Table, TableConfig,
};
use serde::{Deserialize, Serialize};
use std::hint::black_box;
use std::sync::Arc;
use std::time::{Duration, Instant};
use tokio::runtime::Runtime;

const ROWS: i64 = 50_000;
const MANY_ROWS: i64 = 500_000;
const ROWS_PER_CITY: i64 = 100;
const SMALL_BUDGET: usize = 64_000_000;
const LARGE_BUDGET: usize = 1 << 30;
const BY_CITY: Index<Room, i64> = Index { column: "city", value: |room| room.city };
const BY_PRICE: Index<Room, i64> = Index { column: "price", value: |room| room.price };

/// The benchmark's record.
#[derive(Clone, Serialize, Deserialize)]
struct Room {
    id: i64,
    city: i64,
    price: i64,
    name: String,
}

impl Record for Room {
    type Key = i64;

    fn key(&self) -> i64 {
        self.id
    }

    fn heap_bytes(&self) -> usize {
        self.name.capacity() + 16
    }
}

fn room(id: i64) -> Room {
    Room {
        id,
        city: id / ROWS_PER_CITY,
        price: id * 7919 % 10_000,
        name: format!("Double room with a view, number {id}"),
    }
}

/// A table of rooms, and its cache.
#[derive(Clone)]
struct Rooms {
    cache: Arc<Cache>,
    table: Arc<Table<Room>>,
}

impl Rooms {
    /// A store with nothing in memory.
    fn over(database: &Arc<Database>, budget: usize) -> Self {
        let cache = Store::new(database.clone(), Clock::default()).cache("bench");
        let config = TableConfig::new("rooms", Evictor::with_budget(budget)).loader(Loader::json());
        Self { table: cache.table(config.index(&BY_CITY).index(&BY_PRICE)).unwrap(), cache }
    }

    async fn fill(location: Location, rows: i64, budget: usize) -> (Arc<Database>, Self) {
        let database = Arc::new(Database::open(location).await.unwrap());
        let schema = "CREATE TABLE rooms (id BIGINT PRIMARY KEY, version BIGINT, expires_at BIGINT, bytes BIGINT, \
                      body TEXT, city BIGINT, price BIGINT); CREATE INDEX c ON rooms (city); CREATE INDEX p ON rooms (price)";
        database.execute(schema).await.unwrap();
        let rooms = Self::over(&database, budget);
        for first in (0..rows).step_by(5000) {
            let mut transaction = rooms.cache.begin();
            for id in first..first + 5000 {
                transaction.put(&rooms.table, room(id));
            }
            transaction.commit().await.unwrap();
        }
        database.execute("ANALYZE").await.unwrap();
        (database, rooms)
    }

    async fn read(&self, id: i64) {
        let mut transaction = self.cache.begin();
        assert_eq!(transaction.get(&self.table, &id).await.unwrap().unwrap().id, id);
        transaction.commit().await.unwrap();
    }

    async fn in_city(&self, city: i64) {
        let rooms = self.cache.begin().get_all(&self.table, &BY_CITY, city..=city).await.unwrap();
        assert_eq!(rooms.len() as i64, ROWS_PER_CITY);
    }

    async fn reprice(&self, id: i64) {
        let mut transaction = self.cache.begin();
        transaction.update(&self.table, &id, |room| room.price = (room.price + 1) % 10_000).await.unwrap();
        transaction.commit().await.unwrap();
    }
}

/// Operations a second on random numbers below `limit`: the median of five runs of 0.3 seconds.
async fn rate(limit: i64, operation: impl AsyncFn(i64)) -> f64 {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut rates = Vec::new();
    for _ in 0..5 {
        let began = Instant::now();
        let mut done = 0;
        while began.elapsed() < Duration::from_millis(300) {
            for _ in 0..200 {
                operation(rng.i64(0..limit)).await;
            }
            done += 200;
        }
        rates.push(f64::from(done) / began.elapsed().as_secs_f64());
    }
    rates.sort_by(f64::total_cmp);
    rates[2]
}

fn single_thread() -> Runtime {
    tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap()
}

fn on_two_threads(operation: impl AsyncFn(i64) + Sync) -> f64 {
    let run = || single_thread().block_on(rate(ROWS, &operation));
    std::thread::scope(|scope| [scope.spawn(run), scope.spawn(run)].map(|thread| thread.join().unwrap()).iter().sum())
}

/// Reads by key and by index straight from a database, on one connection with prepared statements.
macro_rules! direct_rates {
    ($connection:ty, $url:expr) => {{
        let connection = tokio::sync::Mutex::new(<$connection as sqlx::Connection>::connect($url).await.unwrap());
        let read = async |sql: &'static str, value: i64| {
            let bodies: Vec<String> =
                sqlx::query_scalar(sql).bind(value).fetch_all(&mut *connection.lock().await).await.unwrap();
            black_box(bodies.iter().map(|body| serde_json::from_str(body).unwrap()).collect::<Vec<Room>>());
        };
        let by_key = rate(ROWS, async |id| read("SELECT body FROM rooms WHERE id = $1", id).await).await;
        (
            by_key,
            rate(ROWS / ROWS_PER_CITY, async |city| read("SELECT body FROM rooms WHERE city = $1", city).await).await,
        )
    }};
}

fn verdict(met: bool) -> &'static str {
    if met { "met" } else { "MISSED" }
}

/// The mean time of each of five attempts at one set of queries, over twenty cold starts.
async fn repeated_queries(database: &Arc<Database>) -> [f64; 5] {
    let mut milliseconds = [0.0; 5];
    for round in 0..20 {
        let rooms = Rooms::over(database, LARGE_BUDGET);
        for attempt in &mut milliseconds {
            let mut rng = fastrand::Rng::with_seed(round);
            let began = Instant::now();
            for _ in 0..20 {
                rooms.read(rng.i64(0..ROWS)).await;
                rooms.in_city(rng.i64(0..ROWS / ROWS_PER_CITY)).await;
                let low = rng.i64(0..9990);
                black_box(rooms.cache.begin().get_all(&rooms.table, &BY_PRICE, low..=low + 9).await.unwrap());
            }
            *attempt += began.elapsed().as_secs_f64() * 1000.0 / 20.0;
        }
    }
    milliseconds
}

fn resident_bytes(field: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix(field)).unwrap();
    line.trim().trim_end_matches(" kB").parse::<f64>().unwrap() * 1024.0
}

/// Runs first, so that the process's peak is this table's and no earlier benchmark's.
async fn memory(folder: &std::path::Path) -> Arc<Database> {
    let (database, rooms) = Rooms::fill(Location::Sqlite(folder.into()), MANY_ROWS, SMALL_BUDGET).await;
    for city in 0..MANY_ROWS / ROWS_PER_CITY {
        rooms.in_city(city).await;
    }
    let share = resident_bytes("VmHWM:") / SMALL_BUDGET as f64;
    println!(
        "Peak resident memory, 500,000 rows through a 64 MB budget: {share:.2} of the budget (at most 1.5: {})\n",
        verdict(share <= 1.5)
    );
    database
}

async fn run() {
    let large_folder = tempfile::tempdir().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let large = memory(large_folder.path()).await;
    let server = postgres::Postgres::start();
    let (on_postgres, rooms) = Rooms::fill(Location::Postgres(server.url.clone()), ROWS, LARGE_BUDGET).await;
    let (on_sqlite, sqlite_rooms) = Rooms::fill(Location::Sqlite(folder.path().into()), ROWS, LARGE_BUDGET).await;
    let moka = moka::sync::Cache::new(2 * ROWS as u64);
    for id in 0..ROWS {
        moka.insert(id, Arc::new(room(id)));
    }
    let read_moka = async |id| assert_eq!(moka.get(&id).unwrap().id, id);
    let mixed = async |rooms: &Rooms| {
        rate(ROWS, async |id| if id % 20 == 0 { rooms.reprice(id).await } else { rooms.read(id).await }).await
    };

    let (postgres, postgres_index) = direct_rates!(sqlx::PgConnection, &server.url);
    let (sqlite, sqlite_index) =
        direct_rates!(sqlx::SqliteConnection, folder.path().join("hyperhotel.db").to_str().unwrap());
    let store = rate(ROWS, async |id| rooms.read(id).await).await;
    let by_moka = rate(ROWS, read_moka).await;
    let rows = [
        ("Read by key: PostgreSQL", postgres, postgres),
        ("Read by key: SQLite", sqlite, postgres),
        ("Read by key: moka", by_moka, postgres),
        ("Read by key: the store", store, postgres),
        ("Two threads: moka", on_two_threads(read_moka), postgres),
        ("Two threads: the store", on_two_threads(async |id| rooms.read(id).await), postgres),
        ("5% writes: the store over PostgreSQL", mixed(&rooms).await, postgres),
        ("5% writes: the store over SQLite", mixed(&sqlite_rooms).await, postgres),
        ("100 rows by index: PostgreSQL", postgres_index, postgres_index),
        ("100 rows by index: SQLite", sqlite_index, postgres_index),
        (
            "100 rows by index: the store",
            rate(ROWS / ROWS_PER_CITY, async |city| rooms.in_city(city).await).await,
            postgres_index,
        ),
    ];
    println!("| Transaction | A second | Times PostgreSQL's reads |\n| --- | ---: | ---: |");
    for (name, rate, base) in &rows {
        println!("| {name} | {rate:.0} | {:.1} |", rate / base);
    }
    println!(
        "\nAt least 165 times PostgreSQL: {}. No slower than moka: {}.\n",
        verdict(store >= 165.0 * postgres),
        verdict(store >= by_moka)
    );

    println!(
        "| Over | Attempt 1, ms | 2 | 3 | 4 | 5 | Second is faster by |\n| --- | ---: | ---: | ---: | ---: | ---: | --- |"
    );
    for (name, database) in [("PostgreSQL", &on_postgres), ("SQLite", &on_sqlite)] {
        let times = repeated_queries(database).await;
        let cells = times.map(|time| format!("{time:.2}")).join(" | ");
        let saved = 100.0 * (1.0 - times[1] / times[0]);
        println!("| {name} | {cells} | {saved:.1}% (97%: {}) |", verdict(saved >= 97.0));
    }

    let mut times = Vec::new();
    for rows in [ROWS, MANY_ROWS] {
        let rooms = Rooms::over(&large, LARGE_BUDGET);
        for city in 0..rows / ROWS_PER_CITY {
            rooms.in_city(city).await;
        }
        times.push(1e9 / rate(rows, async |id| rooms.read(id).await).await);
    }
    let growth = times[1] / times[0];
    println!(
        "\nA read: {:.0} ns at 50,000 rows, {:.0} ns at 500,000: {growth:.2} times (at most 3: {})",
        times[0],
        times[1],
        verdict(growth <= 3.0)
    );
}

fn main() {
    single_thread().block_on(run());
}
