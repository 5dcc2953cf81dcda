//! Lays out the admin's charts. Each is 100 high.

use super::layout::time;
use crate::cache::CoveredRange;
use crate::sites::SiteCounts;
use chrono::NaiveDate;
use std::time::Duration;

/// Stacked bars over time, one unit wide each.
pub struct Bars {
    pub title: &'static str,
    /// The value at the top edge.
    pub top: String,
    pub width: usize,
    /// Each one's class and name, from the bottom up.
    pub series: &'static [(&'static str, &'static str)],
    pub blocks: Vec<Block>,
}

/// One rectangle of a chart, with the words that describe it.
pub struct Block {
    pub class: &'static str,
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
    pub description: String,
}

impl Bars {
    fn new(
        title: &'static str,
        series: &'static [(&'static str, &'static str)],
        periods: &[SiteCounts],
        values: impl Fn(&SiteCounts) -> Vec<u64>,
        format_value: impl Fn(u64) -> String,
    ) -> Self {
        let columns: Vec<_> = periods.iter().map(values).collect();
        let top = columns.iter().map(|column| column.iter().sum()).max().unwrap_or(0_u64);
        let mut blocks = Vec::new();
        for (nth, column) in columns.iter().enumerate() {
            let mut y = 100.0;
            for (value, (class, name)) in column.iter().zip(series).filter(|(value, _)| **value > 0) {
                let height = *value as f64 * 100.0 / top as f64;
                y -= height;
                blocks.push(Block {
                    class,
                    x: nth as f64 + 0.1,
                    y,
                    width: 0.8,
                    height,
                    description: format!("{name}: {}", format_value(*value)),
                });
            }
        }
        Self { title, top: format_value(top), width: periods.len(), series, blocks }
    }

    pub fn of(periods: &[SiteCounts]) -> [Self; 4] {
        let number = |value: u64| value.to_string();
        let mean = |counts: &SiteCounts| vec![counts.mean_time().unwrap_or_default().as_millis() as u64];
        let outcomes = |counts: &SiteCounts| vec![counts.hits, counts.partials, counts.misses];
        let requests = |counts: &SiteCounts| vec![counts.requests, counts.saved().max(0).unsigned_abs()];
        let lists = |counts: &SiteCounts| vec![counts.lists() - counts.failures(), counts.failures()];
        [
            Self::new(
                "The cache, for each site in each search",
                &[("good", "Hit"), ("warn", "Partial"), ("neutral", "Miss")],
                periods,
                outcomes,
                number,
            ),
            Self::new("Requests to sites", &[("neutral", "Made"), ("good", "Saved")], periods, requests, number),
            Self::new("Lists fetched", &[("neutral", "Read"), ("bad", "Failed")], periods, lists, number),
            Self::new("Time to fetch a list", &[("neutral", "Mean")], periods, mean, |millis| {
                time(Duration::from_millis(millis))
            }),
        ]
    }
}

/// A chart of one site's cached lists, with dates across and the price a night upwards. It is 100 wide.
pub struct CoverageChart {
    pub first: NaiveDate,
    pub last: NaiveDate,
    /// The highest bound that any list has, and its height. A list with none reaches the top edge.
    pub highest: Option<i64>,
    pub blocks: Vec<Block>,
}

impl CoverageChart {
    /// All sites share `dates`, so that their charts line up.
    pub fn new(
        ranges: &[&CoveredRange],
        (first, last): (NaiveDate, NaiveDate),
        ago: impl Fn(&CoveredRange) -> String,
    ) -> Self {
        let highest =
            ranges.iter().flat_map(|range| [range.high, Some(range.low)]).flatten().max().filter(|price| *price > 0);
        let x = |date: NaiveDate| (date - first).num_days() as f64 * 100.0 / (last - first).num_days() as f64;
        let y =
            |price: Option<i64>| price.map_or(0.0, |price| 100.0 - price as f64 * 75.0 / highest.unwrap_or(1) as f64);
        let block = |range: &&CoveredRange| {
            let check_in = range.stay.check_in();
            let check_out = range.stay.check_out();
            let prices = match (range.low, range.high) {
                (0, None) => "any price".to_owned(),
                (low, None) => format!("from {low} a night"),
                (low, Some(high)) => format!("{low} to {high} a night"),
            };
            let (class, kind) = match (range.is_fresh, range.is_narrow) {
                (false, _) => ("off", "expired"),
                (true, true) => ("warn", "some hotels"),
                (true, false) => ("good", "every hotel"),
            };
            let description = format!("{check_in} to {check_out}, {prices}, {kind}, fetched {}", ago(range));
            let height = (y(Some(range.low)) - y(range.high)).max(1.0);
            Block { class, x: x(check_in), y: y(range.high), width: x(check_out) - x(check_in), height, description }
        };
        Self { first, last, highest, blocks: ranges.iter().map(block).collect() }
    }
}
