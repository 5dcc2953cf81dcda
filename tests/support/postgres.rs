//! A PostgreSQL server of our own on loopback, from the `postgresql` package. Tests and benchmarks share this file.

#![allow(dead_code, reason = "each of its users needs a part")]

use std::os::unix::fs::{MetadataExt, chown};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;

/// A throwaway PostgreSQL server in a temporary folder. Dropping it stops the server.
pub struct Postgres {
    pub url: String,
    port: u16,
    /// PostgreSQL will not run as root, so root lends the folder to another user.
    user: Option<u32>,
    folder: tempfile::TempDir,
}

impl Postgres {
    pub fn start() -> Self {
        const NOBODY: u32 = 65_534;
        let folder = tempfile::tempdir().unwrap();
        let user = (folder.path().metadata().unwrap().uid() == 0).then_some(NOBODY);
        chown(folder.path(), user, user).unwrap();
        let port = std::net::TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let server = Self { url: format!("postgres://hyperhotel@127.0.0.1:{port}/postgres"), port, user, folder };
        assert!(
            server.run(
                "initdb",
                &["--username=hyperhotel", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync"]
            )
        );
        server.resume();
        server
    }

    pub fn resume(&self) {
        let options = format!("-p {} -c listen_addresses=127.0.0.1 -c unix_socket_directories=''", self.port);
        assert!(self.run("pg_ctl", &["start", "--wait", "--log=log", "-o", &options]));
    }

    /// Starts PgBouncer before it, with its defaults. Gives the process, and the URL that leads through it.
    pub fn start_pgbouncer(&self) -> (std::process::Child, String) {
        let port = std::net::TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let settings = format!(
            "[databases]\n* = host=127.0.0.1 port={}\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\n\
             unix_socket_dir =\nauth_type = trust\nauth_file = users.txt\npool_mode = session\n",
            self.port
        );
        std::fs::write(self.folder.path().join("pgbouncer.ini"), settings).unwrap();
        std::fs::write(self.folder.path().join("users.txt"), "\"hyperhotel\" \"\"\n").unwrap();
        let debian = PathBuf::from("/usr/sbin/pgbouncer");
        let mut command = Command::new(if debian.exists() { debian } else { "pgbouncer".into() });
        if let Some(user) = self.user {
            command.uid(user).gid(user);
        }
        let process = command.current_dir(self.folder.path()).args(["--quiet", "pgbouncer.ini"]).spawn();
        (process.expect("PgBouncer is installed"), format!("postgres://hyperhotel@127.0.0.1:{port}/postgres"))
    }

    pub fn crash(&self) {
        self.run("pg_ctl", &["stop", "--wait", "--mode=immediate"]);
    }

    pub fn pid(&self) -> u32 {
        let file = std::fs::read_to_string(self.folder.path().join("data/postmaster.pid")).unwrap();
        file.lines().next().unwrap().parse().unwrap()
    }

    /// The size of its tables' files.
    pub fn bytes(&self) -> u64 {
        let databases = std::fs::read_dir(self.folder.path().join("data/base")).unwrap().flatten();
        let files = databases.flat_map(|database| std::fs::read_dir(database.path()).unwrap().flatten());
        files.filter_map(|file| Some(file.metadata().ok()?.len())).sum()
    }

    fn run(&self, program: &str, arguments: &[&str]) -> bool {
        // Debian keeps these programs off the path.
        let versions = std::fs::read_dir("/usr/lib/postgresql").into_iter().flatten().flatten();
        let path = versions.map(|version| version.path().join("bin").join(program)).filter(|path| path.exists()).max();
        let mut command = Command::new(path.unwrap_or_else(|| PathBuf::from(program)));
        if let Some(user) = self.user {
            command.uid(user).gid(user);
        }
        let output = command.current_dir(self.folder.path()).env("PGDATA", "data").args(arguments).output();
        let output = output.unwrap_or_else(|error| panic!("{program} did not run; is PostgreSQL installed? {error}"));
        eprint!("{}", String::from_utf8_lossy(&output.stderr));
        output.status.success()
    }
}

impl Drop for Postgres {
    fn drop(&mut self) {
        self.crash();
    }
}
