//! How a read or a commit can fail.

/// Why a read or a commit failed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum StoreError {
    #[error("another transaction changed the same records")]
    Conflict,
    /// Nothing was changed.
    #[error("{0}")]
    Database(String),
    #[error("the database was lost during a commit, which may or may not have happened: {0}")]
    InDoubt(String),
    #[error("a record of `{0}` cannot be stored or read: {1}")]
    Encoding(&'static str, String),
    #[error("{0}")]
    Misuse(&'static str),
}
