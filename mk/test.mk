# Unit tests link the core under AddressSanitizer and UBSan. System tests build and run programs.

SANITIZE ?= -fsanitize=address,undefined -fno-sanitize-recover=all
TEST_SUPPORT := $(call sources,tests/support)
TEST_FLAGS = -DSOURCE_DIR='"$(CURDIR)"' -DBUILD_DIR='"$(abspath $(BUILD))"'
TEST_LIBRARIES = $(shell pkg-config --libs check jansson)
RUN_SUITES = $(if $(TESTS),CK_RUN_SUITE=$(TESTS))

.PHONY: test test-unit test-system
test: test-unit test-system

test-unit: $(BUILD)/tests/unit all
	$(RUN_SUITES) $<

test-system: $(BUILD)/tests/system all
	$(RUN_SUITES) $<

$(BUILD)/sanitized/%.o: %.c
	@mkdir -p $(@D)
	$(CC) -O1 -g $(SANITIZE) $(PROJECT_FLAGS) $(TEST_FLAGS) $(WARNINGS) -MMD -MP -c $< -o $@

$(BUILD)/plain/%.o: %.c
	@mkdir -p $(@D)
	$(CC) -g $(PROJECT_FLAGS) $(TEST_FLAGS) $(WARNINGS) -MMD -MP -c $< -o $@

$(BUILD)/sanitized/core.a: $(call objects,sanitized,$(CORE))
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/tests/unit: $(call objects,sanitized,$(call sources,tests/unit) $(TEST_SUPPORT)) \
		$(BUILD)/sanitized/core.a
	@mkdir -p $(@D)
	$(CC) $(SANITIZE) $^ $(TEST_LIBRARIES) -o $@

$(BUILD)/tests/system: $(call objects,plain,$(call sources,tests/system) $(TEST_SUPPORT))
	@mkdir -p $(@D)
	$(CC) $^ $(TEST_LIBRARIES) -o $@
