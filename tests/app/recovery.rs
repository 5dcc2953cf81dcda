//! A database's file after a clean stop, and the way back from a damaged one.

use crate::admin_client::{Admin, PASSWORD};
use crate::app::{Setup, run};
use crate::mock::{Mock, Reply, numbered};
use std::process::Stdio;

const DATABASE: &str = "hyperhotel-data/hyperhotel.db";

/// The files of a server that was given a site at /admin, searched, and told to stop.
async fn stopped_server(site: &Mock) -> Setup {
    let (mut app, admin) = Setup::new().with_admin().await;
    admin.save("one", &site.wrapper("")).await;
    app.search("").await;
    app.signal("TERM");
    assert!(app.exits_successfully());
    app.stop()
}

#[tokio::test]
async fn after_a_clean_stop_a_copy_of_the_file_alone_has_everything() {
    let site = Mock::always(Reply::hotels(numbered(0..3)));
    let old = stopped_server(&site).await;
    let new = Setup::new();
    std::fs::create_dir(new.path("hyperhotel-data")).unwrap();
    std::fs::copy(old.path(DATABASE), new.path(DATABASE)).unwrap();
    assert_eq!(new.run(&["database", "check"]).stdout, format!("{DATABASE} is sound.\n"));
    let app = new.serve();
    assert_eq!((app.search("").await.outcome("one"), site.requests().len()), (("ok", 3), 1));
    Admin::signed_in(&app, PASSWORD).await;
}

#[tokio::test]
async fn each_command_names_a_damaged_file_and_a_restore_sets_it_aside() {
    let site = Mock::always(Reply::hotels(numbered(0..3)));
    let setup = stopped_server(&site).await.file("cut.jsonl", "{\"hyperhotel_backup\":1}\n");
    assert!(setup.run(&["backup", "backup.gz"]).succeeded);
    // The whole file, and all but its first page or its first three.
    for sound_bytes in [0, 4096, 3 * 4096] {
        let mut damaged = std::fs::read(setup.path(DATABASE)).unwrap();
        damaged[sound_bytes..].fill(0x5a);
        std::fs::write(setup.path(DATABASE), &damaged).unwrap();
        let commands: [&[&str]; 4] = [
            &["database", "check"],
            &["serve", "--listen", "127.0.0.1:0"],
            &["backup", "x.jsonl"],
            &["restore", "backup.gz"],
        ];
        for command in commands {
            let refused = setup.run(command);
            let says_it = refused.stderr.contains(&format!("{DATABASE}: it is damaged"))
                && refused.stderr.contains("restore --replace");
            assert!(!refused.succeeded && says_it, "{sound_bytes}, {command:?}: {}", refused.stderr);
        }
        assert!(!setup.run(&["restore", "--replace", "cut.jsonl"]).succeeded);
        assert!(std::fs::read(setup.path(DATABASE)).unwrap() == damaged);

        let restored = setup.run(&["restore", "--replace", "backup.gz"]).stdout;
        let aside = restored.lines().next().unwrap().strip_prefix("The damaged database is now in ").unwrap();
        assert!(std::fs::read(setup.path(aside).join("hyperhotel.db")).unwrap() == damaged);
        assert!(setup.run(&["database", "check"]).succeeded);
    }
    assert_eq!(setup.serve().search("").await.outcome("one"), ("ok", 3));
}

#[tokio::test]
async fn a_backup_is_gzipped_by_its_name_and_goes_through_a_pipe() {
    let setup = stopped_server(&Mock::always(Reply::hotels(numbered(0..3)))).await;
    for _ in 0..2 {
        assert!(setup.run(&["backup", "x.gz"]).succeeded);
    }
    let unpacked =
        std::io::read_to_string(flate2::read::GzDecoder::new(std::fs::File::open(setup.path("x.gz")).unwrap()))
            .unwrap();
    assert!(setup.run(&["backup", "-"]).stdout == unpacked && !setup.path("-").exists());
    let mut restore = setup.command(&["restore", "-", "--data-dir", "new"]);
    assert!(run(restore.stdin(Stdio::from(std::fs::File::open(setup.path("x.gz")).unwrap()))).succeeded);
    assert_eq!(setup.run(&["backup", "-", "--data-dir", "new"]).stdout, unpacked);
}

#[test]
fn a_command_that_only_reads_makes_no_database() {
    let setup = Setup::new();
    for command in [&["hotels", "doubts"][..], &["database", "check"], &["watch", "list"], &["sources"]] {
        let output = setup.run(command);
        assert!(output.stderr.contains(&format!("is no database at {DATABASE}")), "{}", output.stderr);
        assert_eq!((output.succeeded, setup.path("hyperhotel-data").exists()), (command == ["sources"], false));
    }
}
