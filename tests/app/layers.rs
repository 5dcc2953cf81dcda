//! Modules depend one way, as `docs/architecture.md` says.

use regex::Regex;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

/// Each may use those before it.
const ORDER: &str = "model language query fetch store memory_cache db wrapper exchange geocoder hotels learn sites cache mediator search output watches admin engine jobs demo mcp web fuzzing cli";

pub fn files(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

/// Each module's path, such as `store::table`, and its code without tests.
fn sources(folder: &str) -> BTreeMap<String, String> {
    let mut sources = BTreeMap::new();
    for file in files(folder.as_ref()) {
        let parts: Vec<_> = file.iter().skip(1).map(|part| part.to_str().unwrap().trim_end_matches(".rs")).collect();
        let is_rust = file.extension().is_some_and(|extension| extension == "rs");
        if !is_rust || parts.iter().any(|part| ["tests", "lib", "main"].contains(part)) {
            continue;
        }
        let text = crate::app::read(&file);
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        sources.insert(parts.join("::").trim_end_matches("::mod").to_owned(), code.to_owned());
    }
    sources
}

#[test]
fn no_module_uses_one_of_a_higher_layer() {
    let rank = |module: &str| {
        ORDER.split(' ').position(|own| own == module).unwrap_or_else(|| panic!("`{module}` has no place"))
    };
    let used = Regex::new(r"\bcrate::(\w+)").unwrap();
    let mut checked = 0;
    for (module, code) in sources("src") {
        let layer = module.split("::").next().unwrap();
        for found in used.captures_iter(&code) {
            assert!(rank(&found[1]) <= rank(layer), "`{module}` uses `{}`", &found[1]);
            checked += 1;
        }
    }
    assert!(checked > 100);
}

/// A path that a module mentions, in a `use` or in its code.
struct Import {
    /// From the crate's root.
    path: String,
    /// What the module calls it.
    name: String,
}

/// The imports of each module, by its path.
struct ImportGraph(BTreeMap<String, Vec<Import>>);

/// Reads one path, or a tree such as `a::{b, c::{self, d as e}}`, from the front of `tokens`.
fn read_tree<'a>(tokens: &mut &[&'a str], mut path: Vec<&'a str>, imports: &mut Vec<Import>) {
    loop {
        match tokens.split_off_first().copied() {
            Some("{") => {
                while tokens[0] != "}" {
                    read_tree(tokens, path.clone(), imports);
                    *tokens = tokens.strip_prefix(&[","]).unwrap_or(tokens);
                }
                *tokens = &tokens[1..];
                return;
            }
            Some("crate") => path.clear(),
            Some("super") => path.truncate(path.len() - 1),
            Some("self") | None => {}
            Some(segment) => path.push(segment),
        }
        let Some(rest) = tokens.strip_prefix(&["::"]) else { break };
        *tokens = rest;
    }
    let mut name = path.last().copied().unwrap_or_default();
    if let ["as", alias, rest @ ..] = *tokens {
        name = alias;
        *tokens = rest;
    }
    imports.push(Import { path: path.join("::"), name: name.to_owned() });
}

impl ImportGraph {
    fn new(sources: &BTreeMap<String, String>) -> Self {
        let token = Regex::new(r#"//.*|'\\?.'|"(?:\\(?s:.)|[^"\\])*"|\w+|::|\S"#).unwrap();
        let mut graph = BTreeMap::new();
        for (module, code) in sources {
            let tokens = token.find_iter(code).map(|found| found.as_str());
            let tokens: Vec<_> = tokens.filter(|token| !token.starts_with("//")).collect();
            let is_local = |start: &str| {
                ["crate", "super", "self"].contains(&start) || sources.contains_key(&format!("{module}::{start}"))
            };
            let mut imports = Vec::new();
            let mut rest = &tokens[..];
            while !rest.is_empty() {
                match rest {
                    [start, "::", ..] if is_local(start) => {
                        read_tree(&mut rest, module.split("::").collect(), &mut imports)
                    }
                    // The middle of another crate's path.
                    ["::", _, ..] => rest = &rest[2..],
                    _ => rest = &rest[1..],
                }
            }
            graph.insert(module.clone(), imports);
        }
        Self(graph)
    }

    /// The module that defines what `path` names, through re-exports. `None` if it is none of the graph's.
    fn defining_module(&self, path: &str) -> Option<&str> {
        if let Some((module, _)) = self.0.get_key_value(path) {
            return Some(module);
        }
        let (parent, name) = path.rsplit_once("::")?;
        let re_export = self.0.get(parent).and_then(|imports| imports.iter().find(|import| import.name == name));
        match re_export {
            Some(import) if import.path != path => self.defining_module(&import.path),
            _ => self.defining_module(parent),
        }
    }

    /// The shortest way from a module back to itself, through others.
    fn cycle_through<'a>(&'a self, start: &'a str) -> Option<Vec<&'a str>> {
        let mut seen = BTreeSet::new();
        let mut chains = VecDeque::from([vec![start]]);
        while let Some(chain) = chains.pop_front() {
            let last = chain[chain.len() - 1];
            for next in self.0[last].iter().filter_map(|import| self.defining_module(&import.path)) {
                if next == start && last != start {
                    return Some(chain);
                }
                if next != last && seen.insert(next) {
                    chains.push_back([&chain[..], &[next]].concat());
                }
            }
        }
        None
    }

    /// Each is written once, as `a -> b -> a`.
    fn cycles(&self) -> Vec<String> {
        let mut cycles = BTreeSet::new();
        for mut cycle in self.0.keys().filter_map(|module| self.cycle_through(module)) {
            let first = (0..cycle.len()).min_by_key(|at| cycle[*at]).unwrap();
            cycle.rotate_left(first);
            cycles.insert(format!("{} -> {}", cycle.join(" -> "), cycle[0]));
        }
        cycles.into_iter().collect()
    }
}

fn assert_no_cycles(folder: &str) {
    let graph = ImportGraph::new(&sources(folder));
    let resolved = graph.0.values().flatten().filter_map(|import| graph.defining_module(&import.path));
    assert!(resolved.count() > 30, "the imports of {folder} were not understood");
    let cycles = graph.cycles();
    assert!(cycles.is_empty(), "files of {folder} import each other:\n{}", cycles.join("\n"));
}

#[test]
fn no_file_of_the_store_imports_itself_through_others() {
    assert_no_cycles("src/store");
}

#[test]
fn no_file_of_the_web_server_imports_itself_through_others() {
    assert_no_cycles("src/web");
}

#[test]
fn a_cycle_is_found_however_its_imports_are_written() {
    let cycles = |code_of_b: &str| {
        let modules = [
            ("top", "mod a; mod b; pub use a::{A, Other as Renamed}; pub struct Error;"),
            ("top::a", "use super::b::B; pub struct A(B); pub struct Other;"),
            ("top::b", code_of_b),
        ];
        ImportGraph::new(&modules.map(|(module, code)| (module.to_owned(), code.to_owned())).into()).cycles()
    };
    for code in
        ["use super::A;", "use crate::top::{a::{self}};", "use super::Renamed;", "fn f() { super::a::A::new() }"]
    {
        assert_eq!(cycles(code), ["top::a -> top::b -> top::a"], "{code}");
    }
    assert_eq!(cycles("use super::Error;"), ["top -> top::a -> top::b -> top"]);
    assert!(cycles("// use super::A;\nuse crate::model::A; const TEXT: &str = \"super::A\";").is_empty());
}
