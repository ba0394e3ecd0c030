# Runs the tests on a build that counts lines. mk/coverage.c says how processes that die keep theirs.

COVERAGE := $(BUILD)/coverage
LEAST_COVERAGE := 90
WRAPPED := abort _exit report_crash report_exit_status

.PHONY: coverage
coverage:
	mk/packages check build test peers deb coverage
	mkdir -p $(COVERAGE)
	find $(COVERAGE) -name '*.gcda' -delete
	$(MAKE) $(PARALLEL) --output-sync=target --keep-going BUILD=$(COVERAGE) CC=gcc COUNTING=yes \
		test-unit test-system; passed=$$?; \
	gcovr --root . --filter guards/ --filter src/ $(COVERAGE) --print-summary \
		--gcov-ignore-parse-errors --fail-under-line $(LEAST_COVERAGE) \
		--html-details $(COVERAGE)/index.html --txt $(COVERAGE)/lines.txt && exit $$passed

ifdef COUNTING
COUNT_FLAGS := --coverage -fprofile-update=atomic
SAVER := $(BUILD)/plain/mk/coverage.o
CFLAGS += $(COUNT_FLAGS)
SANITIZE += $(COUNT_FLAGS)
# For the tests that link the project's objects themselves.
export LDFLAGS := -lgcov
export BUILT_WITH := COUNTING=yes
GATHER_FLAGS := --wrap=__gcov_exit $(WRAPPED:%=--wrap=%) $(shell gcc -print-file-name=libgcov.a)
LOCALIZE_FLAGS := --wildcard -L '__gcov_*' -L mangle_path
$(SAVER): TEST_FLAGS += $(LIBRARY_FLAGS)
$(LIBRARIES:%=$(TREE)/obj/%.o) $(BUILD)/tests/unit: $(SAVER)
$(BUILD)/tests/unit: private LDFLAGS += $(WRAPPED:%=-Wl,--wrap=%)
endif
