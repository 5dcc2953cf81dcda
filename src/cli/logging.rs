//! The log, on standard error.

use clap::Args;
use std::io::IsTerminal;
use tracing_subscriber::EnvFilter;

#[derive(Args, Default)]
pub struct LogArguments {
    /// `json` writes one object a line
    #[arg(long, env = "HYPERHOTEL_LOG_FORMAT", value_name = "FORMAT", default_value = "text")]
    log_format: Format,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

impl LogArguments {
    pub fn start(&self) {
        let filter = EnvFilter::try_from_env("HYPERHOTEL_LOG").unwrap_or_else(|_| EnvFilter::new("hyperhotel=info"));
        let log = tracing_subscriber::fmt().with_env_filter(filter).with_target(false).with_writer(std::io::stderr);
        match self.log_format {
            Format::Text => log.with_ansi(std::io::stderr().is_terminal()).init(),
            Format::Json => log.json().flatten_event(true).with_span_list(false).init(),
        }
    }
}
