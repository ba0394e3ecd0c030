# Format, layers, clang-tidy, and strict warnings under both compilers. A file that passes gets a stamp.

FORMATTED = $(shell find include guards src tests fuzz bench examples mk -name '*.[ch]') \
	$(PLUGIN_SOURCES)
SHIPPED := $(sort $(RUNTIME) $(COURSES) $(CLI) $(EXPLAINER) $(ALSO_SHIPPED))
PORTABLE := $(call sources,src/arch/portable)
# Tests are tidied but not held to the strict warnings; the programs that they run are only formatted.
CHECKING := $(call sources,tests/unit tests/system tests/support tests/models fuzz bench) \
	tests/programs/core_threads.c
STRICT := -fsyntax-only $(TEST_FLAGS) $(WARNINGS) -Werror -Wconversion -Wsign-conversion \
	-Wstrict-prototypes -Wmissing-prototypes

.PHONY: lint lint-format lint-layers lint-manual format
lint:
	mk/packages check build lint
	$(MAKE) $(PARALLEL) --keep-going lint-format lint-layers lint-manual \
		$(patsubst %.c,$(BUILD)/lint/%.ok,$(sort $(SHIPPED) $(PORTABLE))) \
		$(CHECKING:%.c=$(BUILD)/lint/%.tidy)

lint-format:
	clang-format --dry-run --Werror $(FORMATTED)

lint-layers:
	mk/layers

lint-manual:
	mk/list-functions --check

format:
	clang-format -i $(FORMATTED)
	mk/list-functions

$(PORTABLE:%.c=$(BUILD)/lint/%.ok): STRICT += -DHEAPGUARD_PORTABLE
$(BUILD)/lint/%.ok: %.c .clang-tidy
	$(call step,lint,$<)
	gcc $(STRICT) -MMD -MP -MT $@ -MF $(@:.ok=.d) $<
	clang $(STRICT) $<
	clang-tidy --quiet $< -- $(STRICT) -fno-caret-diagnostics
	touch $@

$(BUILD)/lint/%.tidy: %.c .clang-tidy
	$(call step,lint,$<)
	gcc $(TEST_FLAGS) -MM -MP -MT $@ -MF $(@:.tidy=.d) $<
	clang-tidy --quiet $< -- $(TEST_FLAGS) $(WARNINGS) -fno-caret-diagnostics
	touch $@
