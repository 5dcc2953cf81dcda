//! `serve` and `demo`.

use super::engine::{self, EngineArguments};
use super::print;
use crate::admin::access;
use crate::demo::Manner;
use crate::engine::Engine;
use crate::model::RateLimit;
use crate::web::{
    self, Options,
    map::{self, Map},
};
use anyhow::Context;
use clap::Args;
use std::net::TcpListener;
use std::path::PathBuf;
use std::process::ExitCode;
use std::str::FromStr;
use std::sync::Arc;
use url::Url;

/// It is no option, since other users of the machine can read those.
const PASSWORD_VARIABLE: &str = "HYPERHOTEL_ADMIN_PASSWORD";

#[derive(Args)]
#[command(after_help = "HYPERHOTEL_ADMIN_PASSWORD sets the password of /admin, as `hyperhotel admin password` does.")]
pub struct ServeArguments {
    #[command(flatten)]
    address: Address,
    /// How often one visitor may search, such as 60/min
    #[arg(long, env = "HYPERHOTEL_VISITOR_RATE_LIMIT", value_name = "RATE|off", default_value = "60/min")]
    visitor_rate_limit: VisitorLimit,
    #[command(flatten)]
    map: MapArguments,
    #[command(flatten)]
    engine: EngineArguments,
}

#[derive(Args)]
pub struct DemoArguments {
    #[command(flatten)]
    address: Address,
    /// Make every site answer at once, and never fail
    #[arg(long)]
    steady: bool,
    /// Save the running sites' wrapper files here, to practise on
    #[arg(long, value_name = "DIR")]
    save_wrappers: Option<PathBuf>,
    #[command(flatten)]
    map: MapArguments,
}

#[derive(Args)]
#[command(next_help_heading = "The map")]
struct MapArguments {
    /// Tiles' address with {z}, {x} and {y}; `osm` for OpenStreetMap's; or `off` [default: osm, but off in the demo]
    #[arg(long, env = "HYPERHOTEL_MAP_TILES", value_name = "URL|osm|off", value_parser = tiles)]
    map_tiles: Option<String>,
    /// Whom the map credits
    #[arg(long, env = "HYPERHOTEL_MAP_CREDIT", value_name = "TEXT", default_value = "© OpenStreetMap contributors")]
    map_credit: String,
    /// Where that credit links to
    #[arg(long, env = "HYPERHOTEL_MAP_CREDIT_URL", value_name = "URL", value_parser = web_address, default_value = "https://www.openstreetmap.org/copyright")]
    map_credit_url: Url,
    /// The folder that holds leaflet.js and leaflet.css of Leaflet 1.9.4
    #[arg(long, env = "HYPERHOTEL_LEAFLET_URL", value_name = "URL", value_parser = web_address, default_value = map::LEAFLET)]
    leaflet_url: Url,
}

fn web_address(text: &str) -> Result<Url, &'static str> {
    let url = text.parse::<Url>().ok().filter(|url| ["http", "https"].contains(&url.scheme()));
    url.ok_or("give a whole address, beginning with https:// or http://")
}

fn tiles(text: &str) -> Result<String, &'static str> {
    match text {
        "off" | "osm" => Ok(text.to_owned()),
        _ if ["{z}", "{x}", "y}"].iter().all(|part| text.contains(part)) => web_address(text).map(|_| text.to_owned()),
        _ => Err("give an address with {z}, {x} and {y} in it, or osm, or off"),
    }
}

impl MapArguments {
    fn or(self, usual_tiles: &str) -> Option<Map> {
        let tiles = match self.map_tiles.as_deref().unwrap_or(usual_tiles) {
            "off" => return None,
            "osm" => map::OPEN_STREET_MAP.to_owned(),
            own => own.to_owned(),
        };
        Some(Map { leaflet: self.leaflet_url, tiles, credit: self.map_credit, credit_link: self.map_credit_url })
    }
}

#[derive(Args)]
struct Address {
    /// The address and port to serve on
    #[arg(long, env = "HYPERHOTEL_LISTEN", value_name = "ADDR", default_value = "127.0.0.1:8080")]
    listen: String,
}

#[derive(Clone)]
struct VisitorLimit(Option<RateLimit>);

impl FromStr for VisitorLimit {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.eq_ignore_ascii_case("off") { Ok(Self(None)) } else { text.parse().map(Some).map(Self) }
    }
}

impl Address {
    fn bind(&self) -> anyhow::Result<TcpListener> {
        TcpListener::bind(&self.listen).with_context(|| {
            format!("cannot listen on {} (choose another address and port with --listen)", self.listen)
        })
    }
}

pub async fn serve(arguments: ServeArguments) -> anyhow::Result<ExitCode> {
    let listener = arguments.address.bind()?;
    let engine = arguments.engine.start().await?;
    for site in engine.searcher.mediator.sites().iter() {
        let usage = site.meter.iter().flat_map(|meter| meter.usage());
        let quotas: String = usage.map(|usage| format!(", with {} used of {}", usage.used, usage.quota)).collect();
        tracing::info!("{} is on{quotas}", site.wrapper.id);
    }
    if let Some(password) = std::env::var(PASSWORD_VARIABLE).ok().filter(|password| !password.is_empty()) {
        engine.access.set_password(&password).await.context(PASSWORD_VARIABLE)?;
    }
    let greeting = format!("HyperHotel is at http://{}/\n", listener.local_addr()?);
    let options =
        Options { visitor_limit: arguments.visitor_rate_limit.0, map: arguments.map.or("osm"), practice_site: None };
    run(engine, listener, options, &greeting).await
}

pub async fn demo(arguments: DemoArguments) -> anyhow::Result<ExitCode> {
    let listener = arguments.address.bind()?;
    let (demo, engine, _data) = engine::demo(if arguments.steady { Manner::Steady } else { Manner::Lifelike }).await?;
    if let Some(folder) = &arguments.save_wrappers {
        let save = |(id, text): &(&str, String)| std::fs::write(folder.join(format!("{id}.toml")), text);
        let saved = std::fs::create_dir_all(folder).and_then(|()| demo.wrappers.iter().try_for_each(save));
        saved.with_context(|| format!("cannot save the wrappers in {}", folder.display()))?;
    }
    let (address, password) = (listener.local_addr()?, access::token()?.replace(['-', '_'], ""));
    let password = &password[..16.min(password.len())];
    engine.access.set_password(password).await?;
    let greeting = format!(
        "The HyperHotel demo, with invented hotels, is at http://{address}/\n\
         Its admin is at http://{address}/admin, with the password {password}\n"
    );
    let options =
        Options { map: arguments.map.or("off"), practice_site: Some(demo.practice_site.clone()), ..Options::default() };
    run(engine, listener, options, &greeting).await
}

async fn run(engine: Arc<Engine>, listener: TcpListener, options: Options, greeting: &str) -> anyhow::Result<ExitCode> {
    engine.keep_in_order();
    let server = web::serve(web::State::new(Arc::clone(&engine), options), listener)?;
    print(greeting)?;
    server.await?;
    engine.wind_down().await;
    Ok(ExitCode::SUCCESS)
}
