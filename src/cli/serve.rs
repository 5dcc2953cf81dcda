//! `serve` and `demo`.

use super::engine::{self, EngineArguments};
use super::logging::LogArguments;
use super::map::MapArguments;
use super::mcp::McpArguments;
use super::print;
use super::watch_settings::WatchArguments;
use crate::admin::access;
use crate::demo::Behaviour;
use crate::engine::Engine;
use crate::model::RateLimit;
use crate::watches::Audience;
use crate::web::{self, Options, RequestLog};
use anyhow::Context;
use clap::Args;
use ipnet::IpNet;
use std::net::{IpAddr, TcpListener};
use std::path::PathBuf;
use std::process::ExitCode;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

/// It is no option, since other users of the machine can read those.
const PASSWORD_VARIABLE: &str = "HYPERHOTEL_ADMIN_PASSWORD";

#[derive(Args)]
#[command(after_help = "HYPERHOTEL_ADMIN_PASSWORD sets the password of /admin, as `hyperhotel admin password` does.\n\
                        HYPERHOTEL_MCP_TOKEN sets a token that /mcp asks for.\n\
                        HYPERHOTEL_LOG sets how much is logged: error, warn, info or debug.")]
// The arguments of `serve`.
pub struct ServeArguments {
    #[command(flatten)]
    address: Address,
    /// How often one visitor may search, such as 60/min
    #[arg(long, env = "HYPERHOTEL_VISITOR_RATE_LIMIT", value_name = "RATE|off", default_value = "60/min")]
    visitor_rate_limit: VisitorLimit,
    /// Reverse proxies whose X-Forwarded-For is believed, such as 127.0.0.1,10.0.0.0/8
    #[arg(long, env = "HYPERHOTEL_TRUSTED_PROXIES", value_name = "ADDRS", value_delimiter = ',', value_parser = network)]
    trusted_proxies: Vec<Network>,
    /// Serve everything under this path, such as /hotels
    #[arg(long, env = "HYPERHOTEL_PATH_PREFIX", value_name = "PATH", value_parser = path_prefix)]
    path_prefix: Option<String>,
    /// Serve Prometheus metrics at /metrics on this other address [default: nowhere]
    #[arg(long, env = "HYPERHOTEL_METRICS_LISTEN", value_name = "ADDR")]
    metrics_listen: Option<String>,
    /// When told to stop, go on serving for this long with /readyz failing
    #[arg(long, env = "HYPERHOTEL_DRAIN_TIME", value_name = "TIME", default_value = "0s", value_parser = duration)]
    drain_time: Duration,
    /// Log a line for each request
    #[arg(long, env = "HYPERHOTEL_LOG_REQUESTS", value_name = "DETAIL", default_value = "off")]
    log_requests: RequestLog,
    #[command(flatten)]
    mcp: McpArguments,
    #[command(flatten)]
    pub log: LogArguments,
    #[command(flatten)]
    map: MapArguments,
    #[command(flatten)]
    watches: WatchArguments,
    #[command(flatten)]
    engine: EngineArguments,
}

// The arguments of `demo`.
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
    mcp: McpArguments,
    #[command(flatten)]
    map: MapArguments,
}

// The `--listen` option, which `serve` and `demo` share.
#[derive(Args)]
struct Address {
    /// The address and port to serve on
    #[arg(long, env = "HYPERHOTEL_LISTEN", value_name = "ADDR", default_value = "127.0.0.1:8080")]
    listen: String,
}

/// The value of `--visitor-rate-limit`. `None` is "off".
#[derive(Clone)]
struct VisitorLimit(Option<RateLimit>);

impl FromStr for VisitorLimit {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.eq_ignore_ascii_case("off") { Ok(Self(None)) } else { text.parse().map(Some).map(Self) }
    }
}

/// One entry of `--trusted-proxies`. A blank one is none, as in a variable that is set to nothing.
#[derive(Clone)]
struct Network(Option<IpNet>);

fn network(text: &str) -> Result<Network, &'static str> {
    let one = || text.trim().parse::<IpAddr>().map(|address| address.to_canonical().into());
    let network = (!text.trim().is_empty()).then(|| text.trim().parse().or_else(|_| one()));
    network.transpose().map(Network).map_err(|_| "give addresses or networks, such as 127.0.0.1,10.0.0.0/8")
}

fn duration(text: &str) -> Result<Duration, &'static str> {
    humantime::parse_duration(text).map_err(|_| "give a time, such as 10s")
}

fn path_prefix(text: &str) -> Result<String, &'static str> {
    let is_plain = |part: &str| {
        !part.trim_matches('.').is_empty()
            && part.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.~".contains(&byte))
    };
    match text.trim().trim_matches('/') {
        "" => Ok(String::new()),
        path if path.split('/').all(is_plain) => Ok(format!("/{path}")),
        _ => Err("give a path of letters, digits and hyphens, such as /hotels"),
    }
}

