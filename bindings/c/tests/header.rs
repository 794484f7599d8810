//! The committed header is the one that the source generates, and keeps what was released.

use std::{
    env, fs,
    path::{Path, PathBuf},
};

#[test]
fn the_header_is_current() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let builder =
        cbindgen::Builder::new().with_config(cbindgen::Config::from_root_or_default(folder));
    let mut generated = Vec::new();
    builder.with_src(folder.join("src/lib.rs")).generate().unwrap().write(&mut generated);
    let header = folder.join("include/flowblock.h");
    if env::var_os("UPDATE_HEADER").is_some() {
        fs::write(&header, &generated).unwrap();
    }
    assert!(
        fs::read(header).unwrap() == generated,
        "run UPDATE_HEADER=1 cargo test -p flowblock-c"
    );
}

/// The header's constants, types and prototypes, each without its comments and line breaks.
fn declarations(header: &str) -> Vec<String> {
    let code = header.lines().map(str::trim).filter(|line| !line.starts_with("//"));
    let ends = |line: &&str| line.ends_with([';', '{']) || line.contains(['=', '#']);
    let lines = Vec::from_iter(code.filter(|line| !line.is_empty()));
    lines.split_inclusive(ends).map(|declaration| declaration.join(" ")).collect()
}

/// Each release's folder, the oldest first, which holds its header and programs built on that.
fn releases() -> [PathBuf; 3] {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released");
    ["5133940", "eb25189", "47a51b2"].map(|commit| folder.join(commit))
}

fn released_declarations(release: &Path) -> Vec<String> {
    let found = declarations(&fs::read_to_string(release.join("flowblock.h")).unwrap());
    assert!(found.len() > 60);
    found
}

#[test]
fn the_header_keeps_every_released_declaration() {
    let current = declarations(include_str!("../include/flowblock.h"));
    for declaration in releases().iter().flat_map(|release| released_declarations(release)) {
        assert!(current.contains(&declaration), "lost or changed: {declaration}");
    }
}

#[test]
fn the_released_programs_call_every_released_function() {
    let mut programs = String::new();
    for release in releases() {
        let files = fs::read_dir(&release).unwrap().map(|entry| entry.unwrap().path());
        let sources = files.filter(|path| path.extension().is_some_and(|it| it == "c"));
        programs.extend(sources.map(|path| fs::read_to_string(path).unwrap()));
        for declaration in released_declarations(&release) {
            let Some((head, _)) = declaration.split_once('(') else { continue };
            let name = head.rsplit([' ', '*']).next().unwrap();
            assert!(programs.contains(&format!("{name}(")), "no program calls {name}");
        }
    }
}
