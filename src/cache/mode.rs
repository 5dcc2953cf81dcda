//! The operator's choice of how much the cache reuses.

// What `--cache` is set to. The variants' comments are its help text.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Mode {
    /// Reuse any earlier list that holds part of the answer
    Semantic,
    /// Reuse only identical requests
    Exact,
    /// Pass each search's filters to the sites, and keep no offers
    Off,
}
