# Every fuzz target, optimised, from its committed seeds, for a number of runs that it must reach.
# Each number takes well under a minute.
declare -A RUNS=(
    [insertion]=20000 [swap]=20000 [block]=20000 [neighbourhood]=3000 [history]=8000
    [population]=4000 [append]=15000 [branch]=8000 [solve]=4000 [readers]=700 [check]=3000
)
SECONDS_ALLOWED=150
need_packages g++
cargo fuzz --version >/dev/null 2>&1 || cargo install --locked --debug cargo-fuzz
options=(--sanitizer none --codegen-units 16)
RUSTFLAGS=-Cdebuginfo=0 cargo fuzz build "${options[@]}"

fuzz() {
    local target=$1 runs=${RUNS[$1]} found log
    found=$(mktemp -d) log=$(mktemp)
    find "fuzz/corpus/$target" -name 'seed-*' -exec cp -t "$found" {} + 2>/dev/null || true
    [ "$target" != readers ] || cp tests/fixtures/* "$found"
    "$CARGO_TARGET_DIR"/x86_64-unknown-linux-gnu/release/"$target" "$found" -artifact_prefix="$found/" \
        -runs="$runs" -max_total_time=$SECONDS_ALLOWED >"$log" 2>&1 || { tail -40 "$log"; return 1; }
    echo "$target: $(tail -1 "$log")"
    grep -q "^Done $runs runs" "$log" || { echo "$target fell short of $runs runs"; return 1; }
    rm -r "$found" "$log"
}
# Two at a time. A failure of either ends the step.
while read -r first second; do
    fuzz "$first" &
    if [ -n "$second" ]; then fuzz "$second"; fi
    wait $!
done < <(cargo fuzz list | paste - -)
