# Lays out under TREE what an installation holds, to be used from HOME_FOLDER. Both are the build
# folder, except during `make install`.

TREE := $(BUILD)
HOME_FOLDER := $(abspath $(BUILD))
SYSTEM_PREFIXES := /usr /usr/local

LIBRARIES := heapguard heapguard-arena
HEADERS := $(wildcard include/*.h include/heapguard/*.h)
PRODUCTS := bin/heapguard bin/mem_shell $(HEADERS) \
	$(foreach name,$(LIBRARIES),$(addprefix lib/lib$(name),.so.$(VERSION) .so.$(ABI) .so .a)) \
	lib/libmyalloc.so lib/libmyalloc.a $(LIBRARIES:%=lib/pkgconfig/%.pc) share/man/man1/heapguard.1 \
	$(addprefix share/doc/heapguard/,README.md $(wildcard docs/*.md docs/*.svg))

# What the command and the explainer use. No part of it goes into the student's process.
TOOL_FLAGS := -isystem /usr/include/libxml2
TOOL_LIBRARIES := -ljansson -lxml2 -lelf
PROJECT_FLAGS += $(TOOL_FLAGS)

# Without the last two, gcc may turn code inside malloc into a call of calloc.
LIBRARY_FLAGS := -fPIC -fvisibility=hidden -fno-plt -fno-lto -fasynchronous-unwind-tables \
	-fno-builtin-malloc -fno-builtin-free
# A wrapper wipes the stack that it used as it returns, so it must not end in a jump. The quick paths
# of memory.c use no stack.
$(call objects,obj,$(filter-out %/memory.c,$(call sources,src/runtime/libc src/runtime/sync))): \
	LIBRARY_FLAGS += -fno-optimize-sibling-calls
HOME_FLAG := -DHEAPGUARD_LIBDIR=$(call quoted,"$(HOME_FOLDER)/lib")
COMPILE = $(CC) $(CPPFLAGS) $(CFLAGS) $(PROJECT_FLAGS) $(WARNINGS) $(LIBRARY_FLAGS) -MMD -MP
LINK = $(CC) $(CFLAGS) $(LDFLAGS)
# Our calls of strlen and the like go to our own wrappers, whatever the program defines. The arena
# has no wrappers, and must call the program's mem_space functions.
LINK_SHARED = $(LINK) -shared -Wl,-z,now,-z,nodelete \
	$(if $(findstring arena,$(@F)),,-Xlinker -Bsymbolic-functions)

# Every object depends on this file, which changes when they all have to be built again.
SETTINGS := $(BUILD)/settings
settings = $(call quoted,$(VERSION) $(ARCH) $(KEEP_LINES) $(abspath $(BUILD)) $(wildcard /usr/include/valgrind))
$(SETTINGS): FORCE
	test "$$(cat $@ 2>/dev/null)" = $(settings) || \
		{ CC=$(call quoted,$(CC) $(CPPFLAGS)) mk/packages check build && \
		mkdir -p $(@D) && printf '%s\n' $(settings) > $@; }

$(BUILD)/obj/%.o: %.c $(SETTINGS)
	$(call step,compile,$<)
	$(COMPILE) -c $< -o $@

# The one source that knows HOME_FOLDER is compiled for each tree.
$(TREE)/obj/locate.o: src/runtime/report/locate.c $(SETTINGS)
	$(call step,compile,$<)
	$(COMPILE) $(HOME_FLAG) -c $< -o $@
product_objects = $(call objects,obj,$(filter-out src/runtime/report/locate.c,$(1))) $(TREE)/obj/locate.o

# Each library is one object, so that a static link takes all of it and sees only public names.
# It has no lines, so that a student's `step` in gdb passes over it; `make KEEP_LINES=1` keeps them.
$(TREE)/obj/heapguard.o: $(call product_objects,$(RUNTIME))
$(TREE)/obj/heapguard-arena.o: $(call product_objects,$(COMMON) $(COURSES))
$(LIBRARIES:%=$(TREE)/obj/%.o): mk/library.ld
	$(call step,gather)
	$(LD) -r -T mk/library.ld $(filter %.o,$^) $(GATHER_FLAGS) -o $@
	$(OBJCOPY) --localize-hidden $(if $(KEEP_LINES),,--strip-debug) $(LOCALIZE_FLAGS) $@

$(TREE)/lib/lib%.so.$(VERSION): $(TREE)/obj/%.o
	$(call step,link)
	$(LINK_SHARED) -Wl,-soname,lib$*.so.$(ABI) $< -o $@

# The same library, but it tells programs the whole path of the real one. So those that are linked
# with nothing but -lmyalloc start by themselves. Where the loader looks anyway, a linker script
# does that, and does not puzzle ldconfig.
$(TREE)/lib/libmyalloc.so: $(TREE)/obj/heapguard.o
	$(call step,link)
ifeq ($(filter $(SYSTEM_PREFIXES),$(HOME_FOLDER)),)
	$(LINK_SHARED) -Xlinker -soname=$(call quoted,$(HOME_FOLDER)/lib/libheapguard.so.$(ABI)) $< -o $@
else
	echo '/* GNU ld script */ INPUT(libheapguard.so.$(ABI))' > $@
endif

$(TREE)/bin/mem_shell: $(TREE)/bin/heapguard
$(TREE)/lib/libmyalloc.a: $(TREE)/lib/libheapguard.a
$(LIBRARIES:%=$(TREE)/lib/lib%.so.$(ABI)): %.$(ABI): %.$(VERSION)
$(LIBRARIES:%=$(TREE)/lib/lib%.so): %: %.$(ABI)
$(TREE)/bin/mem_shell $(TREE)/lib/libmyalloc.a \
		$(foreach name,$(LIBRARIES),$(TREE)/lib/lib$(name).so.$(ABI) $(TREE)/lib/lib$(name).so):
	ln -sf $(^F) $@

define ARCHIVE
$(call step,archive)
rm -f $@
$(AR) rcs $@ $^
endef

$(TREE)/lib/lib%.a: $(TREE)/obj/%.o
	$(ARCHIVE)

$(TREE)/obj/common.a: $(call product_objects,$(COMMON))
	$(ARCHIVE)

$(TREE)/bin/heapguard: $(call objects,obj,$(CLI)) $(TREE)/obj/common.a
	$(call step,link)
	$(LINK) $^ -Wl,--as-needed $(TOOL_LIBRARIES) -o $@

$(TREE)/include/%.h: include/%.h
	install -D -m 644 $< $@

$(TREE)/share/doc/heapguard/%: %
	install -D -m 644 $< $@

space := $() $()
$(TREE)/lib/pkgconfig/%.pc: mk/%.pc.in $(SETTINGS)
	mkdir -p $(@D)
	printf 'prefix=%s\n' $(call quoted,$(subst $(space),\$(space),$(HOME_FOLDER))) > $@
	sed 's/@VERSION@/$(VERSION)/' $< >> $@

$(TREE)/share/man/man1/%: docs/%.in $(SETTINGS)
	mkdir -p $(@D)
	sed 's/@VERSION@/$(VERSION)/' $< > $@
