//! One call of a tool: who makes it, with which arguments, and where its progress goes.

use super::error::ToolError;
use crate::engine::Engine;
use crate::model::text;
use crate::query::{Form, Query};
use crate::search::Answer;
use rmcp::model::{ProgressNotificationParam, ProgressToken};
use rmcp::{Peer, RoleServer};
use std::net::IpAddr;
use std::sync::Arc;
use url::Url;

/// Counts so many searches against a visitor's limit. The error is the seconds to wait.
type Admit = dyn Fn(usize) -> Result<(), u64> + Send + Sync;

/// Who calls a tool.
#[derive(Clone)]
pub enum Caller {
    /// Whoever started the process, over standard input.
    Operator,
    /// Anyone, over HTTP. `server_url` is where they reached the server.
    Visitor { address: IpAddr, server_url: Option<Url>, admit: Arc<Admit> },
}

/// All that a tool is given.
pub struct Call<'a> {
    pub engine: &'a Engine,
    pub caller: &'a Caller,
    /// The arguments, under the API's names.
    pub form: Form,
    /// `None` unless the client has asked for progress.
    pub progress: Option<(ProgressToken, Peer<RoleServer>)>,
}

impl Caller {
    /// `None` for the operator.
    pub fn address(&self) -> Option<IpAddr> {
        if let Self::Visitor { address, .. } = self { Some(*address) } else { None }
    }
}

impl Call<'_> {
    /// Counts the call against the caller's limit, as so many searches.
    pub fn admit(&self, searches: usize) -> Result<(), ToolError> {
        let Caller::Visitor { admit, .. } = self.caller else { return Ok(()) };
        admit(searches).map_err(|seconds| {
            ToolError(format!(
                "That is more searches than one visitor may make. Try again in {}.",
                text::count(seconds, "second")
            ))
        })
    }

    /// Where the server's pages are, if that is known. It ends with a slash.
    pub fn server_url(&self) -> Option<&Url> {
        match self.caller {
            Caller::Visitor { server_url, .. } => server_url.as_ref(),
            Caller::Operator => self.engine.watches.settings.public_url.as_ref(),
        }
    }

    /// `done` must be higher each time. A client that has gone is no error.
    pub async fn report_progress(&self, done: usize, total: usize, message: String) {
        if let Some((token, peer)) = &self.progress {
            let progress = ProgressNotificationParam::new(token.clone(), done as f64);
            peer.notify_progress(progress.with_total(total as f64).with_message(message)).await.ok();
        }
    }

    /// Searches, and reports each site that has finished.
    pub async fn search(&self, query: &Query) -> Result<Answer, ToolError> {
        let mut execution = self.engine.searcher.begin(query).await;
        execution.ask_sites().await;
        let mut reported = None;
        while !execution.is_done() {
            let all = execution.reports();
            let names = Vec::from_iter(all.iter().filter(|site| site.is_out()).map(|site| site.site.name.as_str()));
            let done = all.len() - names.len();
            if reported < Some(done) && !names.is_empty() {
                self.report_progress(done, all.len(), format!("Waiting for {}", text::listed(&names))).await;
                reported = Some(done);
            }
            execution.advance().await;
        }
        let answer = execution.answer().await;
        if answer.is_overloaded { Err(ToolError::overloaded()) } else { Ok(answer) }
    }
}
