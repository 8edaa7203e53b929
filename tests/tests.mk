# Tests and checks. Each target installs the packages that it needs; `make test` is the suite alone.
TEST_SOURCES := $(filter-out tests/fuzz/%,$(sort $(wildcard tests/*/*.c tests/*/*/*.c)))
C_FILES := $(sort $(wildcard $(addsuffix *.[ch],src/*/ src/*/*/ tests/*/ tests/*/*/ scripts/*/)))
SHELL_FILES = .ci/run scripts/befint.bash $(shell grep -rlE '^\#!.*sh$$' scripts tests)
# A report needs only line numbers, and full debugging information is slow to write.
INSTRUMENTED = -O1 -g1
SANITIZE = $(INSTRUMENTED) -fsanitize=address,undefined -fno-sanitize-recover=all
# The suite starts befint ten thousand times, and a sanitized start is slow. It is over a quarter
# quicker with no sanitizer library to load and no tables to relocate. clang links the sanitizers in
# unasked, and does not know gcc's flags for that.
QUICK_START = -no-pie $(if $(findstring clang,$(shell $(CC) --version)),,-static-libasan -static-libubsan)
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

.PHONY: test checks test-sanitizers test-threads test-examples test-slurm test-install coverage \
    lint lint-text layers warnings tidy format fuzz
test: $(BUILD)/befint $(BUILD)/suite
	PATH="$(abspath $(BUILD)):$$PATH" BEFINT_ROOT="$(CURDIR)" $(BUILD)/suite $(TEST_FLAGS)

# One after another, these would each leave processors idle, so they run side by side. The longest
# starts first, and lint's many small jobs fill the gaps at the end. apt cannot run twice at once,
# so all packages are installed beforehand.
checks: $(BUILD)/befint
	scripts/install-packages build sbml test plot examples slurm clang lint package bench-headers
	$(MAKE) --keep-going --output-sync=target \
	    test-sanitizers test-install test-slurm test-examples test-threads lint

# Without abort_on_error, Criterion passes a test that leaks.
test-sanitizers:
	scripts/install-packages build sbml test
	ASAN_OPTIONS=abort_on_error=1:allocator_may_return_null=1 \
	    $(MAKE) BUILD=$(BUILD)/sanitizers CFLAGS="$(SANITIZE)" LDFLAGS="$(QUICK_START)" test

test-threads:
	scripts/install-packages build
	$(MAKE) BUILD=$(BUILD)/threads CFLAGS="$(INSTRUMENTED) -fsanitize=thread" all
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
	$(MAKE) lint-text tidy warnings

lint-text:
	clang-format --dry-run --Werror $(C_FILES)
	shellcheck $(SHELL_FILES)
	flake8 --max-line-length 100 scripts/bench/*.py
	mypy --strict --cache-dir $(BUILD)/mypy scripts/bench/*.py

warnings: $(addprefix warnings/,$(SOURCES))
warnings/%:
	@$(CC) $(PROJECT_FLAGS) $(SBML_FLAGS) $(WARNINGS) -fsyntax-only $*
	@clang $(PROJECT_FLAGS) $(SBML_FLAGS) $(WARNINGS) -fsyntax-only $*

layers: $(BUILD)/befint
	tests/scripts/layers $(BUILD)

# These take a fifth of clang-tidy's time, and can find nothing more. The first three are other
# names for bugprone-reserved-identifier and misc-non-copyable-objects, and the last is for C++.
REDUNDANT_CHECKS = -cert-dcl37-c,-cert-dcl51-cpp,-cert-fio38-c,-misc-unused-using-decls

# At its full depth the path analysis alone would take eight minutes.
tidy: $(addprefix tidy/,$(filter %.c,$(C_FILES)))
tidy/%:
	@clang-tidy --quiet --checks=$(REDUNDANT_CHECKS) $* -- $(PROJECT_FLAGS) $(SBML_FLAGS) -Itests \
	    -fno-caret-diagnostics -Xclang -analyzer-config -Xclang max-nodes=4000

format:
	clang-format -i $(C_FILES)

fuzz:
	scripts/install-packages build clang fuzz
	$(MAKE) BUILD=$(BUILD)/fuzz CC=clang CPPFLAGS=-DLIMITS_DIVISOR=1000 \
	    CFLAGS="$(SANITIZE) -fsanitize=fuzzer-no-link" $(FUZZERS:%=$(BUILD)/fuzz/tests/fuzz/%)
	tests/fuzz/run $(BUILD)/fuzz $(FUZZ_SECONDS) $(FUZZERS)
