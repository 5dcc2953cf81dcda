//! Modules depend one way, as `docs/architecture.md` says.

use std::path::{Path, PathBuf};

/// Each may use those before it.
const ORDER: &str = "model query fetch store memory_cache db wrapper exchange hotels learn sites cache mediator search output admin engine jobs demo web fuzzing cli";

fn files(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

#[test]
fn no_module_uses_one_that_is_above_it() {
    let rank = |module: &str| {
        ORDER.split(' ').position(|own| own == module).unwrap_or_else(|| panic!("`{module}` has no place"))
    };
    let (used, mut checked) = (regex::Regex::new(r"\bcrate::(\w+)").unwrap(), 0);
    for file in files("src".as_ref()).iter().filter(|file| file.extension().is_some_and(|extension| extension == "rs"))
    {
        let parts: Vec<_> = file.iter().map(|part| part.to_str().unwrap().trim_end_matches(".rs")).collect();
        if parts.iter().any(|part| ["tests", "lib", "main"].contains(part)) {
            continue;
        }
        let text = crate::app::read(file);
        for found in used.captures_iter(text.split("#[cfg(test)]\nmod tests {").next().unwrap()) {
            assert!(rank(&found[1]) <= rank(parts[1]), "{} uses `{}`", file.display(), &found[1]);
            checked += 1;
        }
    }
    assert!(checked > 100);
}
