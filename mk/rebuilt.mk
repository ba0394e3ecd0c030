# What `heapguard cc` links into a program.

PRODUCTS += lib/heapguard/checks.o

# Never with the user's flags: it goes into other people's programs, and has to end in a tail call.
$(TREE)/lib/heapguard/checks.o: src/runtime/rebuilt/checks.c $(wildcard src/runtime/heap/s*.h) $(SETTINGS)
	$(call step,compile,$<)
	$(CC) -O2 $(PROJECT_FLAGS) $(WARNINGS) $(LIBRARY_FLAGS) -r $< src/runtime/rebuilt/constructor.S -o $@

PRODUCTS += lib/heapguard/start.o

$(TREE)/lib/heapguard/start.o: src/runtime/rebuilt/constructor.S $(SETTINGS)
	$(call step,compile,$<)
	$(CC) -c $< -o $@

# See src/arch/keeping.h.
KEEPING := $(if $(filter x86_64,$(ARCH)),-mgeneral-regs-only)
$(BUILD)/obj/src/runtime/rebuilt/quick.o: LIBRARY_FLAGS += $(KEEPING)
$(BUILD)/lint/src/runtime/rebuilt/quick.ok: WARNINGS += $(KEEPING)
