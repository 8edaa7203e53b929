# The benchmark. SUNDIALS is the prefix of an optimised SUNDIALS 6; without it the system's is used.
SUNDIALS ?=
# The peers' equations are compiled for this processor, and may be reordered as befint reorders its
# own. This is -ffast-math, less the part that would flush subnormals in the whole process.
PEER_FLAGS = -O3 -march=native -ffp-contract=fast -fassociative-math -freciprocal-math \
    -ffinite-math-only -fno-signed-zeros -fno-trapping-math -fno-math-errno

BENCH = $(BUILD)/scripts/bench
PEER_PROGRAMS = $(addprefix $(BENCH)/,precision peer_sweep large_cvode)
PEER_OBJECTS = $(BENCH)/peers.o $(BENCH)/large_cvode.o
BENCH_PROGRAMS = $(addprefix $(BENCH)/,empty textbook race model_to_c) $(PEER_PROGRAMS)

# An RPATH, unlike a RUNPATH, also serves the libraries that SUNDIALS itself loads.
ifneq ($(SUNDIALS),)
SUNDIALS_FOLDER = $(abspath $(dir $(firstword $(wildcard $(SUNDIALS)/lib*/libsundials_cvode.so))))
$(PEER_OBJECTS): override CPPFLAGS += -isystem $(SUNDIALS)/include
$(PEER_PROGRAMS): override LDFLAGS += -L$(SUNDIALS_FOLDER) -Wl,--disable-new-dtags,-rpath,$(SUNDIALS_FOLDER)
endif

# The scripts read this. It is rewritten only when it changes, and then the peers are built again.
$(BENCH)/settings: FORCE
	$(if $(SUNDIALS),$(if $(SUNDIALS_FOLDER),,$(error $(SUNDIALS) has no lib/libsundials_cvode.so)))
	@mkdir -p $(@D)
	@printf '%s\n' '$(SUNDIALS_FOLDER)' '$(CC) $(PEER_FLAGS)' >$@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

$(PEER_OBJECTS): $(BENCH)/settings
$(BENCH)/large_cvode.o: override CFLAGS += $(PEER_FLAGS)
$(BENCH)/empty: override LDFLAGS += -Wl,--no-as-needed
$(PEER_PROGRAMS): LDLIBS += $(addprefix -lsundials_,cvode ida nvecserial sunlinsolklu) -ldl
$(BENCH)/precision $(BENCH)/peer_sweep: $(BENCH)/peers.o
$(BENCH)/precision $(BENCH)/model_to_c: $(BENCH)/load.o $(OBJECTS)
$(BENCH_PROGRAMS): %: %.o
	$(LINK)

.PHONY: bench bench-programs FORCE
bench-programs: $(BUILD)/befint $(BENCH_PROGRAMS)
bench:
	scripts/install-packages build plot bench $(if $(SUNDIALS),,bench-headers)
	$(MAKE) bench-programs
	scripts/bench/run $(BUILD) $(PARTS)
