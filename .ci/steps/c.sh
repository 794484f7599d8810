# The C interface: its header, its tests under Valgrind, and the examples on an installed copy.
need_packages g++ make cmake pkg-config valgrind
cargo test --locked -p flowblock-c --test header --profile unoptimised
make check

work=$PWD/target/installed
rm -rf "$work"
make install DESTDIR="$work" PREFIX=/staged
# Nothing may depend on where it was installed.
prefix=$work/prefix
mv "$work/staged" "$prefix"

examples=bindings/c/examples
export PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig
cc $examples/solve.c $(pkg-config --cflags --libs flowblock) -o "$work/shared"
cc $examples/solve.c -static $(pkg-config --static --cflags --libs flowblock) -o "$work/static"
LD_LIBRARY_PATH=$prefix/lib "$work/shared" | grep -x "value 14953"
"$work/static" | grep -x "value 14953"

cmake -S $examples -B "$work/build" -DCMAKE_PREFIX_PATH="$prefix"
cmake --build "$work/build"
"$work/build/solve" | grep -x "value 14953"
for example in iterated_greedy classic_iterated_greedy; do
    "$work/build/$example" flowblock ta001 50 | cmp - <("$work/build/$example" own ta001 50)
done

make uninstall PREFIX="$prefix"
[ -z "$(find "$prefix" -type f)" ]
