//! Requests that come before a search, such as a city's look-up, and the keeping of their values.

use super::document::{Format, Node};
use super::field::{Field, Scope};
use super::template::Variables;
use super::{Fault, Session, SiteRequest};
use crate::fetch::{FetchError, Request};
use crate::model::Stay;
use chrono::{DateTime, Utc};
use quick_cache::sync::Cache;
use std::convert::Infallible;
use std::sync::Arc;

const MAX_ENTRIES: usize = 10_000;

type Values = Vec<(String, String)>;
/// One request's values, once it has been made. It is locked while its step runs, so that searches which need the
/// same values share one request.
type StepEntry = Arc<tokio::sync::Mutex<Option<(Values, DateTime<Utc>)>>>;

/// One site's step values, by the request that gave them.
/// Evicting an entry, even one whose step is running, costs only a repeated request.
pub struct StepCache(Cache<String, StepEntry>);

impl Default for StepCache {
    fn default() -> Self {
        Self(Cache::new(MAX_ENTRIES))
    }
}

impl StepCache {
    fn entry(&self, nth: usize, request: &Request) -> StepEntry {
        let key = format!("{nth} {} {:?} {:?}", request.url, request.headers, request.body);
        let Ok(entry) = self.0.get_or_insert_with(&key, || Ok::<_, Infallible>(StepEntry::default()));
        entry
    }
}

impl Session<'_> {
    /// The variables of `site_request`, and those that the wrapper's steps add. Values among `refused` are fetched
    /// anew, unless another search has just done so.
    pub(super) async fn variables(
        &self,
        site_request: &SiteRequest,
        refused: Option<&Variables>,
    ) -> Result<Variables, Fault> {
        let mut variables = Variables::new(site_request, &self.wrapper.tables, self.secrets, self.clock.now());
        let is_refused = |values: &Values| {
            values.iter().any(|(name, value)| refused.is_some_and(|refused| refused.has(name, value)))
        };
        for (nth, step) in self.wrapper.steps.iter().enumerate() {
            let request = step.request.build(&variables, step.format.as_ref().is_some_and(Format::is_page))?;
            let entry = self.steps.entry(nth, &request);
            let mut kept =
                tokio::time::timeout_at(self.context.deadline, entry.lock()).await.map_err(|_| FetchError::Timeout)?;
            let values =
                match kept.as_ref().filter(|(values, expires)| self.clock.now() < *expires && !is_refused(values)) {
                    Some((values, _)) => values.clone(),
                    None => {
                        let values = self.run_step(nth, &request, site_request.trip.stay).await?;
                        *kept = Some((values.clone(), self.clock.now() + step.ttl));
                        values
                    }
                };
            for (name, value) in values {
                variables = variables.with(&name, value);
            }
        }
        Ok(variables)
    }

    async fn run_step(&self, nth: usize, request: &Request, stay: Stay) -> Result<Values, Fault> {
        let reply = self.transport.send(request, self.context).await?;
        if let Some(fault) = Fault::of_status(&reply) {
            return Err(fault);
        }
        let wrapper = Arc::clone(self.wrapper);
        let secrets = Arc::clone(self.secrets);
        self.parse(move || {
            let step = &wrapper.steps[nth];
            let values = |page: Node| {
                let value = |(name, field): &(String, Field)| {
                    let value = field
                        .text(Scope::of_page(page, &reply))
                        .ok_or_else(|| Fault::StepFoundNothing(name.clone()))?;
                    if step.secret {
                        secrets.learn(&value);
                    }
                    Ok((name.clone(), value))
                };
                step.values.iter().map(value).collect()
            };
            match &step.format {
                Some(format) => format.read(&reply, stay, |page, _| values(page)),
                None => values(Node::Json(&serde_json::Value::Null)),
            }
        })
        .await
    }
}
