# Time and memory of a user's matrix against its size.

.PHONY: bench-grid
bench-grid: $(PROGRAM)
	@scripts/bench/grid $(PROGRAM) $(GRID_UNKNOWNS)