fn bind(address: &str, option: &str) -> anyhow::Result<TcpListener> {
    TcpListener::bind(address).with_context(|| {
        format!("cannot listen on {address} (give {option} another address and port, such as 127.0.0.1:9000)")
    })
}

pub async fn serve(arguments: ServeArguments) -> anyhow::Result<ExitCode> {
    let listener = bind(&arguments.address.listen, "--listen")?;
    let metrics = arguments.metrics_listen.as_deref().filter(|address| !address.is_empty());
    let metrics = metrics.map(|address| bind(address, "--metrics-listen")).transpose()?;
    let engine = arguments.engine.start_with(arguments.watches.settings()?).await?;
    if engine.watches.settings.audience == Audience::Public && engine.watches.settings.allow_private {
        tracing::warn!("with --watches public and --allow-private-sites, any visitor's webhook can reach your network");
    }
    for site in engine.searcher.sites.all().iter() {
        let usage = site.quota_tracker.iter().flat_map(|quota_tracker| quota_tracker.usage());
        let quotas: String = usage.map(|usage| format!(", with {} used of {}", usage.used, usage.quota)).collect();
        tracing::info!("{} is on{quotas}", site.wrapper.id);
    }
    if engine.searcher.sites.all().is_empty() {
        tracing::warn!("no site is on, so searches will find nothing. Check --wrappers, or add a site at /admin");
    }
    if let Some(password) = std::env::var(PASSWORD_VARIABLE).ok().filter(|password| !password.is_empty()) {
        engine.access.set_password(&password).await.context(PASSWORD_VARIABLE)?;
    }
    let path_prefix = arguments.path_prefix.unwrap_or_default();
    let mut greeting = format!("HyperHotel is at http://{}{path_prefix}/\n", listener.local_addr()?);
    if let Some(metrics) = &metrics {
        greeting += &format!("Its metrics are at http://{}/metrics\n", metrics.local_addr()?);
    }
    let options = Options {
        visitor_limit: arguments.visitor_rate_limit.0,
        trusted_proxies: arguments.trusted_proxies.iter().filter_map(|network| network.0).collect(),
        path_prefix,
        metrics,
        drain_time: arguments.drain_time,
        request_log: arguments.log_requests,
        map: arguments.map.or("osm"),
        mcp: arguments.mcp.options(),
        practice_site: None,
        price_level: None,
    };
    run(engine, listener, options, &greeting).await
}

pub async fn demo(arguments: DemoArguments) -> anyhow::Result<ExitCode> {
    let listener = bind(&arguments.address.listen, "--listen")?;
    let address = listener.local_addr()?;
    let behaviour = if arguments.steady { Behaviour::Steady } else { Behaviour::Lifelike };
    let (demo, engine, _data) = engine::demo(behaviour, address.ip().is_loopback()).await?;
    if let Some(folder) = &arguments.save_wrappers {
        let save = |(id, text): &(&str, String)| std::fs::write(folder.join(format!("{id}.toml")), text);
        let saved = std::fs::create_dir_all(folder).and_then(|()| demo.wrappers.iter().try_for_each(save));
        saved.with_context(|| format!("cannot save the wrappers in {}", folder.display()))?;
    }
    let password = access::token()?.replace(['-', '_'], "");
    let password = &password[..16.min(password.len())];
    engine.access.set_password(password).await?;
    let greeting = format!(
        "The HyperHotel demo, with invented hotels, is at http://{address}/\n\
         Its admin is at http://{address}/admin, with the password {password}\n"
    );
    let options = Options {
        map: arguments.map.or("off"),
        mcp: arguments.mcp.options(),
        practice_site: Some(demo.practice_site.clone()),
        price_level: Some(Arc::clone(&demo.price_level)),
        ..Options::default()
    };
    run(engine, listener, options, &greeting).await
}

async fn run(engine: Arc<Engine>, listener: TcpListener, options: Options, greeting: &str) -> anyhow::Result<ExitCode> {
    crate::jobs::start(&engine);
    let address = listener.local_addr()?;
    let mut greeting = greeting.to_owned();
    if options.mcp.is_some() {
        greeting += &format!("Assistants can connect to http://{address}{}/mcp\n", options.path_prefix);
        if !address.ip().is_loopback() && engine.watches.settings.public_url.is_none() {
            tracing::warn!("/mcp answers only under the name localhost. Give --public-url for another");
        }
    }
    let server = web::serve(Arc::clone(&engine), options, listener)?;
    print(greeting)?;
    server.await?;
    crate::jobs::wind_down(&engine).await;
    Ok(ExitCode::SUCCESS)
}
