//! Seeded random transactions against a plain map, with evictions, expiry, failures and restarts.

use super::bank::*;
use crate::store::StoreError;
use crate::store::transaction::Transaction;
use fastrand::Rng;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

const OWNERS: [&str; 5] = ["Zoe", "ann", "ann marie", "bob", "émile"];

type Model = [BTreeMap<i64, Account>; 2];

pub async fn random_transactions_agree_with_a_plain_map(mut bank: Bank) {
    let mut model = Model::default();
    for seed in 0..6 {
        let rng = &mut Rng::with_seed(seed);
        bank = bank.another([0, 5, 1000][seed as usize % 3]).await;
        for round in 0..120 {
            match rng.u8(0..12) {
                0 => bank.cache.evict().await,
                1 => bank.cache.sweep().await.unwrap(),
                2 => bank.clock.advance(Duration::from_secs(rng.u64(0..2000))),
                _ => {}
            }
            for table in &mut model {
                table.retain(|_, account| account.closes.is_none_or(|at| at > bank.clock.now()));
            }
            let is_sabotaged = rng.u8(0..6) == 0;
            bank.spy.fail_after(if is_sabotaged { rng.usize(0..4) } else { usize::MAX });
            let mut draft = model.clone();
            match transact(&bank, &mut draft, rng).await {
                Ok(()) => model = draft,
                // The sweep may have taken an expired row that memory still had a version of.
                Err(StoreError::Conflict) => {}
                Err(error) => assert!(is_sabotaged, "seed {seed}, round {round}: {error}"),
            }
            bank.spy.fail_after(usize::MAX);
        }
        assert!(model[0].len() + model[1].len() > 3, "the run is too tame to show anything");
    }
}

async fn transact(bank: &Bank, model: &mut Model, rng: &mut Rng) -> Result<(), StoreError> {
    let mut transaction = bank.cache.begin();
    let mut saved = (transaction.savepoint(), model.clone());
    for _ in 0..rng.u8(1..10) {
        match rng.u8(0..10) {
            0 => saved = (transaction.savepoint(), model.clone()),
            1 => {
                transaction.rollback_to(&saved.0);
                *model = saved.1.clone();
            }
            _ => {
                let nth = rng.usize(0..2);
                operate(bank, &mut transaction, [&bank.current, &bank.savings][nth], &mut model[nth], rng).await?;
            }
        }
    }
    transaction.commit().await
}

async fn operate(
    bank: &Bank,
    transaction: &mut Transaction<'_>,
    table: &Accounts,
    model: &mut BTreeMap<i64, Account>,
    rng: &mut Rng,
) -> Result<(), StoreError> {
    let id = rng.i64(0..25);
    let balance = rng.i64(0..12);
    let owned = |accounts: Vec<Arc<Account>>| accounts.iter().map(|account| (**account).clone()).collect::<Vec<_>>();
    match rng.u8(0..12) {
        0..4 => {
            let closes = rng.bool().then(|| bank.clock.now() + Duration::from_secs(rng.u64(1..4000)));
            let account = Account { id, balance, owner: OWNERS[rng.usize(0..5)].into(), closes };
            model.insert(id, account.clone());
            transaction.put(table, account);
        }
        4 => {
            model.remove(&id);
            transaction.remove(table, id);
        }
        5 => {
            let was_there = transaction.update(table, &id, |account| account.balance = balance).await?;
            assert_eq!(was_there, model.get_mut(&id).map(|account| account.balance = balance).is_some());
        }
        6 | 7 => assert_eq!(transaction.get(table, &id).await?.as_deref(), model.get(&id)),
        8 => {
            let owners = OWNERS[rng.usize(0..5)].into()..=OWNERS[rng.usize(0..5)].into();
            let mut right: Vec<_> = model.values().filter(|account| owners.contains(&account.owner)).cloned().collect();
            right.sort_by_key(|account| account.owner.clone());
            assert_eq!(owned(transaction.get_all(table, &BY_OWNER, owners).await?), right);
        }
        kind => {
            let balances = balance..=balance + rng.i64(0..4);
            let mut right: Vec<_> =
                model.values().filter(|account| balances.contains(&account.balance)).cloned().collect();
            right.sort_by_key(|account| account.balance);
            if kind == 9 {
                model.retain(|_, account| !balances.contains(&account.balance));
                assert_eq!(owned(transaction.remove_all(table, &BY_BALANCE, balances).await?), right);
            } else {
                assert_eq!(owned(transaction.get_all(table, &BY_BALANCE, balances).await?), right);
            }
        }
    }
    Ok(())
}
