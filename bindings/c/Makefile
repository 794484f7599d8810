# make             builds the libraries and the examples in target/release
# make install     copies the libraries, the headers and the files for pkg-config and CMake to PREFIX
# make uninstall   removes them again
# make check       tests the libraries under Valgrind
PREFIX = /usr/local
# The libraries' folder below PREFIX, such as lib64.
LIB = lib

COMMA := ,
HERE := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
ROOT := $(HERE)/../..
OUT := $(or $(CARGO_TARGET_DIR),$(ROOT)/target)/release
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' $(ROOT)/Cargo.toml)
IS_MACOS := $(filter Darwin,$(shell uname))
SHARED := libflowblock_c.$(if $(IS_MACOS),dylib,so)
# The number would rise only with a release that breaks programs. Those linked to a library without
# a SONAME ask for the plain name, which stays as a link.
SONAME := $(if $(IS_MACOS),$(SHARED),$(SHARED).0)
SYSTEM_LIBRARIES := -lpthread -ldl -lm

FLAGS := -O2 -Wall -Wextra -Werror
C99 := $(CC) -std=c99 -pedantic $(FLAGS)
INCLUDE := -I$(HERE)/include
DYNAMIC := -L$(OUT) -Wl,-rpath,$(abspath $(OUT)) -lflowblock_c -lpthread
STATIC := $(OUT)/libflowblock_c.a $(SYSTEM_LIBRARIES)
EXAMPLES := $(addprefix $(OUT)/,$(basename $(notdir $(wildcard $(HERE)/examples/*.c $(HERE)/examples/*.cpp))))
tests_in = $(patsubst $(HERE)/%,$(OUT)/%,$(basename $(wildcard $(HERE)/tests/$(1))))
CPP_TESTS := $(call tests_in,*.cpp) $(call tests_in,released/*/*.cpp)
TESTS := $(call tests_in,released/*/*.c) $(call tests_in,released/*/*.cpp) $(CPP_TESTS:=17) $(CPP_TESTS:=20)

all: $(EXAMPLES)

libraries:
	cargo rustc --release --manifest-path $(HERE)/Cargo.toml $(if $(IS_MACOS),,-- -C link-arg=-Wl$(COMMA)-soname=$(SONAME))
	$(if $(IS_MACOS),,ln -sf $(SHARED) $(OUT)/$(SONAME))

$(OUT)/%: $(HERE)/examples/%.c libraries
	$(C99) $(INCLUDE) $< $(STATIC) -o $@

$(OUT)/%: $(HERE)/examples/%.cpp libraries
	$(CXX) -std=c++17 $(FLAGS) $(INCLUDE) $< $(STATIC) -o $@

# Not every shell expands the tilde of PREFIX=~/.local.
HOME_PREFIX = $(patsubst ~/%,$(HOME)/%,$(PREFIX))
INSTALLED = $(DESTDIR)$(HOME_PREFIX)
# The installed files find each other by relative paths, so the prefix can be moved.
FILL_IN = sed -e 's|@VERSION@|$(VERSION)|' -e 's|@SONAME@|$(SONAME)|' \
	-e 's|@SYSTEM_LIBRARIES@|$(SYSTEM_LIBRARIES)|' \
	-e 's|@TO_PREFIX@|$(shell echo $(LIB) | sed 's,[^/][^/]*,..,g')|'

# Root often has no cargo, and then `make && sudo make install` installs what was built.
install: $(if $(shell command -v cargo),libraries)
	install -d "$(INSTALLED)/include" "$(INSTALLED)/share/doc/flowblock" \
		"$(INSTALLED)/$(LIB)/pkgconfig" "$(INSTALLED)/$(LIB)/cmake/flowblock"
	install -m 644 $(OUT)/libflowblock_c.a "$(INSTALLED)/$(LIB)"
	install -m 755 $(OUT)/$(SHARED) "$(INSTALLED)/$(LIB)/$(SONAME)"
	$(if $(IS_MACOS),,ln -sf $(SONAME) "$(INSTALLED)/$(LIB)/$(SHARED)")
	$(if $(IS_MACOS),install_name_tool -id "$(HOME_PREFIX)/$(LIB)/$(SHARED)" "$(INSTALLED)/$(LIB)/$(SHARED)")
	install -m 644 $(HERE)/include/flowblock.h $(HERE)/include/flowblock.hpp "$(INSTALLED)/include"
	install -m 644 $(ROOT)/LICENSE-APACHE $(ROOT)/LICENSE-MIT "$(INSTALLED)/share/doc/flowblock"
	for file in pkgconfig/flowblock.pc cmake/flowblock/flowblock-config.cmake \
		cmake/flowblock/flowblock-config-version.cmake; do \
		$(FILL_IN) $(HERE)/package/$${file##*/}.in >"$(INSTALLED)/$(LIB)/$$file" && \
		chmod 644 "$(INSTALLED)/$(LIB)/$$file" || exit; \
	done

uninstall:
	rm -f "$(INSTALLED)/include/flowblock.h" "$(INSTALLED)/include/flowblock.hpp" \
		"$(INSTALLED)/$(LIB)/pkgconfig/flowblock.pc" "$(INSTALLED)/$(LIB)/libflowblock_c.a" \
		"$(INSTALLED)/$(LIB)/$(SHARED)" "$(INSTALLED)/$(LIB)/$(SONAME)"
	rm -rf "$(INSTALLED)/$(LIB)/cmake/flowblock" "$(INSTALLED)/share/doc/flowblock"

# A release's programs find its own header, beside them, before today's.
$(OUT)/tests/%: $(HERE)/tests/%.c libraries
	mkdir -p $(@D)
	$(C99) -I$(<D) -I$(HERE)/tests $(INCLUDE) $< $(DYNAMIC) -o $@

# $(call cpp_test,FLAGS) builds a C++ test.
cpp_test = mkdir -p $(@D) && $(CXX) $(1) -pedantic $(FLAGS) -I$(HERE)/tests $(INCLUDE) $< $(DYNAMIC) -o $@

$(OUT)/tests/%: $(HERE)/tests/%.cpp libraries
	$(call cpp_test,-std=c++17 -I$(<D))

# These two use today's header. C++17 is the oldest standard that it takes, and C++20 has spans.
$(OUT)/tests/%17: $(HERE)/tests/%.cpp libraries
	$(call cpp_test,-std=c++17)

$(OUT)/tests/%20: $(HERE)/tests/%.cpp libraries
	$(call cpp_test,-std=c++20)

VALGRIND := valgrind -q --leak-check=full --errors-for-leak-kinds=definite,indirect --show-possibly-lost=no --error-exitcode=1

# $(call same_sequence,EXAMPLE,ARGUMENTS) compares an example's own scalar code with flowblock, on
# this processor's backend and on the one that Valgrind can run.
define same_sequence
	$(OUT)/$(1) own $(2) >$(OUT)/own.txt
	$(OUT)/$(1) flowblock $(2) | cmp - $(OUT)/own.txt
	$(VALGRIND) $(OUT)/$(1) flowblock $(2) >$(OUT)/checked.txt
	cmp $(OUT)/checked.txt $(OUT)/own.txt
endef

check: $(EXAMPLES) $(TESTS)
	for test in $(TESTS); do $(VALGRIND) $$test || exit; done
	$(call same_sequence,iterated_greedy,ta081 200)
	$(call same_sequence,classic_iterated_greedy,ta081 20)

.PHONY: all libraries install uninstall check
