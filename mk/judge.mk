# What `heapguard judge` links with a student's allocator, and the headers of the CS:APP lab.

PLAYER := $(call sources,src/lab/harness)
ALSO_SHIPPED += $(PLAYER)
PRODUCTS += lib/heapguard/player.o lib/heapguard/mm.h lib/heapguard/memlib.h

# Never with the user's flags. Without debug information, its frames are told from the student's.
$(BUILD)/player/%.o: %.c $(SETTINGS)
	$(call step,compile,$<)
	$(CC) -O2 $(PROJECT_FLAGS) $(WARNINGS) $(LIBRARY_FLAGS) -MMD -MP -c $< -o $@

$(TREE)/lib/heapguard/player.o: $(call objects,player,$(PLAYER))
	$(call step,gather)
	$(LD) -r $^ -o $@
	$(OBJCOPY) --localize-hidden $@

$(TREE)/lib/heapguard/%.h: src/lab/harness/include/%.h
	install -D -m 644 $< $@
