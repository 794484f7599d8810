//! Links in `src/thread_exit.rs`, where the C library ends a thread by unwinding it.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(thread_exit_unwinds)");
    let target = |key: &str| env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    // 32-bit ARM has an unwinder with another interface.
    if target("OS") == "linux" && target("ENV") == "gnu" && target("ARCH") != "arm" {
        println!("cargo::rustc-cfg=thread_exit_unwinds");
        println!("cargo::rustc-link-arg-cdylib=-Wl,--wrap=rust_eh_personality");
    }
}
