//! The path under which a reverse proxy shows the app. Every link begins with it.

use std::sync::OnceLock;

/// Empty, or like `/hotels`. A process serves under one.
pub static ROOT: Root = Root(OnceLock::new());

/// The path prefix, which writes itself into links. It is empty until it is set, and only the first setting counts.
pub struct Root(OnceLock<String>);

impl Root {
    pub(super) fn set(&self, prefix: String) {
        self.0.get_or_init(|| prefix);
    }

    pub fn as_str(&self) -> &str {
        self.0.get().map_or("", String::as_str)
    }
}

impl std::fmt::Display for Root {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.as_str())
    }
}
