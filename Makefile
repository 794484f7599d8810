# The C library: `make`, `make install PREFIX=...`. Everything else is built with cargo.
include bindings/c/Makefile
