# `make` builds the libraries and the C++ example. `make check` tests them under Valgrind.
OUT := $(abspath $(or $(CARGO_TARGET_DIR),../../target))/release
FLAGS := -O2 -Wall -Wextra -Werror -Iinclude

all: $(OUT)/iterated_greedy

libraries:
	cargo build --release -p flowblock-c

$(OUT)/iterated_greedy: examples/iterated_greedy.cpp libraries
	$(CXX) -std=c++17 $(FLAGS) $< $(OUT)/libflowblock_c.a -lpthread -ldl -lm -o $@

$(OUT)/c_api: tests/api.c libraries
	$(CC) -std=c99 -pedantic $(FLAGS) $< -L$(OUT) -Wl,-rpath,$(OUT) -lflowblock_c -o $@

VALGRIND := valgrind -q --leak-check=full --errors-for-leak-kinds=definite,indirect --show-possibly-lost=no --error-exitcode=1

check: $(OUT)/iterated_greedy $(OUT)/c_api
	$(VALGRIND) $(OUT)/c_api
	$(OUT)/iterated_greedy own ta081 200 > $(OUT)/own.txt
	$(OUT)/iterated_greedy flowblock ta081 200 | cmp - $(OUT)/own.txt
	$(VALGRIND) $(OUT)/iterated_greedy flowblock ta081 200 > $(OUT)/checked.txt
	cmp $(OUT)/checked.txt $(OUT)/own.txt

.PHONY: all libraries check
