# make try PLATFORM=arm64|bookworm|trixie|sid builds and tests on another platform.

.PHONY: try
try:
	mk/try-platform $(call quoted,$(PLATFORM)) $(call quoted,$(abspath $(BUILD))/try)

# For arm64, the system tests are still this machine's own: only what they start is emulated.
HOST_CC ?= cc
$(BUILD)/host/%.o: %.c $(SETTINGS)
	$(call step,compile,$<)
	$(HOST_CC) -g -DHEAPGUARD_FOR_AARCH64 $(TEST_FLAGS) $(WARNINGS) -MMD -MP -c $< -o $@

$(BUILD)/tests/host: $(call objects,host,$(call sources,tests/system tests/arm64) $(TEST_SUPPORT))
	$(call step,link)
	$(HOST_CC) $^ $(TEST_LIBRARIES) -o $@
