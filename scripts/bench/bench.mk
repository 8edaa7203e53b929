# The benchmark's programs. The peers get the same optimisation as befint.
BENCH = $(BUILD)/scripts/bench
BENCH_PROGRAMS = $(addprefix $(BENCH)/,empty textbook race precision robertson_loop large_cvode)
SUNDIALS = $(addprefix -lsundials_,cvode nvecserial sunlinsolklu)

$(BENCH)/empty: override LDFLAGS += -Wl,--no-as-needed
$(BENCH)/empty $(BENCH)/textbook: KLU =
$(BENCH)/precision $(BENCH)/robertson_loop $(BENCH)/large_cvode: LDLIBS += $(SUNDIALS)
$(BENCH)/precision $(BENCH)/robertson_loop: $(BENCH)/peers.o $(BENCH)/testset.o
$(BENCH)/precision: $(OBJECTS)
$(BENCH_PROGRAMS): %: %.o
	$(LINK)

.PHONY: bench bench-programs
bench-programs: $(BUILD)/befint $(BENCH_PROGRAMS)
bench:
	scripts/install-packages build plot bench
	$(MAKE) bench-programs
	scripts/bench/run $(BUILD) $(PARTS)
