# "make cross": builds for aarch64, runs that under qemu-user, and compares it with this machine.

ARM := $(BUILD)/aarch64
ARM_ROOT := $(abspath $(ARM)/root)
ARM_LIBRARIES := $(ARM_ROOT)/usr/lib/aarch64-linux-gnu:$(ARM_ROOT)/lib/aarch64-linux-gnu

CI_TARGETS += cross
.PHONY: cross
cross:
	@scripts/install-packages build test cross
	@test -f $(ARM_ROOT)/usr/include/mpfr.h || scripts/fetch-arm64-libraries $(ARM_ROOT)
	@$(MAKE) $(SUBMAKE_FLAGS) all
	@$(MAKE) $(SUBMAKE_FLAGS) all BUILD=$(ARM) CC=aarch64-linux-gnu-gcc AR=aarch64-linux-gnu-ar \
	    CPPFLAGS='-isystem $(ARM_ROOT)/usr/include -isystem $(ARM_ROOT)/usr/include/aarch64-linux-gnu' \
	    LDFLAGS='-L$(subst :, -L,$(ARM_LIBRARIES))'
	@$(TEST_ENVIRONMENT) ARM_PROGRAM=$(abspath $(ARM)/precsweep) ARM_LIBRARIES=$(ARM_LIBRARIES) tests/cross.sh
