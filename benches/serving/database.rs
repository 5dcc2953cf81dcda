//! What the database costs: at a start with a full one, and when two servers share PostgreSQL.

use crate::postgres::Postgres;
use crate::support::cpu_seconds;
use crate::support::server::{Server, trip};
use crate::{prompt_market, verdict};
use std::time::{Duration, Instant};
use tokio::time::sleep;

/// Long enough for a server's background work to have run and ended.
const SETTLING: Duration = Duration::from_secs(7);
const SHARED_SEARCHES: u64 = 300;

/// The time and memory that a start takes, with an almost empty database and with a large one.
pub async fn start() {
    let market = prompt_market();
    let folder = tempfile::tempdir().unwrap();
    let start_server = || Server::start(&market, folder.path(), "ttl = '1d'", &[]);
    for stays in [1, 2000] {
        let server = start_server();
        for nth in 0..stays {
            server.search(&trip("Lisbon", nth % 600, 1 + nth / 600)).await;
        }
        sleep(Duration::from_secs(2)).await;
        drop(server);

        let server = start_server();
        sleep(SETTLING).await;
        let idle = server.megabytes();
        drop(server);

        let requests_before = market.requests();
        let began = Instant::now();
        let server = start_server();
        server.search(&trip("Lisbon", 0, 1)).await;
        let ready = began.elapsed().as_secs_f64();
        assert_eq!(market.requests(), requests_before + 1, "only the site that blocks us is asked again");
        sleep(SETTLING).await;

        let file = std::fs::metadata(folder.path().join("hyperhotel-data/hyperhotel.db")).unwrap();
        println!("With {} lists in {:.0} MB:", 5 * stays, file.len() as f64 / 1e6);
        println!("A cached search is answered {ready:.2} s after the start ({}).", verdict(ready <= 1.0));
        println!(
            "It idles at {idle:.0} MB ({}), or {:.0} after that search.",
            verdict(idle < 60.0),
            server.megabytes()
        );
    }
}

/// What one cold search, and its first use on another server, cost the servers and PostgreSQL.
pub async fn shared() {
    let market = prompt_market();
    let database = Postgres::start();
    let folders = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let options = ["--database-url", &database.url];
    let servers = folders.each_ref().map(|folder| Server::start(&market, folder.path(), "", &options));
    servers[0].search(&trip("Lisbon", 700, 2)).await;
    for (server, label) in servers.iter().zip(["A cold search", "Its first use on the other server"]) {
        let our_seconds_before = cpu_seconds(server.process.id());
        let their_seconds_before = cpu_seconds(database.pid());
        let requests_before = market.requests();
        let bytes_before = database.bytes();
        for nth in 0..SHARED_SEARCHES {
            server.search(&trip("Lisbon", nth, 2)).await;
        }
        sleep(SETTLING).await;

        let milliseconds_each = |seconds: f64| seconds * 1000.0 / SHARED_SEARCHES as f64;
        let ours = milliseconds_each(cpu_seconds(server.process.id()) - our_seconds_before);
        let theirs = milliseconds_each(cpu_seconds(database.pid()) - their_seconds_before);
        let requests = (market.requests() - requests_before) as u64 / SHARED_SEARCHES;
        let kilobytes = (database.bytes() - bytes_before) / 1000 / SHARED_SEARCHES;
        println!("{label}: {requests} requests, and {kilobytes} kB stored.");
        println!("It took {ours:.1} ms of the server's CPU, and {theirs:.1} ms of PostgreSQL's.");
    }
}
