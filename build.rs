//! Without optimisation, forced inlining gives the kernels stack frames of over a megabyte, so
//! `cfg(unoptimised)` turns it off for the large functions.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(unoptimised)");
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimised");
    }
}
