# What `heapguard cc` links into a program.

PRODUCTS += lib/heapguard/checks.o

# Never with the user's flags: it goes into other people's programs, and has to end in a tail call.
$(TREE)/lib/heapguard/checks.o: src/runtime/rebuilt/checks.c $(wildcard src/runtime/heap/s*.h) $(SETTINGS)
	$(call step,compile,$<)
	$(CC) -O2 $(PROJECT_FLAGS) $(WARNINGS) $(LIBRARY_FLAGS) -c $< -o $@
