# The Python package as pip installs it: lints, types, stubs and tests.
python3 -c 'import ensurepip' 2>/dev/null || need_packages python3-venv
python3 -m venv target/venv
export PATH=$PWD/target/venv/bin:$PATH
MATURIN_PEP517_ARGS="--profile unoptimised" pip install -q --no-compile './bindings/python[test]'

# The examples' tests call the command line, which the Rust tests have usually built already.
[ -n "${FLOWBLOCK:-}" ] || cargo test --locked --no-run -q
export FLOWBLOCK=${FLOWBLOCK:-$CARGO_TARGET_DIR/debug/flowblock}

cd bindings/python
ruff check
ruff format --check
mypy
python -m mypy.stubtest flowblock
pytest -q
