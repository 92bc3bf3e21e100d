# The nightly job, and the benchmark of a year's database.

.PHONY: install-nightly bench-store
install: install-nightly
install-nightly:
	install -D -m 755 scripts/nightly '$(DESTDIR)$(PREFIX)/bin/precsweep-nightly'

bench-store: $(PROGRAM)
	@scripts/install-packages test
	@scripts/bench/store $(PROGRAM)
