use super::bank::*;
use crate::store::{Evictor, Store, TableConfig};
use futures_util::future::join_all;
use std::sync::Arc;
use std::time::Duration;

pub async fn a_transaction_reads_its_own_writes_and_rolls_them_back(bank: Bank) {
    let table = &bank.current;
    bank.put(table, [account(1, 10), account(2, 20), account(3, 30)]).await;
    let mut transaction = bank.cache.begin();
    transaction.put(table, account(4, 15));
    let savepoint = transaction.savepoint();
    assert!(transaction.update(table, &4, |account| account.balance = 99).await.unwrap());
    assert!(!transaction.update(table, &5, |_| unreachable!()).await.unwrap());
    assert_eq!(transaction.remove_all(table, &BY_BALANCE, 10..=20).await.unwrap().len(), 2);
    assert_eq!(pairs(transaction.get_all(table, &BY_BALANCE, 0..=100).await.unwrap()), [(3, 30), (4, 99)]);
    assert_eq!(bank.all(table).await, [(1, 10), (2, 20), (3, 30)]);

    transaction.rollback_to(&savepoint);
    assert_eq!(pairs(transaction.get_all(table, &BY_BALANCE, 11..=100).await.unwrap()), [(4, 15), (2, 20), (3, 30)]);
    transaction.rollback();
    assert_eq!(transaction.get(table, &4).await, Ok(None));
    transaction.commit().await.unwrap();
    let other = bank.another(100).await;
    assert_eq!(other.all(&other.current).await, [(1, 10), (2, 20), (3, 30)]);
}

pub async fn get_all_never_passes_off_the_part_in_memory_as_the_whole(bank: Bank) {
    bank.put(&bank.current, (0..1200).map(|id| account(id, id % 100))).await;
    let bank = bank.another(200).await;
    let count = async |balances| bank.cache.begin().get_all(&bank.current, &BY_BALANCE, balances).await.unwrap().len();
    bank.balance(&bank.current, 5).await;
    assert_eq!(count(5..=9).await, 60);
    let calls = bank.spy.calls();
    assert_eq!((count(6..=8).await, bank.spy.calls()), (36, calls));
    assert_eq!(count(0..=99).await, 1200);
    bank.cache.evict().await;
    assert_eq!(count(0..=99).await, 1200);
}

pub async fn many_readers_share_one_load(bank: Bank) {
    bank.put(&bank.current, [account(1, 10)]).await;
    let bank = bank.another(100).await;
    assert_eq!(join_all((0..20).map(|_| bank.balance(&bank.current, 1))).await, [Some(10); 20]);
    assert_eq!(join_all((0..20).map(|_| bank.balance(&bank.current, 2))).await, [None; 20]);
    assert_eq!(join_all((0..20).map(|_| bank.all(&bank.current))).await[19], [(1, 10)]);
    assert_eq!(bank.spy.calls(), 3);
}

pub async fn the_least_recently_used_leave_memory_and_not_the_database(bank: Bank) {
    let bank = bank.another(64).await;
    bank.put(&bank.current, [account(0, 7)]).await;
    for batch in 0..40 {
        bank.put(&bank.current, (1..=5).map(|nth| account(batch * 5 + nth, 7))).await;
        let calls = bank.spy.calls();
        assert_eq!((bank.balance(&bank.current, 0).await, bank.spy.calls()), (Some(7), calls));
        assert!(bank.current.bytes() <= 64 * ACCOUNT_BYTES);
    }
    let calls = bank.spy.calls();
    assert_eq!((bank.balance(&bank.current, 200).await, bank.spy.calls()), (Some(7), calls));
    assert_eq!((bank.balance(&bank.current, 1).await, bank.spy.calls()), (Some(7), calls + 1));
}

fn closing(bank: &Bank, id: i64, seconds: u64) -> Account {
    Account { closes: Some(bank.clock.now() + Duration::from_secs(seconds)), ..account(id, id) }
}

pub async fn expired_records_are_hidden_and_then_cleared(bank: Bank) {
    bank.put(&bank.current, [closing(&bank, 1, 60), closing(&bank, 2, 61)]).await;
    let bytes = bank.current.bytes();
    bank.clock.advance(Duration::from_secs(60));
    assert_eq!(bank.balance(&bank.current, 1).await, None);
    bank.cache.evict().await;
    assert_eq!(bank.current.bytes(), bytes / 2);
    assert_eq!(bank.all(&bank.current).await, [(2, 2)]);

    bank.cache.sweep().await.unwrap();
    let earlier =
        Bank::open(bank.location.clone(), crate::model::Clock::stopped("2026-01-01T00:00:00Z"), 100_000).await;
    assert_eq!(earlier.all(&earlier.current).await, [(2, 2)]);
}

pub async fn the_database_keeps_to_its_budget_and_partners_leave_together(bank: Bank) {
    for table in [&bank.current, &bank.savings] {
        bank.put(table, (100..200).map(|id| closing(&bank, id, id as u64))).await;
    }
    let row = serde_json::to_string(&closing(&bank, 100, 100)).unwrap().len() as u64;
    bank.cache.limit_database_to(2 * 60 * row);
    bank.cache.sweep().await.unwrap();
    for bank in [bank.another(1000).await, bank] {
        let left = bank.all(&bank.current).await;
        assert_eq!((left.len(), left.last()), (52, Some(&(199, 199))));
        assert_eq!(bank.all(&bank.savings).await, left);
    }
}

pub async fn another_process_is_noticed_at_the_staleness_check(bank: Bank) {
    bank.open_accounts(1..3).await;
    assert_eq!(bank.all(&bank.savings).await, [(1, 0), (2, 0)]);
    bank.another(100).await.save(1, 30).await.unwrap();
    assert_eq!(bank.both(1).await, [Some(100), Some(0)]);

    bank.clock.advance(RECHECK);
    let calls = bank.spy.calls();
    assert_eq!((bank.balance(&bank.current, 2).await, bank.spy.calls()), (Some(100), calls + 1));
    assert_eq!(bank.balance(&bank.current, 1).await, Some(70));
    assert_eq!(bank.all(&bank.savings).await, [(2, 0), (1, 30)]);

    bank.clock.advance(RECHECK);
    bank.spy.fail_after(0);
    assert_eq!(bank.balance(&bank.current, 1).await, Some(70));
    bank.spy.fail_after(0);
    assert_eq!(bank.all(&bank.savings).await, [(2, 0), (1, 30)]);
}

pub async fn a_table_without_a_loader_lives_in_memory_alone(bank: Bank) {
    let store = Store::new(bank.spy.clone(), bank.clock.clone());
    let config = || TableConfig::new("notes", Evictor::with_budget(100_000)).index(&BY_BALANCE);
    let cache = store.cache("scratch");
    let table = store.cache("scratch").table(config()).unwrap();
    assert!(Arc::ptr_eq(&table, &cache.table(config()).unwrap()));
    assert!(store.cache("other").begin().get(&table, &1).await.is_err());

    let bank = Bank { cache, ..bank };
    bank.put(&table, [account(1, 10)]).await;
    assert_eq!((bank.all(&table).await, bank.balance(&table, 2).await, bank.spy.calls()), (vec![(1, 10)], None, 0));
}
