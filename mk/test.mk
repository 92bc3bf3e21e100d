# Each tests/test_*.c is a cmocka program and each tests/test_*.sh a script. "make check" runs them
# all without installing anything, and "make check-NAME" runs tests/test_NAME.

TEST_SUPPORT := $(call objects_of,$(wildcard tests/support/*.c))
TEST_PROGRAMS := $(patsubst tests/test_%.c,%,$(wildcard tests/test_*.c))
TEST_SCRIPTS := $(patsubst tests/test_%.sh,%,$(wildcard tests/test_*.sh))
TEST_ENVIRONMENT = PRECSWEEP=$(abspath $(PROGRAM)) PRECSWEEP_SOURCE=$(CURDIR)
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all

.PHONY: test check check-programs sanitize
.SECONDARY: $(TEST_SUPPORT) $(TEST_PROGRAMS:%=$(BUILD)/plain/tests/test_%.o)
test:
	@scripts/install-packages build test
	@$(MAKE) $(SUBMAKE_FLAGS) --output-sync=target check

check: check-programs $(TEST_SCRIPTS:%=check-%)
check-programs: $(TEST_PROGRAMS:%=check-%)

$(BUILD)/tests/%: $(BUILD)/plain/tests/%.o $(TEST_SUPPORT) $(LIBRARY)
	$(call announce,LD) $(LINK) -lcmocka

$(TEST_PROGRAMS:%=check-%): check-%: $(BUILD)/tests/test_% $(PROGRAM)
	@$(TEST_ENVIRONMENT) $< 2>&1

$(TEST_SCRIPTS:%=check-%): check-%: $(PROGRAM)
	@$(TEST_ENVIRONMENT) tests/test_$*.sh

CI_TARGETS += sanitize
sanitize:
	@$(MAKE) $(SUBMAKE_FLAGS) --output-sync=target BUILD=$(BUILD)/sanitize \
	    CFLAGS='-O1 -g $(SANITIZE)' check-programs

# What CI runs after "lint" and "test". Each file of mk/ adds its own.
.PHONY: ci-targets
ci-targets:
	@echo $(CI_TARGETS)
