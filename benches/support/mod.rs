//! The whole binary, over invented sites on loopback whose every offer can be worked out.

#![allow(dead_code, reason = "each benchmark uses a part")]

pub mod market;
pub mod server;

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The CPU time of a process and of its children, living and dead.
pub fn cpu_seconds(pid: u32) -> f64 {
    const TICKS_A_SECOND: f64 = 100.0;
    let ticks = |entry: std::fs::DirEntry| {
        let stat = std::fs::read_to_string(entry.path().join("stat")).ok()?;
        let fields: Vec<_> = stat.rsplit_once(") ")?.1.split(' ').collect();
        let is_ours = entry.file_name() == *pid.to_string() || fields[1] == pid.to_string();
        is_ours.then(|| fields[11..15].iter().map(|ticks| ticks.parse::<f64>().unwrap()).sum::<f64>())
    };
    std::fs::read_dir("/proc").unwrap().flatten().filter_map(ticks).sum::<f64>() / TICKS_A_SECOND
}
