# What `heapguard judge` links with a student's allocator, and the headers of the CS:APP lab.

HARNESS := $(call sources,src/lab/harness)
ALSO_SHIPPED += $(HARNESS)
PRODUCTS += lib/heapguard/harness.o lib/heapguard/mm.h lib/heapguard/memlib.h

# Never with the user's flags. Without debug information, its frames are told from the student's.
$(BUILD)/harness/%.o: %.c $(SETTINGS)
	$(call step,compile,$<)
	$(CC) -O2 $(PROJECT_FLAGS) $(WARNINGS) $(LIBRARY_FLAGS) -MMD -MP -c $< -o $@

# Without the compiler's signature, `heapguard cc` does not take it for code that lacks its checks.
$(TREE)/lib/heapguard/harness.o: $(call objects,harness,$(HARNESS))
	$(call step,gather)
	$(LD) -r $^ -o $@
	$(OBJCOPY) --localize-hidden --remove-section=.comment $@

$(TREE)/lib/heapguard/%.h: src/lab/harness/include/%.h
	install -D -m 644 $< $@
