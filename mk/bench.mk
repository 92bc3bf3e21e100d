# "make bench" times the factorisations against their peers. BENCH_ROWS picks rows by a part of
# ARITHMETIC/PEER/HALF-BANDWIDTH.

.PHONY: bench
# These variables hold OpenBLAS to an older processor's kernels.
bench: $(BUILD)/bench/factor
	@env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE $< $(BENCH_ROWS)

$(BUILD)/bench/factor: $(BUILD)/plain/scripts/bench/factor.o $(BUILD)/plain/scripts/bench/peers.o \
    $(LIBRARY)
	$(call announce,LD) $(LINK)

.PHONY: bench-commands
bench-commands: $(PROGRAM)
	@scripts/install-packages bench
	@scripts/bench/commands $(PROGRAM)
