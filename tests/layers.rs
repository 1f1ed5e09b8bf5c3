//! The shape of the source: imports run one way, and the checkers stay small.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Each may use those before it, except as in `APART`.
const LAYERS: [&str; 9] = [
    "base",
    "model",
    "syntax",
    "translate",
    "proof",
    "engines",
    "solve",
    "present",
    "api",
];
const APART: [(&str, &str); 3] = [
    ("translate", "syntax"),
    ("proof", "syntax"),
    ("engines", "syntax"),
];

type Module = Vec<String>;

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn module_of(file: &Path) -> Module {
    let path = file.strip_prefix(source()).unwrap().with_extension("");
    let mut module = Vec::from_iter(path.iter().map(|part| part.to_str().unwrap().to_owned()));
    module.pop_if(|last| last == "mod");
    module
}

fn is_test(module: &Module) -> bool {
    module
        .iter()
        .any(|part| part.ends_with("tests") || part == "testing")
}

/// The lines that are no tests, no comments and not blank.
fn code_of(file: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(file).unwrap();
    let lines = text
        .split("mod tests {")
        .next()
        .unwrap()
        .lines()
        .map(str::trim);
    lines
        .filter(|line| !line.is_empty() && !line.starts_with("//"))
        .map(str::to_owned)
        .collect()
}

/// By module that is no test, the paths in the crate that it names.
fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let files = walkdir::WalkDir::new(source())
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    let mut imports = BTreeMap::new();
    for file in files.filter(|file| file.extension().is_some_and(|ending| ending == "rs")) {
        let module = module_of(&file);
        if !is_test(&module) && LAYERS.contains(&&*module[0]) {
            let code = code_of(&file).join(" ");
            let words = code.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':');
            let paths = words.filter_map(|word| resolved(word, &module)).collect();
            imports.insert(module, paths);
        }
    }
    imports
}

fn resolved(path: &str, module: &Module) -> Option<Module> {
    let (root, rest) = path.split_once("::")?;
    let base = match root {
        "crate" => &[][..],
        "super" => &module[..module.len() - 1],
        _ => return None,
    };
    Some(
        base.iter()
            .cloned()
            .chain(rest.split("::").map(str::to_owned))
            .collect(),
    )
}

#[test]
fn no_layer_uses_one_above_it_and_no_engine_another() {
    let rank = |name: &str| LAYERS.iter().position(|layer| *layer == name);
    let imports = imports();
    assert!(imports.len() > 100);
    let is_engine =
        |path: &Module| path[0] == "engines" && path.len() > 1 && imports.contains_key(&path[..2]);
    for (module, paths) in &imports {
        for path in paths {
            let is_allowed = rank(&path[0]).is_some_and(|used| Some(used) <= rank(&module[0]))
                && !APART.contains(&(&module[0], &path[0]))
                && !(is_engine(module) && is_engine(path) && module[1] != path[1]);
            assert!(is_allowed, "{} uses {}", module.join("::"), path.join("::"));
        }
    }
}

/// A file and the `mod.rs` above it may know each other.
#[test]
fn no_two_files_import_each_other() {
    let imports = imports();
    let file_of = |path: &Module| {
        (1..=path.len())
            .rev()
            .find_map(|length| Some(imports.get_key_value(&path[..length])?.0))
    };
    let uses = |user: &Module, used: &Module| {
        !user.starts_with(used) && imports[user].iter().any(|path| file_of(path) == Some(used))
    };
    let mut pairs = Vec::new();
    for (module, paths) in &imports {
        let files = BTreeSet::from_iter(paths.iter().filter_map(file_of));
        let mutual = files
            .into_iter()
            .filter(|&other| module < other && uses(module, other) && uses(other, module));
        pairs.extend(mutual.map(|other| format!("{} and {}", module.join("::"), other.join("::"))));
    }
    assert_eq!(pairs, [""; 0]);
}

/// Run with `--nocapture`, this prints the table of `certificates.md`.
#[test]
fn a_certificate_needs_little_trust() {
    let format = "proof/mod.rs proof/certificate.rs proof/gates.rs proof/model.rs proof/oracle.rs proof/sums.rs";
    let clauses = "base/sat/encoder.rs base/sat/tseitin.rs base/sat/propagator.rs";
    let diagrams = "base/bdd/store.rs base/bdd/operations.rs base/bdd/queries.rs base/bdd/circuits.rs base/bdd/relation.rs";
    let sums = "base/arith/check.rs base/arith/proof.rs base/arith/system.rs";
    let lines = |parts: &[&str]| -> usize {
        let paths = parts
            .iter()
            .chain([&format])
            .flat_map(|part| part.split(' '));
        let files = paths
            .flat_map(|path| walkdir::WalkDir::new(source().join(path)))
            .map(|entry| entry.unwrap().into_path());
        let code = files
            .filter(|file| file.is_file() && !is_test(&module_of(file)))
            .map(|file| code_of(&file).len());
        code.sum()
    };
    for (kind, parts) in [
        ("model", &["model/word"][..]),
        ("bounded", &["proof/bounded.rs", clauses]),
        ("induction", &["proof/induction", clauses]),
        ("instances", &["proof/instances.rs", clauses]),
        ("counting", &["proof/counting", diagrams, sums]),
        ("order", &["proof/order translate/vass", diagrams, sums]),
    ] {
        println!("{kind}: {}", lines(parts));
        assert!(lines(parts) < 4000, "{kind}");
    }
}
