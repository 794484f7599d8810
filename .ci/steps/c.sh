# The C and C++ interfaces: the header, the tests under Valgrind, and the examples on an installed copy.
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
readelf -d "$work/shared" | grep -F "[libflowblock_c.so.0]"

sed -n '/^```cpp/,/^```$/{/^```/!p}' docs/bindings.md >"$work/manual.cpp"
c++ -std=c++17 "$work/manual.cpp" $(pkg-config --cflags --libs flowblock) -o "$work/manual"
LD_LIBRARY_PATH=$prefix/lib "$work/manual" | grep -x "from 42 to 40"

# The manual's program for `flowblock check`. The Rust tests have usually built the command already.
cargo test --locked --no-run -q
sed -n '/^```cpp/,/^```$/{/^```/!p}' docs/checking.md >"$work/insert.cpp"
c++ -O2 -Wall -Wextra -Werror "$work/insert.cpp" -o "$work/insert"
target/debug/flowblock check --ask insert --objective makespan -o "$work/failure.json" -- "$work/insert"

# The released library had no SONAME, so programs linked to it ask for its plain name.
mkdir "$work/released"
cc -shared -Wl,--whole-archive "$prefix/lib/libflowblock_c.a" -Wl,--no-whole-archive -lm -o "$work/released/libflowblock_c.so"
cc $examples/solve.c -Ibindings/c/tests/released/eb25189 -L"$work/released" -lflowblock_c -o "$work/old"
readelf -d "$work/old" | grep -F "[libflowblock_c.so]"
LD_LIBRARY_PATH=$prefix/lib "$work/old" | grep -x "value 14953"

cmake -S $examples -B "$work/build" -DCMAKE_PREFIX_PATH="$prefix"
cmake --build "$work/build"
"$work/build/solve" | grep -x "value 14953"
for example in iterated_greedy classic_iterated_greedy; do
    "$work/build/$example" flowblock ta001 50 | cmp - <("$work/build/$example" own ta001 50)
done

make uninstall PREFIX="$prefix"
[ -z "$(find "$prefix" ! -type d)" ]
