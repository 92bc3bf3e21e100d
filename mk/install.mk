# Installing, and the source tarball. Other files of mk/ add prerequisites to "install".

.PHONY: install dist
install: $(PROGRAM)
	install -D -m 755 $(PROGRAM) '$(DESTDIR)$(PREFIX)/bin/precsweep'
	install -d '$(DESTDIR)$(PREFIX)/share/doc/precsweep'
	cp -R README.md docs '$(DESTDIR)$(PREFIX)/share/doc/precsweep'

DIST := precsweep-$(VERSION)
DIST_FILES := Makefile README.md .ci .clang-format .clang-tidy mk scripts tests docs $(FOLDERS)
dist:
	@rm -rf $(BUILD)/$(DIST) && mkdir -p $(BUILD)/$(DIST)
	@cp -R $(DIST_FILES) $(BUILD)/$(DIST)
	@echo $(call quoted,$(REVISION)) >$(BUILD)/$(DIST)/.revision
	@tar -C $(BUILD) --owner=0 --group=0 --sort=name -czf $(BUILD)/$(DIST).tar.gz $(DIST)
	@rm -rf $(BUILD)/$(DIST)
	@echo $(BUILD)/$(DIST).tar.gz
