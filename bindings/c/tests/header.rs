//! The committed header is the one that the source generates.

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
