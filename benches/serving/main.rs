//! The whole server's speed and size. Run with `cargo bench --bench serving`. It needs Linux, wrk and Varnish.
//! Beside four sites that list everything, there is always one that shows its top 25 and one that blocks us.
//! Words after `--` choose parts: `rates`, `mixed`, `stays`, `cold`, `growth`, `start`, `shared`.

mod database;
mod latency;
mod load;
#[path = "../../tests/support/postgres.rs"]
mod postgres;
#[path = "../support/mod.rs"]
mod support;
mod throughput;

use std::time::Duration;
use support::market::{Market, SiteBehaviour};

/// Sites that answer at once.
fn prompt_market() -> Market {
    Market::start(|_| SiteBehaviour::After(Duration::ZERO))
}

fn verdict(holds: bool) -> &'static str {
    if holds { "met" } else { "NOT MET" }
}

#[tokio::main]
async fn main() {
    let chosen: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for part in ["rates", "mixed", "stays", "cold", "growth", "start", "shared"] {
        if !chosen.is_empty() && !chosen.iter().any(|word| word == part) {
            continue;
        }
        println!("\n## {part}\n");
        match part {
            "rates" => throughput::rates().await,
            "mixed" => throughput::mixed().await,
            "stays" => throughput::stays().await,
            "cold" => latency::cold().await,
            "growth" => latency::growth().await,
            "start" => database::start().await,
            _ => database::shared().await,
        }
    }
}
