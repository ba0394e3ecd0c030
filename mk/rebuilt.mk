# What `heapguard cc` links into a program.

PRODUCTS += lib/heapguard/start.o

$(TREE)/lib/heapguard/start.o: src/runtime/rebuilt/constructor.S $(SETTINGS)
	$(call step,compile,$<)
	$(CC) -c $< -o $@

# See src/arch/preserving.h.
PRESERVING := $(if $(filter x86_64,$(ARCH)),-mgeneral-regs-only)
$(BUILD)/obj/src/runtime/rebuilt/quick.o: LIBRARY_FLAGS += $(PRESERVING)
$(BUILD)/lint/src/runtime/rebuilt/quick.ok: STRICT += $(PRESERVING)
