//! The release binary as a process of its own. `BINARY` names another build to measure.

use super::market::{Market, SITES, WHOLE_SITES, day};
use serde_json::Value;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

pub struct Server {
    pub origin: String,
    pub process: Child,
    client: reqwest::Client,
}

/// The parameters of a stay that begins so many days after the first.
pub fn trip(city: &str, ahead: u64, nights: u64) -> String {
    format!("city={city}&check_in={}&check_out={}", day(ahead), day(ahead + nights))
}

impl Server {
    /// A server over all the sites. Its wrappers, data and log go in `folder`.
    pub fn start(market: &Market, folder: &Path, settings: &str, options: &[&str]) -> Self {
        Self::start_over(SITES.len(), market, folder, settings, options)
    }

    /// The same over the first few sites.
    pub fn start_over(sites: usize, market: &Market, folder: &Path, settings: &str, options: &[&str]) -> Self {
        std::fs::create_dir_all(folder.join("wrappers")).unwrap();
        for (nth, site) in SITES.into_iter().enumerate().take(sites) {
            std::fs::write(folder.join(format!("wrappers/{site}.toml")), market.wrapper(nth, settings)).unwrap();
        }
        let mut command = Command::new(std::env::var("BINARY").unwrap_or(env!("CARGO_BIN_EXE_hyperhotel").to_owned()));
        command
            .env_clear()
            .current_dir(folder)
            .stdout(Stdio::piped())
            .stderr(std::fs::File::create(folder.join("log")).unwrap());
        command.args("serve --listen 127.0.0.1:0 --wrappers wrappers --allow-private-sites --exchange-rates off --visitor-rate-limit off".split(' '));
        let mut process = command.args(options).spawn().unwrap();
        let mut greeting = String::new();
        BufReader::new(process.stdout.as_mut().unwrap()).read_line(&mut greeting).unwrap();
        let origin = greeting.split(' ').next_back().unwrap().trim_end_matches(['/', '\n']).to_owned();
        let client = reqwest::Client::builder().no_proxy().no_gzip().pool_idle_timeout(Duration::from_secs(60));
        Self { origin, process, client: client.build().unwrap() }
    }

    pub async fn get(&self, path: &str) -> reqwest::Response {
        self.client.get(format!("{}{path}", self.origin)).send().await.unwrap()
    }

    pub async fn post(&self, path: &str, body: &Value) -> reqwest::Response {
        self.client.post(format!("{}{path}", self.origin)).body(body.to_string()).send().await.unwrap()
    }

    /// Each site that lists everything must answer in full.
    pub async fn search(&self, parameters: &str) -> Value {
        let answer: Value =
            serde_json::from_slice(&self.get(&format!("/api/v1/search?{parameters}")).await.bytes().await.unwrap())
                .unwrap();
        let whole = answer["sites"].as_array().unwrap().iter().filter(|site| site["status"] == "ok").count();
        assert_eq!(whole, WHOLE_SITES, "{parameters}: {}", answer["sites"]);
        answer
    }

    /// Searches a stay of two nights, and the same on the three days before and after.
    pub async fn search_nearby_days(&self, city: &str, ahead: u64) {
        for day in ahead - 3..=ahead + 3 {
            self.search(&trip(city, day, 2)).await;
        }
    }

    pub fn megabytes(&self) -> f64 {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.process.id())).unwrap();
        let resident = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
        resident.trim().trim_end_matches(" kB").parse::<f64>().unwrap() * 1024.0 / 1e6
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        if let Ok(Some(status)) = self.process.try_wait() {
            eprintln!("The server had ended by itself: {status}");
        }
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
