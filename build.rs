//! Lists the built-in wrappers and the languages, and indexes the gazetteer.

#[path = "src/model/fold.rs"]
mod fold;
#[path = "build/gazetteer.rs"]
mod gazetteer;
#[path = "src/model/gazetteer/name_key.rs"]
mod name_key;
#[expect(dead_code, reason = "the program uses the rest")]
#[path = "src/model/place_kind.rs"]
mod place_kind;

use std::path::{Path, PathBuf};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let output = PathBuf::from(std::env::var_os("OUT_DIR").unwrap_or_default());
    list_files("wrappers", "toml", &output)?;
    list_files("locales", "ftl", &output)?;
    gazetteer::index(&output)
}

/// Writes `FOLDER.rs`: each file's stem and text, as a Rust slice of pairs.
fn list_files(folder: &str, extension: &str, output: &Path) -> std::io::Result<()> {
    println!("cargo::rerun-if-changed={folder}");
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        if path.extension().is_some_and(|own| own == extension) {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            files.push((stem, std::fs::read_to_string(&path)?));
        }
    }
    files.sort();
    std::fs::write(output.join(format!("{folder}.rs")), format!("&{files:?}"))
}
