# No kernel executes more instructions than its recorded count allows.
need_packages valgrind
status=0
benches/instructions.sh || status=$?
[ $status = 3 ] || exit $status
not_checked "the instruction counts, which were recorded with another compiler"
