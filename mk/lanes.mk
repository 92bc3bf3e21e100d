# "make test-avx512-model" runs tests/test_lanes with the AVX-512 kernels on any processor that has
# AVX2: their text is compiled against a model of the instructions.

ISA_FLAGS_model := -DISA=avx512 -mavx2 -mfma -O1 -g0 -Wno-psabi -include tests/support/avx512_model.h
MODEL_OBJECTS := $(BUILD)/lanes/model/processor.o \
    $(subst /avx512/,/model/,$(filter $(BUILD)/lanes/avx512/%,$(LANE_OBJECTS)))
$(foreach engine,$(LANE_ENGINES),$(eval $(call lane_rules,model,$(engine))))

$(BUILD)/lanes/model/processor.o: precision/processor.c $(BUILD)/flags
	$(call announce,CC) $(COMPILE) $(ISA_FLAGS_model) -c -o $@ $<

.PHONY: test-avx512-model
CI_TARGETS += $(if $(X86_64),test-avx512-model)
test-avx512-model:
	@scripts/install-packages build test
	@$(MAKE) $(SUBMAKE_FLAGS) $(BUILD)/tests/avx512_model
	@$(BUILD)/tests/avx512_model 2>&1

# mk/test.mk is read after this file, so its TEST_SUPPORT is not yet known.
$(BUILD)/tests/avx512_model: $(BUILD)/plain/tests/test_lanes.o $(MODEL_OBJECTS) \
    $(call objects_of,$(wildcard tests/support/*.c)) $(LIBRARY)
	$(call announce,LD) $(LINK) -lcmocka
