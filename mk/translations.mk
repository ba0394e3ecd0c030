# Each po/CODE.po is a language, and a value of the option lang.

PRODUCTS += $(LANGUAGES:%=share/locale/%/LC_MESSAGES/heapguard.mo)

$(addprefix $(BUILD)/obj/src/base/,language.o option_table.o): $(BUILD)/languages
$(BUILD)/languages: FORCE
	mkdir -p $(@D)
	test "$$(cat $@ 2>/dev/null)" = '$(LANGUAGES)' || echo '$(LANGUAGES)' > $@

$(TREE)/share/locale/%/LC_MESSAGES/heapguard.mo: po/%.po $(SETTINGS)
	$(call step,msgfmt,$<)
	msgfmt --check-format $< -o $@

.PHONY: translations
translations:
	po/update
