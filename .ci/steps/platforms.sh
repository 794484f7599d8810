# What is compiled but not run: everything on the oldest Rust that the manifest allows, the command
# and the C binding for Windows, and the library for WebAssembly.
version=$(sed -n 's/^rust-version = "\(.*\)"/\1.0/p' Cargo.toml)
windows=x86_64-pc-windows-msvc
wasm=wasm32-unknown-unknown
work=$PWD/target/platforms

# The compiler comes from conda-forge where there is micromamba, and otherwise from rustup.
if command -v micromamba >/dev/null; then
    toolchain=$work/rust-$version
    [ -x "$toolchain/bin/cargo" ] || micromamba create -qy -p "$toolchain" -c conda-forge \
        {rust,rust-std-$windows,rust-std-$wasm}="$version"
    export PATH=$toolchain/bin:$PATH
elif rustup toolchain install "$version" --profile minimal --no-self-update --target $windows,$wasm; then
    export RUSTUP_TOOLCHAIN=$version
else
    not_checked "Rust $version, Windows and WebAssembly, which need micromamba or rustup"
    exit
fi
rustc --version | grep -F "rustc $version"

check() { RUSTFLAGS=-Dwarnings cargo check --locked --profile unoptimised --target-dir "$work" "$@"; }
check --workspace
check --target $windows -p flowblock -p flowblock-c
check --target $wasm --lib --no-default-features --features workbooks
