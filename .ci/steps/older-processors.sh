# One binary picks the backend that an older processor has, and gives the same sequence there.
need_packages qemu-user
kernel_tests=$(cargo test --locked --no-run 2>&1 | sed -n 's/.*Executable tests.kernels.*(\(.*\))/\1/p')

solve() { "$@" target/debug/flowblock solve ta041:3 --objective tardiness --iterations 5; }
expected=$(solve env | grep ^sequence)

for case in qemu64:portable:avx2 Haswell:avx2:avx512; do
    IFS=: read -r cpu backend lacking <<<"$case"
    emulated=(qemu-x86_64 -cpu "$cpu")
    result=$(solve "${emulated[@]}" 2>/dev/null)
    grep "^backend *$backend$" <<<"$result"
    [ "$(grep ^sequence <<<"$result")" = "$expected" ]
    refusal=$("${emulated[@]}" target/debug/flowblock solve ta001 --backend "$lacking" 2>&1) && exit 1
    grep "does not support the $lacking backend" <<<"$refusal"
    CASE_STRIDE=$EMULATED_CASE_STRIDE "${emulated[@]}" "$kernel_tests" -q 2>&1 | grep -v "TCG doesn't support"
done
