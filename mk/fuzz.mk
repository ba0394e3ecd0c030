# Each file of fuzz/ is a libFuzzer target. Corpora and failing inputs are kept in the build folder.

FUZZERS ?= $(basename $(notdir $(call sources,fuzz)))
FUZZ_SECONDS ?= 60
# 0 lets libFuzzer choose.
FUZZ_SEED ?= 0
FUZZ_FLAGS := -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all

.PHONY: fuzz $(FUZZERS:%=fuzz-%)
fuzz:
	mk/packages check build fuzz
	$(MAKE) $(PARALLEL) $(FUZZERS:%=fuzz-%)

$(FUZZERS:%=fuzz-%): fuzz-%: $(BUILD)/fuzz/% all
	mkdir -p $<.corpus
	ASAN_OPTIONS=allocator_may_return_null=1 $< $<.corpus $(addprefix -dict=,$(wildcard fuzz/$*.dict)) \
		-max_total_time=$(FUZZ_SECONDS) -seed=$(FUZZ_SEED) -timeout=30 -close_fd_mask=3 \
		-artifact_prefix=$<. > $<.log 2>&1 || { tail -n 60 $<.log; exit 1; }
	printf '  %-8s %s: %s\n' fuzz $* "$$(tail -n 1 $<.log)"

$(BUILD)/fuzzing/%.o: %.c $(SETTINGS)
	$(call step,sanitize,$<)
	clang $(FUZZ_FLAGS) $(TEST_FLAGS) $(WARNINGS) -MMD -MP -c $< -o $@

$(BUILD)/fuzzing/core.a: $(call objects,fuzzing,$(TESTABLE))
	$(ARCHIVE)

$(FUZZERS:%=$(BUILD)/fuzz/%): $(BUILD)/fuzz/%: $(BUILD)/fuzzing/fuzz/%.o $(BUILD)/fuzzing/core.a
	$(call step,link)
	clang $(FUZZ_FLAGS) $^ $(TOOL_LIBRARIES) -ldw -o $@
