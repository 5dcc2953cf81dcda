//! `mcp`, and the `--mcp` option of the servers.

use super::engine::{self, EngineArguments};
use super::watch_settings::WatchArguments;
use crate::demo::Behaviour;
use crate::jobs;
use crate::mcp::Server;
use crate::web::McpOptions;
use anyhow::Context;
use clap::Args;
use clap::builder::BoolishValueParser;
use rmcp::ServiceExt;
use rmcp::service::ServerInitializeError;
use std::io::IsTerminal;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

/// It is no option, since other users of the machine can read those.
const TOKEN_VARIABLE: &str = "HYPERHOTEL_MCP_TOKEN";
/// How long a client is kept waiting for the exchange rates at the start. Later ones serve later searches.
const RATES_WAIT: Duration = Duration::from_secs(2);

// The arguments of `mcp`.
#[derive(Args)]
pub struct Arguments {
    /// Search the demo's invented sites. Needs no network, key or set-up
    #[arg(long)]
    demo: bool,
    #[command(flatten)]
    watches: WatchArguments,
    #[command(flatten)]
    engine: EngineArguments,
}

// The `--mcp` option, which `serve` and `demo` share.
#[derive(Args)]
pub struct McpArguments {
    /// Let assistants search, by MCP at /mcp
    #[arg(long, env = "HYPERHOTEL_MCP", value_parser = BoolishValueParser::new())]
    mcp: bool,
}

impl McpArguments {
    pub fn options(&self) -> Option<McpOptions> {
        let token = std::env::var(TOKEN_VARIABLE).ok().map(|token| token.trim().to_owned());
        self.mcp.then(|| McpOptions { token: token.filter(|token| !token.is_empty()) })
    }
}

/// It serves until its input ends, or it is told to stop.
pub async fn run(arguments: Arguments) -> anyhow::Result<ExitCode> {
    let stop = crate::web::stop_signal()?;
    let (engine, _demo) = if arguments.demo {
        let (demo, engine, data) = engine::demo(Behaviour::Steady, true).await?;
        (engine, Some((demo, data)))
    } else {
        (arguments.engine.start_with(arguments.watches.settings()?).await?, None)
    };
    tokio::time::timeout(RATES_WAIT, engine.searcher.exchange.refresh_if_old()).await.ok();
    engine.searcher.resolver.read_names().await;
    jobs::start(&engine);
    if std::io::stdin().is_terminal() {
        eprintln!("This waits for an assistant's MCP client, which should start it. Ctrl-C ends it.");
    }
    let serving = async {
        match Server::for_operator(Arc::clone(&engine), arguments.demo).serve(rmcp::transport::stdio()).await {
            Ok(service) => service.waiting().await.map(drop).context("the MCP server failed"),
            Err(ServerInitializeError::ConnectionClosed(_)) => Ok(()),
            Err(error) => Err(error).context("the client did not open an MCP session"),
        }
    };
    let outcome = tokio::select! {
        outcome = serving => outcome,
        () = stop => Ok(()),
    };
    jobs::wind_down(&engine).await;
    outcome.map(|()| ExitCode::SUCCESS)
}
