# Tests and checks. Each target installs the packages that it needs; `make test` is the suite alone.
TEST_SOURCES := $(filter-out tests/fuzz/%,$(sort $(wildcard tests/*/*.c tests/*/*/*.c)))
C_FILES := $(sort $(wildcard $(addsuffix *.[ch],src/*/ src/*/*/ tests/*/ tests/*/*/ scripts/*/)))
SHELL_FILES = .ci/run scripts/befint.bash $(shell grep -rlE '^\#!.*sh$$' scripts tests)
SANITIZE = -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZERS = config equations csv
FUZZ_SECONDS = 600
LEAST_COVERAGE = 90

$(BUILD)/tests/%.o: PROJECT_FLAGS += -Itests
# Optimising the tests' own code would take longer than running them.
$(TEST_SOURCES:%.c=$(BUILD)/%.o): override CFLAGS += -O0
# A test stands in front of one of GSL's functions.
$(BUILD)/suite: LIBS = $(SHARED_LIBS)
$(BUILD)/suite: LDLIBS += -lcriterion
$(BUILD)/suite: $(TEST_SOURCES:%.c=$(BUILD)/%.o) $(OBJECTS)
	$(LINK)

$(FUZZERS:%=$(BUILD)/tests/fuzz/%): %: %.o $(BUILD)/tests/fuzz/harness.o $(OBJECTS)
	$(LINK) -fsanitize=fuzzer

.PHONY: test test-sanitizers test-threads test-examples test-slurm test-install coverage lint layers tidy format fuzz
test: $(BUILD)/befint $(BUILD)/suite
	PATH="$(abspath $(BUILD)):$$PATH" BEFINT_ROOT="$(CURDIR)" $(BUILD)/suite $(TEST_FLAGS)

# Without abort_on_error, Criterion passes a test that leaks.
test-sanitizers:
	scripts/install-packages build sbml test
	ASAN_OPTIONS=abort_on_error=1:allocator_may_return_null=1 \
	    $(MAKE) BUILD=$(BUILD)/sanitizers CFLAGS="$(SANITIZE)" test

test-threads:
	scripts/install-packages build
	$(MAKE) BUILD=$(BUILD)/threads CFLAGS="-O1 -g -fsanitize=thread" all
	tests/scripts/threads $(BUILD)/threads/befint

test-examples: $(BUILD)/befint
	scripts/install-packages plot examples
	tests/scripts/examples $(BUILD)

test-slurm: $(BUILD)/befint
	scripts/install-packages slurm
	tests/scripts/slurm $(BUILD)

test-install:
	scripts/install-packages build sbml clang package
	tests/scripts/install

coverage:
	scripts/install-packages build sbml test
	find $(BUILD)/coverage -name '*.gcda' -delete 2>/dev/null || true
	$(MAKE) BUILD=$(BUILD)/coverage CFLAGS="-O0 --coverage -fprofile-update=atomic" test
	tests/scripts/coverage $(BUILD)/coverage $(LEAST_COVERAGE)

lint: layers
	scripts/install-packages build sbml test bench-headers clang lint
	clang-format --dry-run --Werror $(C_FILES)
	shellcheck $(SHELL_FILES)
	flake8 --max-line-length 100 scripts/bench/*.py
	mypy --strict --cache-dir $(BUILD)/mypy scripts/bench/*.py
	$(CC) $(PROJECT_FLAGS) $(SBML_FLAGS) $(WARNINGS) -fsyntax-only $(SOURCES)
	clang $(PROJECT_FLAGS) $(SBML_FLAGS) $(WARNINGS) -fsyntax-only $(SOURCES)
	$(MAKE) tidy

layers: $(BUILD)/befint
	tests/scripts/layers $(BUILD)

# At its full depth the path analysis alone would take eight minutes.
tidy: $(addprefix tidy/,$(filter %.c,$(C_FILES)))
tidy/%:
	@clang-tidy --quiet $* -- $(PROJECT_FLAGS) $(SBML_FLAGS) -Itests -fno-caret-diagnostics \
	    -Xclang -analyzer-config -Xclang max-nodes=4000

format:
	clang-format -i $(C_FILES)

fuzz:
	scripts/install-packages build clang fuzz
	$(MAKE) BUILD=$(BUILD)/fuzz CC=clang CPPFLAGS=-DLIMITS_DIVISOR=1000 \
	    CFLAGS="$(SANITIZE) -fsanitize=fuzzer-no-link" $(FUZZERS:%=$(BUILD)/fuzz/tests/fuzz/%)
	tests/fuzz/run $(BUILD)/fuzz $(FUZZ_SECONDS) $(FUZZERS)
