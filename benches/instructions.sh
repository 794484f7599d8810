#!/usr/bin/env bash
# Counts each kernel's instructions under Valgrind, and fails if one is more than 5% above
# instructions.txt. With --update, rewrites that file instead. Counts depend on the compiler, so
# with another one than the file's it compares nothing, and exits with status 3.
set -euo pipefail
cd "$(dirname "$0")/.."
baseline=benches/instructions.txt
version=$(sed -n 's/^iai-callgrind = "=\(.*\)"/\1/p' Cargo.toml)
cargo install --list | grep "^iai-callgrind-runner v$version:" >/dev/null ||
    cargo install --locked --debug iai-callgrind-runner --version "$version"

compiler=$(rustc -vV | sed -n 's/^\(release\|host\): //p' | paste -sd ' ')
counts=$(IAI_CALLGRIND_COLOR=never cargo bench --no-default-features --bench instructions |
    awk '/^instructions::/ { sub(/.*::/, "", $1); sub(/:.*/, "", $2); name = $1 "/" $2 }
         $1 == "Instructions:" { sub(/\|.*/, "", $2); print name, $2 }')

if [ "${1:-}" = --update ]; then
    printf '# %s\n%s\n' "$compiler" "$counts" >"$baseline"
elif [ "$(head -n 1 "$baseline")" != "# $compiler" ]; then
    echo "$counts"
    cat >&2 <<END

********************************************************************************
NOT COMPARED: a slower kernel would go unnoticed.
$baseline is for $(sed -n '1s/^# //p' "$baseline"),
and this compiler is $compiler.
Run "benches/instructions.sh --update" on a commit that you trust, then compare.
********************************************************************************
END
    exit 3
else
    awk 'NR == FNR { if (FNR > 1) old[$1] = $2; next }
         { change = ($1 in old) && $2 > 0 ? 100 * ($2 / old[$1] - 1) : 1e9; delete old[$1]
           printf "%-38s %11d %+7.1f%%%s\n", $1, $2, change, (change > 5 ? "  FAILED" : "")
           failed += change > 5 }
         END { for (name in old) { print name, "was not counted"; failed++ }; exit failed > 0 }' \
        "$baseline" - <<<"$counts"
fi
