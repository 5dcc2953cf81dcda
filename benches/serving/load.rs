//! wrk, and a Varnish to compare with.

use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

/// How long each load lasts.
pub const SECONDS: u32 = 4;

/// What wrk asks for, over 32 connections.
pub struct Load<'a> {
    pub url: &'a str,
    pub is_gzipped: bool,
    /// Whether each request gets filters that no earlier one had.
    pub has_new_filters: bool,
}

impl Load<'_> {
    /// Requests a second. Every reply must be a success.
    pub fn rate(&self) -> f64 {
        static RUNS: AtomicUsize = AtomicUsize::new(0);
        let mut wrk = Command::new("wrk");
        wrk.args(["--threads", "1", "--connections", "32", "--timeout", "20s", "--duration", &SECONDS.to_string()]);
        if self.is_gzipped {
            wrk.args(["--header", "Accept-Encoding: gzip"]);
        }
        if self.has_new_filters {
            wrk.args(["--script", concat!(env!("CARGO_MANIFEST_DIR"), "/benches/serving/new_filters.lua")]);
        }
        let run = RUNS.fetch_add(1, Ordering::Relaxed).to_string();
        let output = wrk.args([self.url, "--", &run]).output().expect("wrk is installed");
        let report = String::from_utf8(output.stdout).unwrap();
        assert!(!report.contains("Non-2xx") && !report.contains("Socket errors"), "{report}");
        let rate = report.lines().find_map(|line| line.strip_prefix("Requests/sec:")).expect("wrk gives a rate");
        rate.trim().parse().unwrap()
    }
}

/// A running Varnish.
pub struct Varnish {
    pub origin: String,
    process: Child,
    _folder: tempfile::TempDir,
}

impl Varnish {
    /// It keeps each reply for an hour, both plain and gzipped, so that it never has to unpack one.
    pub fn in_front_of(origin: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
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
