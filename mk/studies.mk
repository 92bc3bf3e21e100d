# The shipped studies: built into the program, and installed as examples to copy.

STUDIES := $(sort $(wildcard cases/studies/*.yaml))

$(LIBRARY): $(BUILD)/generated/studies.o
$(BUILD)/generated/studies.c: always
	@mkdir -p $(@D); scripts/embed-studies $(STUDIES) | $(update)

.PHONY: install-studies
install: install-studies
install-studies:
	install -D -m 644 -t '$(DESTDIR)$(PREFIX)/share/precsweep/studies' $(STUDIES)
