# The Python package as pip installs it: its two archives, then lints, types, stubs and tests.
python3 -c 'import ensurepip' 2>/dev/null || need_packages python3-venv
python3 -m venv target/venv
export PATH=$PWD/target/venv/bin:$PATH MATURIN_PEP517_ARGS="--locked --profile unoptimised"
pip install -q build twine

notices=bindings/python/THIRD-PARTY-NOTICES
if ! python bindings/python/archives/notices.py | cmp - $notices; then
    echo "Run: python bindings/python/archives/notices.py >$notices" >&2
    exit 1
fi

outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
python -m build --quiet --wheel --sdist --outdir "$outside" bindings/python
wheel=$(echo "$outside"/*.whl)
twine check --strict "$outside"/*
tar -xzOf "$outside"/*.tar.gz --wildcards --no-wildcards-match-slash '*/THIRD-PARTY-NOTICES' | cmp - $notices

# Otherwise cargo would take the archive's sources, which bear old dates, for built already.
cargo clean -q --profile unoptimised -p flowblock -p flowblock-readers -p flowblock-python

# Each must do without the checkout, and without any package that only the tests need.
for archive in "$wheel" "$outside"/*.tar.gz; do (
    cd "$outside"
    python -m venv --clear --without-pip fresh
    pip --python fresh/bin/python install -q --no-compile --no-cache-dir "$archive"
    fresh/bin/python -c 'import flowblock
print(flowblock.solve(flowblock.Instance([[0.2, 0.3], [0.1, 0.1]], [None, 1], decimals=1)).value)' | grep -x 8
) done

# The version does not tell this build from the one before.
pip uninstall -qy flowblock 2>/dev/null
pip install -q --no-compile "$wheel[test]"

# The examples' tests call the command line, which the Rust tests have usually built already.
[ -n "${FLOWBLOCK:-}" ] || cargo test --locked --no-run -q
export FLOWBLOCK=${FLOWBLOCK:-$CARGO_TARGET_DIR/debug/flowblock}

cd bindings/python
ruff check
ruff format --check
mypy
python -m mypy.stubtest flowblock
pytest -q
