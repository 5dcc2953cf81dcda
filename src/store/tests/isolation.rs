//! Serializability: each anomaly that weaker levels allow is tried, and must fail.

use super::bank::*;
use crate::store::StoreError::{self, Conflict};
use std::sync::atomic::Ordering::SeqCst;

pub async fn a_lost_update_is_a_conflict(bank: Bank) {
    bank.open_accounts(1..2).await;
    let mut slow = bank.cache.begin();
    slow.update(&bank.current, &1, |account| account.balance += 5).await.unwrap();
    bank.save(1, 30).await.unwrap();
    assert_eq!(slow.commit().await, Err(Conflict));
    assert_eq!(bank.both(1).await, [Some(70), Some(30)]);
}

pub async fn a_lost_update_between_processes_is_a_conflict(bank: Bank) {
    bank.open_accounts(1..2).await;
    assert_eq!(bank.balance(&bank.current, 2).await, None);
    let other = bank.another(100).await;
    other.save(1, 30).await.unwrap();
    assert_eq!(bank.save(1, 5).await, Err(Conflict));
    bank.save(1, 5).await.unwrap();
    assert_eq!(bank.both(1).await, [Some(65), Some(35)]);

    other.put(&other.current, [account(2, 1)]).await;
    let mut opening = bank.cache.begin();
    opening.put(&bank.current, account(2, 2));
    assert_eq!(opening.commit().await, Err(Conflict));
}

pub async fn write_skew_and_phantoms_are_conflicts(bank: Bank) {
    bank.open_accounts(1..2).await;
    let mut a = bank.cache.begin();
    let mut b = bank.cache.begin();
    a.get(&bank.savings, &1).await.unwrap();
    b.get(&bank.current, &1).await.unwrap();
    a.put(&bank.current, account(1, 0));
    b.put(&bank.savings, account(1, -100));
    assert_eq!((a.commit().await, b.commit().await), (Ok(()), Err(Conflict)));

    for (balances, id) in [(500..=500, 2), (600..=700, 3)] {
        let mut sure_of_none = bank.cache.begin();
        assert_eq!(sure_of_none.get_all(&bank.current, &BY_BALANCE, balances.clone()).await, Ok(vec![]));
        sure_of_none.put(&bank.savings, account(9, 0));
        bank.put(&bank.current, [account(id, *balances.start())]).await;
        assert_eq!(sure_of_none.commit().await, Err(Conflict));
    }
}

pub async fn a_reader_keeps_to_its_snapshot(bank: Bank) {
    bank.open_accounts(1..2).await;
    // With no room in memory, every read goes to the database, which has only the newest state.
    for bank in [bank.another(100).await, bank.another(0).await] {
        let mut reader = bank.cache.begin();
        reader.get(&bank.current, &1).await.unwrap();
        bank.save(1, 30).await.unwrap();
        assert_eq!(reader.get(&bank.savings, &1).await, Err(Conflict));
        assert_eq!(reader.get_all(&bank.savings, &BY_BALANCE, 0..=100).await, Err(Conflict));
    }
}

pub async fn a_commit_on_its_way_to_disk_is_unseen_and_holds_up_no_one_else(bank: Bank) {
    bank.open_accounts(1..3).await;
    let bank = bank.another(100).await;
    let mut slow = bank.cache.begin();
    slow.put(&bank.current, account(1, 70));
    slow.remove(&bank.current, 2);
    slow.put(&bank.current, account(3, 1));
    bank.spy.pause.store(true, SeqCst);
    // The database has the commit by now, and memory has not. Whoever waited for it would wait for ever.
    let meanwhile = async {
        bank.spy.paused.notified().await;
        assert_eq!(bank.balance(&bank.current, 1).await, Some(100));
        assert_eq!(bank.all(&bank.current).await, [(1, 100), (2, 100)]);
        bank.put(&bank.savings, [account(1, 5)]).await;
        bank.spy.resume.notify_one();
    };
    assert_eq!(tokio::join!(slow.commit(), meanwhile).0, Ok(()));
    assert_eq!(bank.all(&bank.current).await, [(3, 1), (1, 70)]);
}

pub async fn threads_that_move_money_never_see_the_total_change(bank: Bank) {
    bank.open_accounts(0..12).await;
    let bank = bank.another(8).await;
    let mover = |seed, bank: Bank| async move {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut moved = 0;
        for _ in 0..60 {
            let id = rng.i64(0..12);
            let amount = rng.i64(1..9);
            let mut transaction = bank.cache.begin();
            // Half of the movers take the tables in the other order, which would deadlock ordinary locks.
            let mut legs = [(&bank.current, -amount), (&bank.savings, amount)];
            legs.rotate_left(seed as usize % 2);
            let attempt = async {
                for (table, change) in legs {
                    transaction.update(table, &id, |account| account.balance += change).await?;
                }
                transaction.commit().await
            };
            match attempt.await {
                Ok(()) => moved += amount,
                Err(error) => assert_eq!(error, Conflict),
            }
        }
        moved
    };
    let movers: Vec<_> = (0..4).map(|seed| tokio::spawn(mover(seed, bank.clone()))).collect();
    let audit = async |id: i64| -> Result<(), StoreError> {
        let mut transaction = bank.cache.begin();
        let current = transaction.get(&bank.current, &id).await?.unwrap().balance;
        assert_eq!(current + transaction.get(&bank.savings, &id).await?.unwrap().balance, 100);
        let mut total = 0;
        for table in [&bank.current, &bank.savings] {
            let all = transaction.get_all(table, &BY_OWNER, "ann".into()..="ann".into()).await?;
            total += all.iter().map(|account| account.balance).sum::<i64>();
        }
        assert_eq!(total, 1200);
        Ok(())
    };
    for id in (0..12).cycle().take_while(|_| !movers.iter().all(|mover| mover.is_finished())) {
        assert!(matches!(audit(id).await, Ok(()) | Err(Conflict)));
        tokio::task::yield_now().await;
    }
    let moved: i64 = futures_util::future::try_join_all(movers).await.unwrap().iter().sum();
    assert!(moved > 0);
    assert_eq!(bank.all(&bank.savings).await.iter().map(|(_, balance)| balance).sum::<i64>(), moved);
}
