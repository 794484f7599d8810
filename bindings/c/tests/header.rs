//! The committed header is the one that the source generates, and keeps what was released.

use std::{env, fs, path::Path};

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

#[test]
fn the_header_keeps_every_released_declaration() {
    let current = declarations(include_str!("../include/flowblock.h"));
    let released = declarations(include_str!("released/flowblock.h"));
    assert!(released.len() > 60);
    for declaration in released {
        assert!(current.contains(&declaration), "lost or changed: {declaration}");
    }
}
