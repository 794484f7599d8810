# The kernel tests under AddressSanitizer, which unlike Valgrind also runs the AVX-512 code.
# The stable compiler ships it, but takes the flag only with RUSTC_BOOTSTRAP.
target=x86_64-unknown-linux-gnu
work=$PWD/target/sanitiser
export RUSTC_BOOTSTRAP=1
if ! compgen -G "$(rustc --print target-libdir)/*rt.asan.a" >/dev/null; then
    not_checked "the kernels under a sanitiser, which this compiler lacks"
    exit
fi

# The tests need only the library, as on aarch64.
RUSTFLAGS=-Zsanitizer=address CARGO_PROFILE_DEV_OPT_LEVEL=1 cargo build --locked --no-default-features --lib \
    --target $target --target-dir "$work"
rustc --edition 2024 --test tests/kernels/main.rs -Zsanitizer=address -C opt-level=1 -o "$work/kernels" \
    --extern flowblock="$work/$target/debug/libflowblock.rlib" -L "$work/$target/debug/deps" -L "$work/debug/deps"
CASE_STRIDE=$EMULATED_CASE_STRIDE "$work/kernels" -q
