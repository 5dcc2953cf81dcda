//! wrk, and a Varnish to compare with.

use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

/// How long each load lasts.
pub const SECONDS: u32 = 4;

/// Requests a second, with 32 connections. Every reply must be a success.
pub fn rate(url: &str, is_gzipped: bool, has_new_filters: bool) -> f64 {
    static RUNS: AtomicUsize = AtomicUsize::new(0);
    let mut wrk = Command::new("wrk");
    wrk.args(["--threads", "1", "--connections", "32", "--timeout", "20s", "--duration", &SECONDS.to_string()]);
    wrk.args(is_gzipped.then_some(["--header", "Accept-Encoding: gzip"]).into_iter().flatten());
    wrk.args(
        has_new_filters
            .then_some(["--script", concat!(env!("CARGO_MANIFEST_DIR"), "/benches/serving/new_filters.lua")])
            .into_iter()
            .flatten(),
    );
    let output =
        wrk.args([url, "--", &RUNS.fetch_add(1, Ordering::Relaxed).to_string()]).output().expect("wrk is installed");
    let report = String::from_utf8(output.stdout).unwrap();
    assert!(!report.contains("Non-2xx") && !report.contains("Socket errors"), "{report}");
    report
        .lines()
        .find_map(|line| line.strip_prefix("Requests/sec:"))
        .expect("wrk gives a rate")
        .trim()
        .parse()
        .unwrap()
}

pub struct Varnish {
    pub origin: String,
    process: Child,
    _folder: tempfile::TempDir,
}

impl Varnish {
    /// It keeps each reply for an hour, both plain and gzipped, so that it never has to unpack one.
    pub fn in_front_of(origin: &str) -> Self {
        let (folder, address) =
            (tempfile::tempdir().unwrap(), TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap());
        let program =
            if std::path::Path::new("/usr/sbin/varnishd").exists() { "/usr/sbin/varnishd" } else { "varnishd" };
        let mut command = Command::new(program);
        command.args([
            "-j",
            "none",
            "-F",
            "-T",
            "none",
            "-t",
            "3600",
            "-s",
            "malloc,256m",
            "-p",
            "http_gzip_support=off",
        ]);
        command.args(["-a", &address.to_string(), "-b", origin.trim_start_matches("http://"), "-n"]).arg(folder.path());
        let process = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().expect("Varnish is installed");
        let varnish = Self { origin: format!("http://{address}"), process, _folder: folder };
        let is_up = |_| {
            std::thread::sleep(Duration::from_millis(200));
            TcpStream::connect(address).is_ok()
        };
        assert!((0..100).any(is_up), "Varnish did not start");
        varnish
    }
}

impl Drop for Varnish {
    /// Its child ends with it.
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
