# Unit tests link the core under AddressSanitizer and UBSan. System tests build and run programs.

SANITIZE ?= -fsanitize=address,undefined -fno-sanitize-recover=all
TEST_SUPPORT := $(call sources,tests/support)
TEST_FLAGS := $(PROJECT_FLAGS) $(HOME_FLAG) -DSOURCE_DIR=$(call quoted,"$(CURDIR)") \
	-DBUILD_DIR=$(call quoted,"$(abspath $(BUILD))")
TEST_LIBRARIES = $(shell pkg-config --libs check) $(TOOL_LIBRARIES) -ldw -lelf
# Tests run make themselves, and name their own compilers.
RUN_TESTS = env $(addprefix -u ,MAKEFLAGS MAKELEVEL MFLAGS BUILD COUNTING PREFIX DESTDIR CC CXX HEAPGUARD_CC)

SUITES := $(filter $(or $(TESTS),%),$(basename $(notdir $(call sources,tests/system))))

$(foreach suite,$(TESTS),$(if $(wildcard tests/*/$(suite).c),, \
	$(error There is no suite $(suite): each is a file of tests/unit or tests/system)))

.PHONY: test tests test-unit test-system test-threads test-mutants test-portable $(SUITES:%=suite-%)
test:
	mk/packages install build plugin test peers deb
	$(MAKE) $(PARALLEL) --output-sync=target --keep-going test-unit test-system \
		$(if $(TESTS),,test-threads test-mutants test-portable)

# One course asks for it by this name.
tests: test

test-unit: $(BUILD)/tests/unit all
	$(RUN_TESTS) $(if $(TESTS),sh -ec 'for suite in $(TESTS); do CK_RUN_SUITE=$$suite $$0; done') $<

# A target for each suite, so that make can run them side by side.
test-system: $(SUITES:%=suite-%)
$(SUITES:%=suite-%): suite-%: $(BUILD)/tests/system all
	$(RUN_TESTS) CK_RUN_SUITE=$* $<

$(BUILD)/sanitized/%.o: %.c $(SETTINGS)
	$(call step,sanitize,$<)
	$(CC) -O1 -g $(SANITIZE) $(TEST_FLAGS) $(WARNINGS) -MMD -MP -c $< -o $@

$(BUILD)/plain/%.o: %.c $(SETTINGS)
	$(call step,compile,$<)
	$(CC) -g $(TEST_FLAGS) $(WARNINGS) -MMD -MP -c $< -o $@

$(BUILD)/sanitized/core.a: $(call objects,sanitized,$(TESTABLE))
	$(ARCHIVE)

$(BUILD)/tests/unit: $(call objects,sanitized,$(call sources,tests/unit) $(TEST_SUPPORT)) \
		$(BUILD)/sanitized/core.a
	$(call step,link)
	$(CC) $(SANITIZE) $(LDFLAGS) $^ $(TEST_LIBRARIES) -o $@

$(BUILD)/tests/system: $(call objects,plain,$(call sources,tests/system) $(TEST_SUPPORT))
	$(call step,link)
	$(CC) $^ $(TEST_LIBRARIES) -o $@

# The core again, under ThreadSanitizer. It cannot start under the widest address randomisation.
test-threads: $(BUILD)/tests/threads
	setarch -R true 2>/dev/null && fixed='setarch -R'; $$fixed $<

$(BUILD)/threaded/%.o: %.c $(SETTINGS)
	$(call step,sanitize,$<)
	$(CC) -O1 -g -fsanitize=thread -DHEAPGUARD_THREAD_SANITIZER $(TEST_FLAGS) $(WARNINGS) -MMD -MP -c $< -o $@

$(BUILD)/tests/threads: $(call objects,threaded,tests/programs/core_threads.c $(filter-out src/lab/arena/%,$(COMMON)) \
		$(call all_sources,src/runtime/shadow src/runtime/heap))
	$(call step,link)
	$(CC) -fsanitize=thread $^ -o $@

test-mutants: $(BUILD)/tests/system all
	$(RUN_TESTS) tests/mutants $(BUILD) $(CC) $(filter-out -DHEAPGUARD_VERSION% -DHEAPGUARD_ABI% -DHEAPGUARD_LANG%,$(PROJECT_FLAGS))

# The code for other processors, on the suites that do not need a crash's registers.
test-portable:
	$(MAKE) BUILD=$(BUILD)/portable ARCH=portable CFLAGS=-O1 suite-wrappers suite-stacks suite-interface
