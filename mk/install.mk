# Installing, the source tarball and the Debian package. Other files of mk/ add prerequisites to
# "install".

SHARE = $(DESTDIR)$(PREFIX)/share

$(BUILD)/precsweep.1: $(PROGRAM)
	@$(PROGRAM) manual >$@
$(BUILD)/precsweep.bash: $(PROGRAM)
	@$(PROGRAM) completion >$@

.PHONY: install dist deb
install: $(PROGRAM) $(BUILD)/precsweep.1 $(BUILD)/precsweep.bash
	install -D -m 755 $(PROGRAM) '$(DESTDIR)$(PREFIX)/bin/precsweep'
	install -D -m 644 $(BUILD)/precsweep.1 '$(SHARE)/man/man1/precsweep.1'
	install -D -m 644 $(BUILD)/precsweep.bash '$(SHARE)/bash-completion/completions/precsweep'
	for page in $(wildcard *.md docs/*.* docs/examples/*/*); do \
	    install -D -m "$$([ -x "$$page" ] && echo 755 || echo 644)" "$$page" \
	        '$(SHARE)/doc/precsweep/'"$$page" || exit; done

DIST := precsweep-$(VERSION)
DIST_FILES := Makefile $(wildcard *.md) .ci .clang-format .clang-tidy mk scripts tests docs $(FOLDERS)
dist:
	@rm -rf $(BUILD)/$(DIST) && mkdir -p $(BUILD)/$(DIST)
	@cp -R $(DIST_FILES) $(BUILD)/$(DIST)
	@echo $(call quoted,$(REVISION)) >$(BUILD)/$(DIST)/.revision
	@tar -C $(BUILD) --owner=0 --group=0 --sort=name -czf $(BUILD)/$(DIST).tar.gz $(DIST)
	@rm -rf $(BUILD)/$(DIST)
	@echo $(BUILD)/$(DIST).tar.gz

# A package must name a maintainer. Whoever publishes one gives their own name and address.
MAINTAINER ?= precsweep developers <precsweep@localhost>
# Its program takes the system's updates of MPFR.
$(PROGRAM)-dynamic: private MPFR_LINK := dynamic
deb: $(PROGRAM) $(PROGRAM)-dynamic
	@rm -rf $(BUILD)/package
	@$(MAKE) -s install DESTDIR=$(BUILD)/package PREFIX=/usr
	@install -m 755 $(PROGRAM)-dynamic $(BUILD)/package/usr/bin/precsweep
	@scripts/build-deb $(BUILD)/package $(VERSION) $(call quoted,$(MAINTAINER)) $(BUILD) \
	    $(MATIO_LIBRARY) $(ZIP_LIBRARY)
	@rm -rf $(BUILD)/package

# This compiles everything twice, so it is not part of "make test".
.PHONY: test-install
CI_TARGETS += test-install
test-install:
	@scripts/install-packages build test publish
	@$(MAKE) $(SUBMAKE_FLAGS) all
	@$(TEST_ENVIRONMENT) tests/install/test_install.sh
