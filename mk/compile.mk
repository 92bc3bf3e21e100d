# Compiling. A *.real.c file is compiled once for each engine in precision/engines.h, and a
# *.scalar.c file twice, for real and for complex numbers.

# Contraction stays off whatever CFLAGS say: the order of roundings is part of the definition.
REQUIRED_FLAGS := -std=c11 -ffp-contract=off -fno-fast-math -fno-math-errno
# Copying a struct's members two at a time stalls on the separate stores that have just set them.
TUNING := -fno-tree-slp-vectorize
INCLUDES := -D_GNU_SOURCE -I.
WARNINGS := -Wall -Wextra -Wconversion -Wdouble-promotion -Wstrict-prototypes
# A shared MPFR calls the loader for its exponent range in every operation, so archives are quicker.
MPFR_LINK := $(shell scripts/find-mpfr-link $(CC) $(CPPFLAGS) $(LDFLAGS))
LIBRARIES = -lsqlite3 -ljansson -lyaml -lxxhash -lmetis -lamd -lz \
    -Wl,-B$(MPFR_LINK) -lmpc -lmpfr -lgmp -Wl,-Bdynamic -ldl -lm
COMPILE = $(CC) $(CPPFLAGS) $(INCLUDES) $(WARNINGS) $(TUNING) $(CFLAGS) $(REQUIRED_FLAGS) -MMD -MP
LINK = $(CC) $(CFLAGS) $(REQUIRED_FLAGS) $(LDFLAGS) -o $@ $^ -Wl,--as-needed,-z,now $(LIBRARIES)
announce = $(if $(V),,@echo '  $(1) $(@:$(BUILD)/%=%)' >&2;) mkdir -p $(@D);

# The exceptions, which never reach the link line, where fast-math would turn subnormals off for the
# whole process. Infinities and NaNs stay honoured, so that an overflow is still seen. A
# sanitizer's checks would come between each product and its sum.
X86_64 := $(findstring x86_64,$(shell $(CC) -dumpmachine 2>/dev/null))
ENGINE_FLAGS_double_fma := -O2 -ffp-contract=fast -fno-sanitize=all $(if $(X86_64),-mfma)
ENGINE_FLAGS_double_fastmath := -ffast-math -fno-finite-math-only $(ENGINE_FLAGS_double_fma)

ENGINES := $(shell sed -n 's/^ *X.\([a-z_0-9]*\), __VA_ARGS__.*/\1/p' precision/engines.h)
SOURCES := $(sort $(filter-out precision/lanes/% precision/engine/%,$(shell find $(FOLDERS) -name '*.c')))

objects_of = $(patsubst %.c,$(BUILD)/plain/%.o,$(filter-out %.real.c %.scalar.c,$(1))) \
    $(foreach engine,$(ENGINES), \
        $(patsubst %.c,$(BUILD)/$(engine)/%.o,$(filter %.real.c %.scalar.c,$(1))) \
        $(patsubst %.scalar.c,$(BUILD)/$(engine)/%.complex.o,$(filter %.scalar.c,$(1))))

# Writes standard input to the target, but keeps the target's date if nothing changed.
update = cat >$@.new && { cmp -s $@.new $@ && rm $@.new || mv $@.new $@; }
quoted = '$(subst ','\'',$(1))'

.PHONY: always
$(BUILD)/flags: always
	@mkdir -p $(@D); echo $(call quoted,$(COMPILE) $(LDFLAGS) $(MPFR_LINK)) | $(update)

$(BUILD)/plain/%.o: %.c $(BUILD)/flags
	$(call announce,CC) $(COMPILE) $(FILE_FLAGS) -c -o $@ $<

define engine_rules
$(BUILD)/$(1)/%.o: %.c $(BUILD)/flags
	$$(call announce,CC) $$(COMPILE) -DENGINE=$(1) $$(ENGINE_FLAGS_$(1)) -c -o $$@ $$<
$(BUILD)/$(1)/%.complex.o: %.scalar.c $(BUILD)/flags
	$$(call announce,CC) $$(COMPILE) -DENGINE=$(1) $$(ENGINE_FLAGS_$(1)) -DCOMPLEX_FIELD -c -o $$@ $$<
endef
$(foreach engine,$(ENGINES),$(eval $(call engine_rules,$(engine))))

