//! Counts requests for Prometheus. All other metrics are read from the engine at each scrape.

use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::histogram::Histogram;
use std::time::Duration;

const SECONDS: [f64; 9] = [0.001, 0.005, 0.025, 0.1, 0.5, 1.0, 2.5, 5.0, 15.0];

/// How many requests each route has answered, and how long they took.
pub struct RequestMetrics {
    pub times: Family<[(&'static str, &'static str); 1], Histogram>,
    pub replies: Family<ReplyLabels, Counter>,
    is_on: bool,
}

/// The labels that replies are counted by. Neither holds text that a visitor chose.
#[derive(Clone, Debug, Hash, PartialEq, Eq, prometheus_client::encoding::EncodeLabelSet)]
pub struct ReplyLabels {
    route: &'static str,
    status: u16,
}

impl RequestMetrics {
    pub fn new(is_on: bool) -> Self {
        Self { times: Family::new_with_constructor(|| Histogram::new(SECONDS)), replies: Family::default(), is_on }
    }

    pub fn count(&self, route: &'static str, status: u16, took: Duration) {
        if self.is_on {
            self.replies.get_or_create(&ReplyLabels { route, status }).inc();
            self.times.get_or_create(&[("route", route)]).observe(took.as_secs_f64());
        }
    }
}
