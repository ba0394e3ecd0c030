# make            the command and the libraries, in build/
# make demo       runs a buggy example and shows its report
# make test       every test; TESTS=name runs one suite
# make install    under PREFIX (/usr/local) and DESTDIR; make uninstall undoes it
#
# The rules are in mk/, and docs/developing.md lists every target. V=1 shows the commands.

VERSION := 0.1.0
ABI := 0

BUILD ?= build
ARCH ?= $(if $(filter x86_64-%,$(shell $(CC) -dumpmachine 2>/dev/null)),x86_64,portable)
ARCH := $(ARCH)
CFLAGS ?= -O2 -g
OBJCOPY ?= objcopy

# `make WERROR=` lets a newer compiler's new warnings through.
WERROR ?= -Werror
WARNINGS := -Wall -Wextra -Wshadow $(WERROR)
PROJECT_FLAGS := -std=gnu11 -D_GNU_SOURCE -U_FORTIFY_SOURCE -I. -Isrc -Iinclude \
	-DHEAPGUARD_VERSION='"$(VERSION)"' -DHEAPGUARD_ABI='"$(ABI)"' \
	$(if $(filter portable,$(ARCH)),-DHEAPGUARD_PORTABLE)

sources = $(sort $(wildcard $(addsuffix /*.c,$(1))))
objects = $(patsubst %.c,$(BUILD)/$(1)/%.o,$(2))
quoted = '$(subst ','\'',$(1))'

BASE := $(call sources,src/base)
COMMON := $(BASE) $(call sources,guards src/arch src/arch/$(ARCH) src/trace src/report src/arena)
# All that can be linked into a test without replacing malloc.
CORE := $(COMMON) $(call sources,src/heap src/leaks)
HOOKS := $(call sources,src/hooks src/hooks/libc src/rebuilt)
COURSES := $(call sources,src/arena/courses)
CLI := $(call sources,src/cli src/cli/*)
SYMBOLIZER := $(call sources,src/symbolizer)
# All that unit tests and fuzzers may call.
TESTABLE := $(CORE) $(filter-out src/cli/main.c,$(CLI)) $(call sources,tests/models)

# Starts a recipe: makes the target's folder, and says in a word what is being done.
step = @mkdir -p $(@D) $(if $(V),,&& printf '  %-8s %s\n' $(1) $(or $(2),$@))
# Calls make again, on every core unless the user chose a number.
PARALLEL = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))
MAKEFLAGS += --no-print-directory --no-builtin-rules
$(V).SILENT:

.DEFAULT_GOAL := all
.PHONY: all clean FORCE
.DELETE_ON_ERROR:
.SECONDARY:
all:

include mk/build.mk mk/install.mk mk/test.mk mk/fuzz.mk mk/coverage.mk mk/lint.mk mk/show.mk

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
