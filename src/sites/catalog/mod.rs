//! Which sites there are, and the definition that each one goes by: built in, from the folder, or saved by an admin.
//! It keeps [`ActiveSites`] in step with those, so no change needs a restart.

mod base;
mod choices;
mod editing;
mod entry;

pub use base::BaseDefinitions;
pub use choices::{SecretState, SwitchOptions};
pub use editing::EditError;
pub use entry::{CatalogEntry, DefinitionOrigin};

use crate::model::{Generation, text};
use crate::sites::{ActiveSites, SiteEnvironment, SiteState};
use crate::store::StoreError;
use crate::wrapper::Wrapper;
use crate::wrapper::definition::setting_variable;
use crate::wrapper::files::{self, LoadError};
use base::DefinitionText;
use choices::{Acceptance, Secret, StoredSetting, Switch};
use entry::Inputs;
use parking_lot::RwLock;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Why the catalog could not be reloaded in full.
#[derive(Debug, thiserror::Error)]
pub enum CatalogError {
    #[error("cannot read the wrappers")]
    Folder(#[from] LoadError),
    #[error(transparent)]
    Store(#[from] StoreError),
}

/// Every site that the server knows, whether on or off.
pub struct SiteCatalog {
    base: BaseDefinitions,
    pub environment: SiteEnvironment,
    sites: Arc<ActiveSites>,
    generation: Generation,
    entries: RwLock<BTreeMap<String, Arc<CatalogEntry>>>,
    /// What was read last. It stands while the folder or the database cannot be read.
    read: tokio::sync::Mutex<LastRead>,
}

/// What the options say, and what the folder and the database held when each was last read.
#[derive(Default)]
struct LastRead {
    /// The files as they are.
    files: BTreeMap<String, DefinitionText>,
    /// The same, but a file that has gone bad stands here in its last good version.
    base: BTreeMap<String, DefinitionText>,
    /// What is wrong with each of those, by its site's id, and under no id what is wrong with the folder.
    troubles: BTreeMap<Option<String>, String>,
    /// Less their `base`.
    stored: BTreeMap<String, Inputs>,
    acceptances: Vec<(String, Acceptance)>,
    options: SwitchOptions,
}

impl LastRead {
    fn take_files(&mut self, files: BTreeMap<String, DefinitionText>) {
        let mistake = |id: &str, text: &DefinitionText| {
            text.clone().and_then(|text| Wrapper::parse_with(id, &text, &files::settings_from_environment(id))).err()
        };
        if self.troubles.remove(&None).is_some() {
            tracing::info!("the wrappers' folder can be read again");
        }
        self.base.retain(|id, _| files.contains_key(id));
        self.troubles.retain(|id, _| id.as_ref().is_some_and(|id| files.contains_key(id)));
        for (id, text) in files.iter().filter(|(id, text)| self.files.get(*id) != Some(text)) {
            let has_good_version = self.base.get(id).is_some_and(|earlier| mistake(id, earlier).is_none());
            if has_good_version && let Some(error) = mistake(id, text) {
                let trouble = format!(
                    "{id}.toml:{}: {}. Its last good version stays until a restart",
                    error.line,
                    error.cause.trim_end_matches('.')
                );
                tracing::error!("{trouble}");
                self.troubles.insert(Some(id.clone()), trouble);
            } else {
                self.base.insert(id.clone(), text.clone());
                self.troubles.remove(&Some(id.clone()));
            }
        }
        self.files = files;
    }

    /// It is logged once. At the start, the caller reports it.
    fn note_lost_folder(&mut self, error: &LoadError) {
        let trouble = format!("The wrappers' folder cannot be read, so its sites stay as they were: {error}");
        if self.troubles.insert(None, trouble.clone()).is_none() && !self.files.is_empty() {
            tracing::error!("{trouble}");
        }
    }

    fn inputs(&self, id: &str) -> Inputs {
        Inputs {
            base: self.base.get(id).cloned(),
            is_enabled_by_option: self.options.enabled.contains(id),
            is_disabled_by_option: self.options.disabled.contains(id),
            ..self.stored.get(id).cloned().unwrap_or_default()
        }
    }
}

impl SiteCatalog {
    /// It is empty until it is reloaded.
    pub fn new(
        base: BaseDefinitions,
        options: SwitchOptions,
        environment: SiteEnvironment,
        sites: Arc<ActiveSites>,
        generation: Generation,
    ) -> Self {
        let read = LastRead { options, ..LastRead::default() }.into();
        Self { base, environment, sites, generation, entries: RwLock::default(), read }
    }

    /// By id.
    pub fn entries(&self) -> Vec<Arc<CatalogEntry>> {
        self.entries.read().values().cloned().collect()
    }

    pub fn entry(&self, id: &str) -> Option<Arc<CatalogEntry>> {
        self.entries.read().get(id).cloned()
    }

    /// The entry, or a sentence for whoever typed an id that no site has.
    pub fn find(&self, id: &str) -> Result<Arc<CatalogEntry>, String> {
        self.entry(id).ok_or_else(|| {
            let hint = text::did_you_mean(id, self.entries.read().keys().map(String::as_str));
            format!("there is no source “{}”.{hint}", text::shorten(id, 40))
        })
    }

    pub fn base_origin(&self) -> DefinitionOrigin {
        if matches!(self.base, BaseDefinitions::Folder(_)) {
            DefinitionOrigin::Folder
        } else {
            DefinitionOrigin::BuiltIn
        }
    }

    /// The ids of sites that have versions, and no definition in force.
    pub async fn removed(&self) -> Vec<String> {
        let read = self.read.lock().await;
        read.stored
            .iter()
            .filter(|(id, own)| own.last.is_some() && self.entry(id).is_none())
            .map(|(id, _)| id.clone())
            .collect()
    }

    /// What is wrong with the folder or its files, where earlier definitions stand in.
    pub async fn folder_troubles(&self) -> Vec<String> {
        self.read.lock().await.troubles.values().cloned().collect()
    }

    /// Takes in what has changed in the folder and the database. If one cannot be read, the other still counts.
    pub async fn reload(&self) -> Result<(), CatalogError> {
        let mut read = self.read.lock().await;
        let base = self.base.clone();
        let folder_outcome = match tokio::task::spawn_blocking(move || base.read()).await {
            Ok(Ok(texts)) => {
                read.take_files(texts);
                Ok(())
            }
            Ok(Err(error)) => {
                read.note_lost_folder(&error);
                Err(error)
            }
            Err(error) => {
                tracing::debug!("the reading of the wrappers was cut off: {error}");
                Ok(())
            }
        };
        let database_outcome = self.read_stored(&mut read).await;
        self.rebuild(&read).await;
        folder_outcome?;
        Ok(database_outcome?)
    }

    async fn read_stored(&self, read: &mut LastRead) -> Result<(), StoreError> {
        let database = &self.environment.database;
        let mut stored = BTreeMap::<String, Inputs>::new();
        for version in database.last_versions().await? {
            let site = version.site.clone();
            stored.entry(site).or_default().last = Some(version);
        }
        for (site, switch) in database.documents::<Switch>("").await? {
            stored.entry(site).or_default().switch = switch;
        }
        for (name, secret) in database.documents::<Secret>("").await? {
            let (site, key) = name.split_once(' ').unwrap_or_default();
            stored.entry(site.to_owned()).or_default().secrets.push((key.to_owned(), secret));
        }
        for (name, setting) in database.documents::<StoredSetting>("").await? {
            let (site, name) = name.split_once(' ').unwrap_or_default();
            stored.entry(site.to_owned()).or_default().settings.insert(name.to_owned(), setting.value);
        }
        read.acceptances = database.documents("").await?;
        read.stored = stored;
        Ok(())
    }

    async fn rebuild(&self, read: &LastRead) {
        let old = self.entries.read().clone();
        let mut new = BTreeMap::new();
        for id in read.base.keys().chain(read.stored.keys().filter(|id| !read.base.contains_key(*id))) {
            let entry = match (old.get(id), read.inputs(id)) {
                (Some(entry), inputs) if entry.inputs == inputs => Some(Arc::clone(entry)),
                (_, inputs) if inputs.in_force().is_none() => None,
                (earlier, inputs) => self.renew(id, inputs, earlier.map(AsRef::as_ref)).await,
            };
            if let Some(entry) = entry {
                new.insert(id.clone(), entry);
            }
        }
        for (id, acceptance) in &read.acceptances {
            if let Some(entry) = new.get(id) {
                entry.state.drift_detector.forget_before(acceptance.at);
            }
        }
        if old.len() != new.len() || !old.values().zip(new.values()).all(|(old, new)| Arc::ptr_eq(old, new)) {
            self.sites.replace_sites(new.values().filter_map(|entry| entry.site.clone().ok()).collect());
            *self.entries.write() = new;
            self.generation.advance();
            self.sites.refresh_quotas().await;
        }
    }

    async fn renew(&self, id: &str, inputs: Inputs, earlier: Option<&CatalogEntry>) -> Option<Arc<CatalogEntry>> {
        let state = match earlier {
            Some(earlier) => Arc::clone(&earlier.state),
            None => Arc::new(SiteState::load(id, &self.environment).await),
        };
        let entry = CatalogEntry::new(id, inputs, self.base_origin(), state, &self.environment)?;
        if let Some(earlier) = earlier {
            let origins = |entry: &CatalogEntry| entry.wrapper.as_ref().ok().map(|wrapper| wrapper.origins());
            let is_same_account = origins(earlier) == origins(&entry) && earlier.inputs.secrets == entry.inputs.secrets;
            entry.state.reset(is_same_account);
            if !is_same_account && let Err(error) = self.environment.database.forget_turns(id).await {
                tracing::warn!("{id} may still wait out its old account's Retry-After: {error}");
            }
        }
        let declared = entry.settings();
        for name in files::settings_from_environment(id).keys() {
            if !declared.iter().any(|setting| setting.name == *name) {
                tracing::warn!("{} has no effect, since {id} has no such setting", setting_variable(id, name));
            }
        }
        match (&entry.wrapper, &entry.site) {
            (Err(error), _) => tracing::error!("a wrapper was left out: {id}.toml:{}: {}", error.line, error.cause),
            (_, Err(reason)) => tracing::info!("{id} is off: {reason}"),
            _ if earlier.is_some() => tracing::info!("{id} has changed, and is on"),
            _ => {}
        }
        Some(Arc::new(entry))
    }

    /// Saves what has been noticed of the sites' markup. With `is_urgent`, none of it waits.
    pub async fn save_observations(&self, is_urgent: bool) {
        for entry in self.entries() {
            let SiteEnvironment { database, clock, .. } = &self.environment;
            if let Err(error) = entry.state.drift_detector.save(&entry.id, database, clock.now(), is_urgent).await {
                // The database reports its own outage, once.
                tracing::debug!("what was noticed of {}'s markup was not saved: {error}", entry.id);
            }
        }
    }
}
