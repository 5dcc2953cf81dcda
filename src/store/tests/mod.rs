//! One suite, run on SQLite and on PostgreSQL.

mod bank;
mod basics;
mod failures;
mod isolation;
mod model;
#[path = "../../../tests/support/postgres.rs"]
mod postgres;
mod spy;

use bank::Bank;

macro_rules! suite {
    ($($module:ident :: $test:ident,)*) => {
        mod on_sqlite {
            $(
                #[tokio::test(flavor = "multi_thread", worker_threads = 4)]
                async fn $test() {
                    let folder = tempfile::tempdir().unwrap();
                    super::$module::$test(super::Bank::found(crate::db::Location::Sqlite(folder.path().into())).await).await;
                }
            )*
        }

        mod on_postgres {
            $(
                #[tokio::test(flavor = "multi_thread", worker_threads = 4)]
                #[ignore = "needs PostgreSQL"]
                async fn $test() {
                    let server = super::postgres::Postgres::start();
                    super::$module::$test(super::Bank::found(crate::db::Location::Postgres(server.url.clone())).await).await;
                }
            )*
        }
    };
}

suite! {
    basics::a_transaction_reads_its_own_writes_and_rolls_them_back,
    basics::get_all_never_passes_off_the_part_in_memory_as_the_whole,
    basics::many_readers_share_one_load,
    basics::the_least_recently_used_leave_memory_and_not_the_database,
    basics::expired_records_are_hidden_and_then_cleared,
    basics::the_database_keeps_to_its_budget_and_partners_leave_together,
    basics::another_process_is_noticed_at_the_staleness_check,
    basics::a_table_without_a_loader_lives_in_memory_alone,
    isolation::a_lost_update_is_a_conflict,
    isolation::a_lost_update_between_processes_is_a_conflict,
    isolation::write_skew_and_phantoms_are_conflicts,
    isolation::a_reader_keeps_to_its_snapshot,
    isolation::a_commit_on_its_way_to_disk_is_unseen_and_holds_up_no_one_else,
    isolation::threads_that_move_money_never_see_the_total_change,
    failures::a_failure_at_any_step_leaves_memory_as_before,
    failures::a_refusal_in_the_second_table_undoes_the_first,
    failures::a_commit_in_doubt_is_settled_by_the_database,
    failures::a_commit_outlives_the_task_that_began_it,
    failures::a_kill_in_mid_commit_tears_nothing,
    failures::a_newer_database_is_refused_and_left_untouched,
    model::random_transactions_agree_with_a_plain_map,
}
