# Formatting, clippy and the API docs, with warnings denied, and the manifests as crates.io needs them.
{ cargo fmt --version && cargo clippy --version; } >/dev/null || rustup component add rustfmt clippy
need_packages g++

cargo fmt --all --check
cargo fmt --manifest-path fuzz/Cargo.toml --check
cargo clippy --locked --workspace --all-targets -- -D warnings
cargo clippy --locked --bench ratios --bench instructions --no-default-features --lib -- -D warnings
cargo clippy --locked --manifest-path fuzz/Cargo.toml --all-targets -- -D warnings
for line in 0 NO_WAIT; do
    g++ -std=c++17 -fsyntax-only -Wall -Wextra -Werror -DBUFFERS=$line -DHAS_SETUPS=true benches/cpp/search.cpp
done
RUSTDOCFLAGS="-D warnings" cargo doc --locked --workspace --no-deps
# This builds nothing. The step `python` builds both crates outside the checkout, from its source archive.
cargo package --locked --quiet --no-verify --allow-dirty --workspace
