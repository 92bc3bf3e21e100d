# "make bench" times the factorisations against their peers. BENCH_ROWS picks rows by a part of
# ARITHMETIC/PEER/HALF-BANDWIDTH.

.PHONY: bench
# These variables hold OpenBLAS to an older processor's kernels.
bench:
	@scripts/install-packages bench
	@$(MAKE) $(SUBMAKE_FLAGS) $(BUILD)/bench/factor
	@env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE $(BUILD)/bench/factor $(BENCH_ROWS)

$(BUILD)/bench/qd.o: scripts/bench/qd.cpp $(BUILD)/flags
	$(call announce,CXX) $(CXX) $(CFLAGS) -ffp-contract=off -c -o $@ $<

# The MPFR loop is linked as a plain program would be.
$(BUILD)/bench/factor: private MPFR_LINK := dynamic
$(BUILD)/bench/factor: $(BUILD)/plain/scripts/bench/factor.o $(BUILD)/plain/scripts/bench/peers.o \
    $(BUILD)/bench/qd.o $(LIBRARY)
	$(call announce,LD) $(LINK) -lqd -lstdc++

# BENCH_EARLIER names another build of the program, to be timed by turns with this one.
.PHONY: bench-commands
bench-commands: $(PROGRAM)
	@scripts/install-packages bench
	@scripts/bench/commands $(PROGRAM) $(BENCH_EARLIER)
