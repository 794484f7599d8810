# A few seconds of every fuzz target.
need_packages g++
cargo fuzz --version >/dev/null 2>&1 || cargo install --locked --debug cargo-fuzz
cargo fuzz build --dev --sanitizer none
targets=$(cargo fuzz list)
for target in $targets; do
    mkdir -p "fuzz/corpus/$target"
    seeds=$([ "$target" != readers ] || echo tests/fixtures)
    cargo fuzz run --dev --sanitizer none "$target" "fuzz/corpus/$target" $seeds -- -max_total_time=5 -verbosity=0
done
