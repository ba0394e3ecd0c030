# The program that explains findings.

EXPLAINER := $(call all_sources,src/explainer)
PRODUCTS += lib/heapguard/explainer

$(TREE)/lib/heapguard/explainer: $(call objects,obj,$(EXPLAINER)) $(TREE)/obj/common.a
	$(call step,link)
	$(LINK) $^ -ldw -lelf -ljansson -o $@
