# The nightly job, and the benchmarks of a year's database and of the gate's verdicts.

.PHONY: install-nightly bench-store bench-gate
install: install-nightly
install-nightly:
	install -D -m 755 scripts/nightly '$(DESTDIR)$(PREFIX)/bin/precsweep-nightly'

bench-store: $(PROGRAM)
	@scripts/install-packages test
	@scripts/bench/store $(PROGRAM)

bench-gate: $(PROGRAM)
	@scripts/bench/gate $(PROGRAM)
