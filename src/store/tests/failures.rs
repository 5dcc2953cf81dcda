use super::bank::*;
use crate::db::{Database, Location};
use crate::model::Clock;
use crate::store::StoreError;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::sync::atomic::Ordering::SeqCst;

pub async fn a_failure_at_any_step_leaves_memory_as_before(bank: Bank) {
    bank.open_accounts(1..3).await;
    for step in 0.. {
        let bank = bank.another(100).await;
        bank.spy.fail_after(step);
        let attempt = async {
            let mut transaction = bank.cache.begin();
            transaction.update(&bank.current, &1, |account| account.balance = 1).await?;
            transaction.remove_all(&bank.savings, &BY_BALANCE, 0..=0).await?;
            transaction.put(&bank.current, account(3, 3));
            transaction.put(&bank.savings, account(3, 3));
            transaction.commit().await
        };
        if attempt.await.is_ok() {
            // A get, a get-all, the old states of two tables, and the write.
            assert_eq!((step, bank.spy.calls()), (5, 5));
            break;
        }
        assert_eq!(bank.all(&bank.current).await, [(1, 100), (2, 100)], "step {step}");
        assert_eq!(bank.all(&bank.savings).await, [(1, 0), (2, 0)], "step {step}");
        assert_eq!(bank.both(3).await, [None, None]);
    }
}

pub async fn a_refusal_in_the_second_table_undoes_the_first(bank: Bank) {
    bank.open_accounts(1..2).await;
    assert!(matches!(bank.save(1, 1_000_000).await, Err(StoreError::Database(_))));
    assert_eq!(bank.spy.database.outage(), Some("refusing writes"));
    let calls = bank.spy.calls();
    assert_eq!((bank.both(1).await, bank.spy.calls()), ([Some(100), Some(0)], calls));
    assert_eq!(bank.another(100).await.both(1).await, [Some(100), Some(0)]);
    bank.save(1, 1).await.unwrap();
    assert_eq!(bank.spy.database.outage(), None);
}

pub async fn a_commit_in_doubt_is_settled_by_the_database(bank: Bank) {
    bank.open_accounts(1..2).await;
    let with_thirty = async || pairs(bank.cache.begin().get_all(&bank.savings, &BY_BALANCE, 30..=30).await.unwrap());
    assert_eq!(with_thirty().await, []);
    bank.spy.lose_answer.store(true, SeqCst);
    assert!(matches!(bank.save(1, 30).await, Err(StoreError::InDoubt(_))));
    assert_eq!((with_thirty().await, bank.both(1).await), (vec![(1, 30)], [Some(70), Some(30)]));
}

pub async fn a_commit_outlives_the_task_that_began_it(bank: Bank) {
    bank.open_accounts(1..2).await;
    bank.spy.pause.store(true, SeqCst);
    tokio::select! {
        _ = bank.save(1, 30) => unreachable!(),
        () = bank.spy.paused.notified() => {}
    }
    bank.spy.resume.notify_one();
    // Evicting takes the tables' locks, and so waits for the commit.
    bank.cache.evict().await;
    assert_eq!(bank.both(1).await, [Some(70), Some(30)]);
}

const VICTIM: &str = "STORE_TEST_VICTIM";
const ROWS: i64 = 1200;

/// As a child process, it commits until it is killed. As a test of its own, it checks one such commit.
#[tokio::test]
async fn a_large_commit_is_written_in_batches() {
    let folder = tempfile::tempdir().unwrap();
    let bank = match std::env::var(VICTIM) {
        Ok(url) if url.starts_with("postgres:") => Bank::open(Location::Postgres(url), Clock::default(), 1 << 30).await,
        Ok(path) => Bank::open(Location::Sqlite(path.into()), Clock::default(), 1 << 30).await,
        Err(_) => Bank::found(Location::Sqlite(folder.path().into())).await,
    };
    let rounds = if std::env::var(VICTIM).is_ok() { 1000 } else { 1 };
    for round in 1..=rounds {
        let mut transaction = bank.cache.begin();
        for (table, id) in
            [&bank.current, &bank.savings].into_iter().flat_map(|table| (0..ROWS).map(move |id| (table, id)))
        {
            transaction.put(table, account(id, round));
        }
        let began = std::time::Instant::now();
        transaction.commit().await.unwrap();
        println!("\ncommitted {round} {}", began.elapsed().as_micros());
    }
    let other = bank.another(10_000).await;
    assert_eq!(other.all(&other.savings).await.len(), ROWS as usize);
}

pub async fn a_kill_in_mid_commit_tears_nothing(bank: Bank) {
    let location = match &bank.location {
        Location::Sqlite(path) => path.to_str().unwrap(),
        Location::Postgres(url) => url,
    };
    for tenths in [4, 6, 8, 10] {
        let mut victim = Command::new(std::env::current_exe().unwrap());
        victim.args(["a_large_commit_is_written_in_batches", "--nocapture"]).env(VICTIM, location);
        let mut victim = victim.stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(victim.stdout.take().unwrap()).lines().map(Result::unwrap);
        let micros: u64 = lines.find_map(|line| line.strip_prefix("committed 2 ")?.parse().ok()).unwrap();
        std::thread::sleep(std::time::Duration::from_micros(micros * tenths / 10));
        victim.kill().unwrap();
        victim.wait().unwrap();

        // PostgreSQL may still be finishing a commit that it was sent, so wait for its locks.
        bank.spy.database.execute("UPDATE current SET bytes = bytes").await.unwrap();
        let after = bank.another(10_000).await;
        let current = after.all(&after.current).await;
        let savings = after.all(&after.savings).await;
        assert_eq!((current.len(), &current), (ROWS as usize, &savings));
        assert!(current[0].1 >= 2 && current.iter().all(|(_, round)| *round == current[0].1));
    }
}

pub async fn a_newer_database_is_refused_and_left_untouched(bank: Bank) {
    let newer = "UPDATE _sqlx_migrations SET version = 9999 WHERE version = 1; DROP TABLE exchange_rates";
    bank.spy.database.execute(newer).await.unwrap();
    let error = Database::open(bank.location.clone()).await.err().unwrap();
    assert!(error.to_string().contains("made by a newer HyperHotel (format 9999"), "{error}");
    assert!(bank.spy.database.rates("any").await.is_err(), "the first migration ran again");
}

#[tokio::test]
async fn a_deleted_sqlite_file_is_made_anew() {
    let folder = tempfile::tempdir().unwrap();
    let database = Database::open(Location::Sqlite(folder.path().join("data"))).await.unwrap();
    std::fs::remove_dir_all(folder.path().join("data")).unwrap();
    database.reconnect_if_lost().await;
    assert_eq!((database.outage(), database.rates("any").await), (None, Ok(None)));
    assert!(folder.path().join("data/hyperhotel.db").exists());
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn memory_serves_while_postgresql_is_away_and_it_mends() {
    let server = super::postgres::Postgres::start();
    let bank = Bank::found(Location::Postgres(server.url.clone())).await;
    bank.open_accounts(1..2).await;
    server.crash();
    assert!(bank.save(1, 30).await.is_err());
    bank.spy.database.reconnect_if_lost().await;
    assert_eq!((bank.spy.database.outage(), bank.both(1).await), (Some("unreachable"), [Some(100), Some(0)]));
    server.resume();
    bank.spy.database.reconnect_if_lost().await;
    assert_eq!((bank.spy.database.outage(), bank.save(1, 30).await), (None, Ok(())));
}
