VERSION = 1.1.0

PREFIX ?= /usr/local
CFLAGS ?= -O3 -g
PKG_CONFIG ?= pkg-config
# The BLAS under GSL, such as -lopenblas. GSL's own is slower on large dense systems, but starts
# 4 ms sooner.
CBLAS ?= -lgslcblas
BUILD ?= build
# Where to look for include/suitesparse, since SuiteSparse 5 has no pkg-config files.
SUITESPARSE_PREFIXES ?= /usr /usr/local /opt/homebrew
KLU_HEADERS := $(wildcard $(SUITESPARSE_PREFIXES:%=%/include/suitesparse))

# Results must not depend on the compiler or the processor, so nothing is fused or reordered.
# macOS hides all that is not POSIX, such as the number of processors, without _DARWIN_C_SOURCE.
PROJECT_FLAGS := -std=c11 -D_XOPEN_SOURCE=700 -D_DARWIN_C_SOURCE -DBEFINT_VERSION='"$(VERSION)"' \
    -Isrc -pthread -ffp-contract=off -fno-math-errno -fno-trapping-math \
    $(shell $(PKG_CONFIG) --cflags gsl libconfig) \
    $(addprefix -isystem ,$(KLU_HEADERS))
WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Werror

# $(call if_links,PROBE,FLAGS,OTHERWISE) is FLAGS if scripts/probes/PROBE.c links with them. It is
# expanded only in the recipe of a link, so a make with nothing to link tries nothing.
if_links = $(if $(shell $(CC) $(PROJECT_FLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) scripts/probes/$1.c \
    $2 $(LDLIBS) -lm -o $@.probe >/dev/null 2>&1 && echo yes; rm -rf $@.probe*),$2,$3)

# Loading KLU's five shared libraries would add most of a millisecond to every start. But the static
# ones may be missing, or need more: those of SuiteSparse 7 need OpenMP.
KLU_NAMES = klu amd colamd btf suitesparseconfig
KLU_ARCHIVES = $(call archives,$(KLU_NAMES))
KLU_SHARED = $(patsubst %/include/suitesparse,-L%/lib,$(filter-out /usr/include/%,$(KLU_HEADERS))) -lklu
KLU ?= $(call if_links,klu,$(KLU_ARCHIVES),$(KLU_SHARED))

# Only GSL calls the BLAS, so an ELF linker must be told to keep it. A Mach-O linker keeps it
# anyway, and rejects these flags.
KEPT_CBLAS = -Wl,--push-state,--no-as-needed $(CBLAS) -Wl,--pop-state
PACKAGE_LIBS := $(filter-out -lgslcblas,$(shell $(PKG_CONFIG) --libs gsl libconfig))
SHARED_LIBS = $(call if_links,empty,$(PACKAGE_LIBS) $(KEPT_CBLAS),$(PACKAGE_LIBS) $(CBLAS))

# Static, GSL and libconfig start half a millisecond sooner: about what writing a model's code takes.
archives = $(foreach name,$1,$(shell $(CC) -print-file-name=lib$(name).a))
STATIC_LIBS = $(call archives,gsl config) $(if $(filter -lgslcblas,$(CBLAS)),$(call archives,gslcblas),$(CBLAS))
LIBS ?= $(call if_links,libraries,$(STATIC_LIBS),$(SHARED_LIBS))

ifeq ($(filter -lgsl,$(PACKAGE_LIBS)),)
$(warning GSL or libconfig is missing; 'scripts/install-packages build' installs them)
endif

# The SBML importer is a program of its own, so that befint never loads libSBML. It is built if
# libSBML's headers are there. pkg-config alone would not tell: it also wants libxml2's.
SBML_FLAGS ?= $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags libsbml 2>/dev/null))
SBML_LIBS ?= $(shell $(PKG_CONFIG) --libs libsbml 2>/dev/null || echo -lsbml)
SBML := $(shell $(CC) $(SBML_FLAGS) $(CPPFLAGS) -E -include sbml/common/libsbml-version.h -x c \
    /dev/null >/dev/null 2>&1 && echo yes)
IMPORTER = $(if $(filter yes,$(SBML)),$(BUILD)/befint-sbml)

ISAS = baseline avx2 avx512
ifneq ($(findstring x86_64,$(shell $(CC) -dumpmachine)),)
ISA_FLAGS_avx2 = -mavx2
ISA_FLAGS_avx512 = -mavx512f -mavx512dq -mprefer-vector-width=512
endif

SOURCES := $(sort $(wildcard src/*/*.c src/*/*/*.c))
ISA_SOURCES = $(filter %_isa.c,$(SOURCES))
PROBLEMS := $(sort $(wildcard problems/*.cfg))
IMPORTER_SOURCES = $(filter src/import/sbml/%,$(SOURCES))
IMPORTER_NEEDS = $(addprefix src/,base/arena.c base/error.c base/map.c base/source.c base/unicode.c \
    io/decimal.c io/encoding.c io/input.c io/number.c)
OBJECTS = $(patsubst %.c,$(BUILD)/%.o, \
        $(filter-out $(ISA_SOURCES) $(IMPORTER_SOURCES) src/cli/main.c,$(SOURCES))) \
    $(foreach isa,$(ISAS),$(ISA_SOURCES:%.c=$(BUILD)/%.$(isa).o)) $(BUILD)/problems.o

COMPILE = $(CC) $(PROJECT_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -pthread $^ $(LIBS) $(KLU) $(LDLIBS) -lm -o $@

.PHONY: all figures clean
all: $(BUILD)/befint

$(BUILD)/befint: $(BUILD)/src/cli/main.o $(OBJECTS) | $(IMPORTER)
	$(LINK)

$(BUILD)/src/import/sbml/%.o: PROJECT_FLAGS += $(SBML_FLAGS)
$(BUILD)/befint-sbml: $(patsubst %.c,$(BUILD)/%.o,$(IMPORTER_SOURCES) $(IMPORTER_NEEDS))
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(SBML_LIBS) $(LDLIBS) -lm -o $@

$(BUILD)/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(COMPILE)

define ISA_RULE
$$(BUILD)/%.$(1).o: %.c Makefile
	@mkdir -p $$(@D)
	$$(COMPILE) -DBUILD_FOR_$(1) $$(ISA_FLAGS_$(1))
endef
$(foreach isa,$(ISAS),$(eval $(call ISA_RULE,$(isa))))

$(BUILD)/problems.c: scripts/embed-problems problems $(PROBLEMS)
	@mkdir -p $(@D)
	scripts/embed-problems $(PROBLEMS) >$@

$(BUILD)/problems.o: $(BUILD)/problems.c
	$(COMPILE)

figures: $(BUILD)/befint
	scripts/install-packages plot
	scripts/figures/draw $(BUILD) docs/figures
	scripts/figures/from-pages $(BUILD) docs/figures README.md docs/tutorial.md docs/plots.md

include scripts/package.mk scripts/bench/bench.mk tests/tests.mk

clean:
	rm -rf $(BUILD)

.DELETE_ON_ERROR:
-include $(wildcard $(BUILD)/*.d $(BUILD)/*/*.d $(BUILD)/*/*/*.d $(BUILD)/*/*/*/*.d)