# The vector kernels are compiled for each instruction set, and for the engines that they serve.
ISAS := $(if $(X86_64),avx2 avx512)
ISA_FLAGS_avx2 := -DISA=avx2 -mavx2 -mfma
ISA_FLAGS_avx512 := -DISA=avx512 -mavx512f -mavx512dq -mavx512cd -mfma
LANE_KERNELS := float/native double/native double_double/pairs word/narrow word/word \
    long_double/wide quad/wide mpfr/wide
LANE_ENGINES := $(sort $(patsubst %/,%,$(dir $(LANE_KERNELS))))
LANE_OBJECTS := $(foreach isa,$(ISAS),$(BUILD)/lanes/$(isa)/mpfr/limbs.o \
    $(foreach kernel,$(LANE_KERNELS:%=$(BUILD)/lanes/$(isa)/%),$(kernel).o $(kernel).complex.o))
$(BUILD)/lanes/avx512/mpfr/limbs.o: FILE_FLAGS := -mavx512ifma
# Unasked, gcc does not interleave independent chains of operations on x86.
IS_CLANG := $(findstring clang,$(shell $(CC) --version 2>/dev/null))
$(foreach isa,$(ISAS),$(BUILD)/lanes/$(isa)/word/%): FILE_FLAGS := $(if $(IS_CLANG),,-fschedule-insns -fsched-pressure)
# It also puts off each operation until its result is used, and so runs out of registers.
$(BUILD)/lanes/%/native.o $(BUILD)/lanes/%/native.complex.o: FILE_FLAGS := $(if $(IS_CLANG),,-fno-tree-ter)
tidy/precision/lanes/%: INCLUDES += $(ISA_FLAGS_avx2)
tidy/precision/lanes/narrow.c tidy/precision/lanes/word.c: TIDY_ENGINE := word
tidy/precision/lanes/pairs.c: TIDY_ENGINE := double_double
tidy/precision/lanes/wide.c tidy/precision/engine/mpfr_batches.scalar.c: TIDY_ENGINE := mpfr

define lane_rules
$(BUILD)/lanes/$(1)/$(2)/%.o: precision/lanes/%.c $(BUILD)/flags
	$$(call announce,CC) $$(COMPILE) $(ISA_FLAGS_$(1)) -DENGINE=$(2) $$(FILE_FLAGS) -c -o $$@ $$<
$(BUILD)/lanes/$(1)/$(2)/%.complex.o: precision/lanes/%.c $(BUILD)/flags
	$$(call announce,CC) $$(COMPILE) $(ISA_FLAGS_$(1)) -DENGINE=$(2) $$(FILE_FLAGS) \
	    -DCOMPLEX_FIELD -c -o $$@ $$<
endef
$(foreach isa,$(ISAS),$(foreach engine,$(LANE_ENGINES),$(eval $(call lane_rules,$(isa),$(engine)))))

# A tarball carries its revision in a file.
REVISION = $(shell cat .revision 2>/dev/null || \
    { test -e .git && git describe --always --dirty --abbrev=12 2>/dev/null; } || echo unknown)
COMMANDS := $(basename $(notdir $(sort $(wildcard harness/commands/*.c))))
$(BUILD)/generated/build.c: always
	@mkdir -p $(@D); scripts/describe-build $(VERSION) $(call quoted,$(REVISION)) \
	    $(call quoted,$(CFLAGS) $(REQUIRED_FLAGS)) $(COMMANDS) | $(update)

$(BUILD)/generated/%.o: $(BUILD)/generated/%.c $(BUILD)/flags
	$(call announce,CC) $(COMPILE) -c -o $@ $<

OBJECTS := $(call objects_of,$(filter-out harness/main.c,$(SOURCES))) $(LANE_OBJECTS) \
    $(addprefix $(BUILD)/mpfr/precision/engine/mpfr_batches,.scalar.o .complex.o) \
    $(BUILD)/generated/build.o
$(LIBRARY): $(OBJECTS)
	$(call announce,AR) rm -f $@; $(AR) rcsT $@ $^

$(PROGRAM) $(PROGRAM)-dynamic: $(BUILD)/plain/harness/main.o $(LIBRARY)
	$(call announce,LD) $(LINK)

-include $(shell find $(BUILD)/plain $(ENGINES:%=$(BUILD)/%) $(BUILD)/lanes $(BUILD)/generated \
    -name '*.d' 2>/dev/null)
