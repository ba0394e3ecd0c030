# The program that explains findings.

EXPLAINER := $(call all_sources,src/symbolizer)
PRODUCTS += lib/heapguard/symbolizer

$(TREE)/lib/heapguard/symbolizer: $(call objects,obj,$(EXPLAINER)) $(TREE)/obj/common.a
	$(call step,link)
	$(LINK) $^ -ldw -lelf -o $@
