# make         the command and the libraries, in build/
# make test    every test; TESTS=name runs one suite
# The other targets are in mk/.

VERSION := 0.1.0
ABI := 0

BUILD ?= build
ARCH ?= $(if $(filter x86_64-%,$(shell $(CC) -dumpmachine)),x86_64,portable)
CFLAGS ?= -O2 -g
OBJCOPY ?= objcopy

WARNINGS := -Wall -Wextra -Werror -Wshadow
PROJECT_FLAGS := -std=gnu11 -D_GNU_SOURCE -U_FORTIFY_SOURCE -I. -Isrc -Iinclude \
	-DHEAPGUARD_LIBDIR='"$(abspath $(BUILD))/lib"' \
	-DHEAPGUARD_ABI='"$(ABI)"' -DHEAPGUARD_VERSION='"$(VERSION)"' $(if $(filter portable,$(ARCH)),-DHEAPGUARD_PORTABLE)
# Without the last two, gcc may turn code inside malloc into a call of calloc.
LIBRARY_FLAGS := -fPIC -fvisibility=hidden -fno-plt -fasynchronous-unwind-tables \
	-fno-builtin-malloc -fno-builtin-free

sources = $(sort $(wildcard $(addsuffix /*.c,$(1))))
objects = $(patsubst %.c,$(BUILD)/$(1)/%.o,$(2))

BASE := $(call sources,src/base)
COMMON := $(BASE) $(call sources,guards src/arch src/arch/$(ARCH) src/trace src/report src/arena)
# All that can be linked into a test without replacing malloc.
CORE := $(COMMON) $(call sources,src/heap src/leaks)
HOOKS := $(call sources,src/hooks src/hooks/libc)
COURSES := $(call sources,src/arena/courses)
CLI := $(call sources,src/cli src/cli/*)
SYMBOLIZER := $(call sources,src/symbolizer)

.PHONY: all clean
.DELETE_ON_ERROR:
.SECONDARY:
all:

include $(sort $(wildcard mk/*.mk))

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
