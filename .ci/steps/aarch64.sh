# The kernel tests on aarch64 under emulation, and seeded searches that must equal x86-64's.
need_packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user make
target=aarch64-unknown-linux-gnu
work=$PWD/target/aarch64

# Debian has a compiler with a standard library for aarch64. Installing it would remove Debian's
# rustc and rustup, and put a second rustc on the PATH. So it is only unpacked, into target/.
unpack_debian_compiler() {
    mkdir -p "$work/apt/lists/partial"
    cd "$work/apt"
    local apt=(-q -o Dir::State::Lists="$PWD/lists" -o Dir::Cache="$PWD"
        -o APT::Architectures::=amd64 -o APT::Architectures::=arm64)
    dependency() { apt-cache "${apt[@]}" depends "$1" | sed -n "s/.*Depends: \($2.*\)/\1/p"; }
    apt-get "${apt[@]}" update
    local runtime
    runtime=$(dependency libstd-rust-web-dev libstd-rust)
    apt-get "${apt[@]}" download rustc-web libstd-rust-web-dev{,:arm64} "$runtime" "$(dependency "$runtime" libllvm)"
    for package in *.deb; do dpkg -x "$package" root; done
    need_packages libedit2 libffi8 libxml2 libz3-4 libzstd1
    mv root "$work/compiler"
    rm -r "$work/apt"
}

# The usual compiler will do after `rustup target add aarch64-unknown-linux-gnu`.
rustc=rustc
if [ ! -d "$(rustc --print target-libdir --target $target)" ]; then
    [ -d "$work/compiler" ] || (unpack_debian_compiler)
    rustc=$work/compiler/usr/bin/rustc
    libraries=$work/compiler/usr/lib/x86_64-linux-gnu
fi
cross() { LD_LIBRARY_PATH=${libraries:-${LD_LIBRARY_PATH:-}} RUSTC=$rustc "$@"; }

CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc cross cargo build --locked --release \
    --target $target --target-dir "$work" --no-default-features --lib -p flowblock -p flowblock-c
out=$work/$target/release

# The tests need only the library, and cargo would build every development dependency first.
# Static programs need no aarch64 libraries to run.
cross "$rustc" --edition 2024 --test tests/kernels/main.rs -O --target $target -o "$work/kernels" \
    -C linker=aarch64-linux-gnu-gcc -C target-feature=+crt-static \
    --extern flowblock="$out/libflowblock.rlib" -L "$out/deps" -L "$work/release/deps"
CASE_STRIDE=$EMULATED_CASE_STRIDE qemu-aarch64 "$work/kernels" -q

aarch64-linux-gnu-gcc -O2 -static -Ibindings/c/include bindings/c/examples/solve.c "$out/libflowblock_c.a" \
    -lm -o "$work/solve"
make "$CARGO_TARGET_DIR/release/solve"
for search in "ta041:3 tardiness auto 5" "ta051 flowtime vbih 5" "ta061 makespan ig-ris 20"; do
    target/release/solve $search | tee "$work/expected.txt"
    qemu-aarch64 "$work/solve" $search | cmp - "$work/expected.txt"
done
