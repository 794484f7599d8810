# The Rust tests, among them the client of the released API, and every example.
need_packages g++
cargo test --locked
for example in examples/*; do
    cargo run --locked -q --example "$(basename "$example" .rs)"
done
