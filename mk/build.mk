# The command, the libraries and the symbolizer.

LIBRARIES := heapguard heapguard-arena
COMMAND := $(BUILD)/bin/heapguard
SYMBOLIZER_PROGRAM := $(BUILD)/lib/heapguard/symbolizer

all: $(if $(CLI),$(COMMAND)) $(if $(SYMBOLIZER),$(SYMBOLIZER_PROGRAM)) \
	$(foreach name,$(LIBRARIES),$(BUILD)/lib/lib$(name).so $(BUILD)/lib/lib$(name).a)

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) $(PROJECT_FLAGS) $(WARNINGS) $(LIBRARY_FLAGS) -MMD -MP -c $< -o $@

# Each library is one object, so that a static link takes all of it and sees only public names.
$(BUILD)/obj/heapguard.o: $(call objects,obj,$(CORE) $(HOOKS))
$(BUILD)/obj/heapguard-arena.o: $(call objects,obj,$(COMMON) $(COURSES))
$(LIBRARIES:%=$(BUILD)/obj/%.o): mk/library.ld
	$(LD) -r -T mk/library.ld $(filter %.o,$^) -o $@
	$(OBJCOPY) --localize-hidden $@

$(BUILD)/lib/lib%.so.$(VERSION): $(BUILD)/obj/%.o
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,lib$*.so.$(ABI),-z,now,-z,nodelete $< -o $@

$(BUILD)/lib/lib%.so: $(BUILD)/lib/lib%.so.$(VERSION)
	ln -sf $(<F) $@.$(ABI)
	ln -sf $(@F).$(ABI) $@

$(BUILD)/lib/lib%.a: $(BUILD)/obj/%.o
	@mkdir -p $(@D)
	$(AR) rcs $@ $<

$(BUILD)/obj/common.a: $(call objects,obj,$(COMMON))
	rm -f $@
	$(AR) rcs $@ $^

$(COMMAND): $(call objects,obj,$(CLI)) $(BUILD)/obj/common.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

$(SYMBOLIZER_PROGRAM): $(call objects,obj,$(SYMBOLIZER)) $(BUILD)/obj/common.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -ldw -lelf -o $@
