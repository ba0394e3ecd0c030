# The plugin that `heapguard cc` loads into gcc. It fits only the gcc that it was built for, and is
# left out if that is older than 12, or if its plugin headers or a C++ compiler are missing. Its
# source is always installed, as one file, from which `heapguard cc` builds it for any other gcc.

PLUGIN_GCC ?= $(shell test "$$(gcc -dumpversion 2>/dev/null | cut -d. -f1)" -ge 12 2>/dev/null && echo gcc || echo gcc-12)
PLUGIN_HEADERS := $(shell test "$$($(PLUGIN_GCC) -dumpversion 2>/dev/null | cut -d. -f1)" -ge 12 \
	2>/dev/null && command -v $(lastword $(CXX)) > /dev/null && $(PLUGIN_GCC) -print-file-name=plugin)/include
PLUGIN_SOURCES := $(sort $(wildcard src/compiler/*.cc src/compiler/*/*.cc))
PLUGIN_FLAGS := -std=gnu++17 -fno-rtti -fno-exceptions -Isrc -isystem $(PLUGIN_HEADERS) \
	$(filter -DHEAPGUARD_PORTABLE,$(PROJECT_FLAGS))

PRODUCTS += $(addprefix lib/heapguard/,plugin.cc heapguard_reduced_stamp.h reduced_stamp.o \
	include/bits/c++config.h $(if $(wildcard $(PLUGIN_HEADERS)/gcc-plugin.h),plugin.so))

# Writes a command's output to the target, unless that is what it holds already.
refresh = mkdir -p $(@D) && new=$$($(1)) && { test "$$(cat $@ 2>/dev/null)" = "$$new" || printf '%s\n' "$$new" > $@; }

# It changes when gcc is updated.
$(BUILD)/compiler/gcc-version: FORCE
	$(call refresh,LC_ALL=C $(PLUGIN_GCC) -v 2>&1 | grep -E '^(Configured with:|gcc version) ')

# gcc's headers take seconds to read, so the sources are compiled as one. The table of libc comes
# first, as those headers forbid some of its names.
$(BUILD)/compiler/whole.cc: FORCE
	$(call refresh,printf '#include "%s"\n' protocol/libc.c $(PLUGIN_SOURCES:src/%=%))

$(BUILD)/compiler/whole.o: $(BUILD)/compiler/whole.cc $(BUILD)/compiler/gcc-version $(SETTINGS)
	$(call step,compile,src/compiler)
	$(CXX) -O1 $(CXXFLAGS) $(PLUGIN_FLAGS) $(WARNINGS) -fPIC -fvisibility=hidden -MMD -MP -c $< -o $@

$(TREE)/lib/heapguard/plugin.so: $(BUILD)/compiler/whole.o
	$(call step,link)
	$(CXX) $(LDFLAGS) -shared -static-libstdc++ -static-libgcc -Wl,--as-needed $< -o $@

$(TREE)/lib/heapguard/plugin.cc: $(BUILD)/compiler/whole.cc FORCE
	$(call refresh,$(if $(filter portable,$(ARCH)),echo '#define HEAPGUARD_PORTABLE';) awk -f mk/amalgamate.awk $<)

$(TREE)/lib/heapguard/include/bits/c++config.h: src/cli/cc/c++config.h
	install -D -m 644 $< $@

# For code that is compiled without the plugin.
$(TREE)/lib/heapguard/heapguard_reduced_stamp.h: src/protocol/reduced_stamp.h
	install -D -m 644 $< $@

$(TREE)/lib/heapguard/reduced_stamp.o: src/protocol/reduced_stamp.h $(SETTINGS)
	$(call step,compile,$<)
	$(CC) -x c -c $< -o $@

.PHONY: lint-plugin
lint: lint-plugin
lint-plugin: $(BUILD)/compiler/whole.cc
	clang-tidy --quiet --checks=-bugprone-suspicious-include $< -- $(PLUGIN_FLAGS) $(WARNINGS) -fno-caret-diagnostics
