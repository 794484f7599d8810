# The benchmark's command line, as its users run it. This build has debug assertions, and no figure is judged.
need_packages g++ python3 binutils
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
bench() { cargo test --locked -q --bench ratios -- "$@" --bench >"$work/output" 2>&1; }
printed() { grep -F -- "$1" "$work/output" || { cat "$work/output"; exit 1; }; }
passes() { bench "$@" || { cat "$work/output"; exit 1; }; }
fails() { ! bench "$@" || { cat "$work/output"; exit 1; }; }

CRITERION_HOME=$work passes BestSwap/flowtime/20x5/portable --save-baseline all
printed 'targets/s'
fails NoSuchKernel
printed 'Kernels: WholeSearch'

# A file on a line of every kind, with a copy of the template as the user's program.
printf 'job,saw,drill,paint,weight,release\ndoor,3,1,4,2,0\nframe,1,5,9,1,2\nsill,2,6,5,3,1\n' >"$work/shop.csv"
cp -r benches/cpp "$work/mine"
own=(--instance "$work/shop.csv" --objective weighted-flowtime --buffers 1,unlimited --with setups)
passes "${own[@]}" --save "$work/before.csv" -- "$work/mine/search.cpp"
printed 'Kernel for one job: `line`'
printed '| C++ rival'
printed '| your program'
CXX=no-such-compiler passes "${own[@]}" --compare "$work/before.csv"
printed 'no C++ compiler'
printed 'Before, ns'

sed -n '/^```python/,/^```$/{/^```/!p}' docs/racing.md >"$work/search.py"
passes --instance 6x3 -- python3 "$work/search.py"
printed '| your program'
fails --instance 6x3 --buffers unlimited -- python3 "$work/search.py"
printed 'Check that its line and objective'

# A profiler shows these names.
program=$(cargo test --locked --bench ratios --no-run 2>&1 | grep -o 'target/debug/deps/ratios-[0-9a-f]*')
nm -C "$program" | grep -o '[^ ]*::avx[0-9]*$' | sort -u >"$work/output"
printed 'flowblock::kernel::wavefront::insertions::avx2'
printed 'flowblock::kernel::blocking::insertion::avx512'
