# What `heapguard cc` links into a program.

PRODUCTS += lib/heapguard/start.o

$(TREE)/lib/heapguard/start.o: src/runtime/rebuilt/constructor.S $(SETTINGS)
	$(call step,compile,$<)
	$(CC) -c $< -o $@

# See src/arch/preserving.h.
PRESERVING := $(if $(filter x86_64,$(ARCH)),-mgeneral-regs-only)
QUICK := $(addprefix src/runtime/rebuilt/,addresses/quick leaks/holders released/retired \
	undefined/arithmetic)
$(QUICK:%=$(BUILD)/obj/%.o): LIBRARY_FLAGS += $(PRESERVING)
$(QUICK:%=$(BUILD)/lint/%.ok): STRICT += $(PRESERVING)
