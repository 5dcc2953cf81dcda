//! The definitions that a server is given, before any admin edits them.

use crate::wrapper::files::{self, LoadError};
use crate::wrapper::{DefinitionError, Wrapper};
use std::collections::BTreeMap;
use std::path::PathBuf;

/// A definition's text, or why its file cannot be read.
pub type DefinitionText = Result<String, DefinitionError>;

/// The source of the definitions that a server is given.
#[derive(Clone)]
pub enum BaseDefinitions {
    /// Each one's id and text.
    BuiltIn(Vec<(String, String)>),
    Folder(PathBuf),
}

impl BaseDefinitions {
    pub fn of<T: AsRef<str>>(texts: &[(&str, T)]) -> Self {
        Self::BuiltIn(texts.iter().map(|(id, text)| ((*id).to_owned(), text.as_ref().to_owned())).collect())
    }

    /// By id. A bad file stops no other.
    pub(super) fn read(&self) -> Result<BTreeMap<String, DefinitionText>, LoadError> {
        let read = |path: PathBuf| {
            let bytes = std::fs::read(&path).map_err(|error| DefinitionError { line: 1, cause: error.to_string() });
            (
                path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
                bytes.and_then(|bytes| Wrapper::text_of(&bytes)),
            )
        };
        Ok(match self {
            Self::BuiltIn(texts) => texts.iter().map(|(id, text)| (id.clone(), Ok(text.clone()))).collect(),
            Self::Folder(folder) => files::files_in(folder, "toml")?.into_iter().map(read).collect(),
        })
    }
}
