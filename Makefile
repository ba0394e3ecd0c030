# make            the command and the libraries, in build/
# make demo       runs a buggy example and shows its report
# make test       every test; TESTS=name runs one suite
# make install    under PREFIX (/usr/local) and DESTDIR; make uninstall undoes it
#
# The rules are in mk/, and docs/developing.md lists every target. V=1 shows the commands.

VERSION := 0.2.0
ABI := 0

BUILD ?= build
MACHINE = $(firstword $(subst -, ,$(shell $(CC) -dumpmachine 2>/dev/null)))
ARCH ?= $(or $(filter x86_64 aarch64,$(MACHINE)),portable)
ARCH := $(ARCH)
ARCH_FOLDERS := src/arch src/arch/$(ARCH) $(if $(filter portable,$(ARCH)),,src/arch/ported)
CFLAGS ?= -O2 -g
OBJCOPY ?= objcopy
LANGUAGES := $(sort $(basename $(notdir $(wildcard po/*.po))))

# `make WERROR=` lets a newer compiler's new warnings through.
WERROR ?= -Werror
WARNINGS := -Wall -Wextra -Wshadow $(WERROR)
PROJECT_FLAGS := -std=gnu11 -D_GNU_SOURCE -U_FORTIFY_SOURCE -I. -Isrc -Iinclude \
	-DHEAPGUARD_VERSION='"$(VERSION)"' -DHEAPGUARD_ABI='"$(ABI)"' \
	-DHEAPGUARD_LANGUAGES='"$(subst $() ,,$(LANGUAGES:%=|%))"' \
	$(if $(filter portable,$(ARCH)),-DHEAPGUARD_PORTABLE)

sources = $(sort $(wildcard $(addsuffix /*.c,$(1))))
# The same, with the folders up to two levels down.
all_sources = $(call sources,$(1) $(addsuffix /*,$(1)) $(addsuffix /*/*,$(1)))
objects = $(patsubst %.c,$(BUILD)/$(1)/%.o,$(2))
quoted = '$(subst ','\'',$(1))'

# What the libraries, the command and the explainer share. The lab's arena is in all of them.
BASE := $(call sources,src/base)
COMMON := $(BASE) $(call sources,guards $(ARCH_FOLDERS) src/protocol) \
	$(call all_sources,src/runtime/trace src/runtime/report src/lab/arena)
# libheapguard: RUNTIME is all of it, and CORE what a test can link without replacing malloc.
CORE := $(COMMON) src/lab/in_runtime/watch.c \
	$(call all_sources,$(addprefix src/runtime/,shadow heap joint variables access leaks))
RUNTIME := $(CORE) $(filter-out $(CORE),$(call all_sources,src/runtime src/lab/in_runtime))
COURSES := $(call sources,src/lab/courses)
CLI := $(call all_sources,src/cli $(addprefix src/lab/,judge shell fits))
# All that unit tests and fuzzers may call.
TESTABLE = $(CORE) $(filter-out src/cli/main.c,$(CLI)) $(ALSO_TESTABLE) $(call sources,tests/models)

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

include mk/build.mk mk/explainer.mk mk/rebuilt.mk mk/compiler.mk mk/judge.mk mk/translations.mk
all: $(PRODUCTS:%=$(TREE)/%)
include mk/install.mk mk/test.mk mk/fuzz.mk mk/coverage.mk mk/lint.mk mk/show.mk \
	mk/platform.mk

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD) -path '$(BUILD)/try' -prune -o -type f -name '*.d' -print 2>/dev/null)
