# The demonstration, the headers' reference and the benchmark.

.PHONY: demo doc bench

demo:
	mk/packages install build plugin
	$(MAKE) $(PARALLEL) all
	printf '\n$$ %s\n' '$(BUILD)/bin/heapguard cc examples/names.c -o $(BUILD)/names'
	$(BUILD)/bin/heapguard cc examples/names.c -o $(BUILD)/names
	printf '$$ %s\n\n' '$(BUILD)/names'
	HEAPGUARD_OPTIONS=exit-code=23 $(BUILD)/names 2>&1; test $$? = 23
	echo 'That bug is there on purpose. Now try a program of your own in the same way.'

doc:
	mk/packages check doc
	mkdir -p $(BUILD)
	VERSION=$(VERSION) OUTPUT=$(BUILD)/doc doxygen mk/Doxyfile
	echo Made $(BUILD)/doc/html/index.html

bench:
	mk/packages check build plugin peers bench
	$(MAKE) $(PARALLEL) all >&2
	/usr/bin/python3 bench/bench.py --heapguard $(BUILD)/bin/heapguard $(BENCH_FLAGS)
