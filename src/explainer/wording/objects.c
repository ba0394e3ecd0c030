#include "explainer/wording/objects.h"

#include "explainer/wording/blocks.h"
#include "explainer/wording/quotes.h"
#include "explainer/wording/style.h"
#include "explainer/wording/words.h"

#include <string.h>

bool object_is_block(const struct diagnosis *diagnosis)
{
    return diagnosis->finding->variable.storage == STORAGE_NONE &&
           !finding_is_about_part(diagnosis->finding);
}

/* TRANSLATORS: These phrases stand in for the name of something that has none. */
const char *object_variable_name(const struct diagnosis *diagnosis)
{
    const struct variable_facts *variable = &diagnosis->finding->variable;
    if (variable->storage == STORAGE_LITERAL) {
        const char *text = quote_string_at(variable->address, variable->size);
        return text != NULL ? string_format(_("the literal %s"), text) : _("a literal");
    }
    if (variable->extent == EXTENT_ALLOCA)
        return _("the memory from alloca");
    if (diagnosis->declaration.name != NULL)
        return name_shown(diagnosis->declaration.name);
    return variable->storage == STORAGE_GLOBAL ? _("a global variable") : _("a local variable");
}

const char *object_name(const struct diagnosis *diagnosis)
{
    if (finding_is_about_part(diagnosis->finding) && diagnosis->array_name != NULL)
        return name_shown(diagnosis->array_name);
    if (diagnosis->finding->kind == KIND_INNER_OVERFLOW)
        return _("the inner array");
    return object_variable_name(diagnosis);
}

bool object_add_enlarging(FILE *out, const struct diagnosis *diagnosis)
{
    const struct variable_facts *variable = &diagnosis->finding->variable;
    const char *name = object_name(diagnosis);
    if (object_is_block(diagnosis) || variable->extent == EXTENT_ALLOCA)
        return sentence_add(out, _("If more room is needed, allocate more."));
    if (variable->storage == STORAGE_LITERAL || diagnosis->array_name == NULL)
        return true;
    if (name[strlen(name) - 1] == ']')
        return sentence_add(out, _("If more room is needed, make the rows longer."));
    return sentence_add(out, _("If more room is needed, make %s larger."), name);
}

bool object_add_last_index(FILE *out, const struct diagnosis *diagnosis)
{
    size_t count = diagnosis_element_count(diagnosis);
    if (object_is_block(diagnosis))
        return sentence_add(out,
                            ngettext("the block holds %zu element, so its last index is %zu.",
                                     "the block holds %zu elements, so its last index is %zu.",
                                     count),
                            count, count - 1);
    return sentence_add(out,
                        ngettext("%s holds %zu element, so its last index is %zu.",
                                 "%s holds %zu elements, so its last index is %zu.", count),
                        object_name(diagnosis), count, count - 1);
}

void object_add_declaration(FILE *out, const struct diagnosis *diagnosis)
{
    const struct variable_facts *variable = &diagnosis->finding->variable;
    const struct stack *stack = diagnosis->alloc;
    const char *name = object_variable_name(diagnosis);
    const char *type = name_shown(diagnosis->declaration.spelling);
    const char *size = words_bytes(variable->size);
    bool sounds_a_vowel = strspn(type, "aeioAEIO") > 0 || strncmp(type, "uns", 3) == 0;
    if (variable->storage == STORAGE_LITERAL)
        fprintf(out, "\n%s\n", string_format(_("%s takes %s, with its '\\0'"), name, size));
    else if (stack == NULL)
        fprintf(out, "\n%s\n", string_format(_("%s takes %s"), name, size));
    else if (variable->extent == EXTENT_ALLOCA)
        blocks_add_event(out, diagnosis, stack,
                         _("the memory from alloca, of %s, was allocated at %s"), size,
                         style_site(stack));
    else if (type[0] != '\0' && strstr(type, "[]") == NULL)
        /* TRANSLATORS: A variable, its type and a place. The two differ only in English. */
        blocks_add_event(out, diagnosis, stack,
                         sounds_a_vowel ? _("%s, an %s, is declared at %s")
                                        : _("%s, a %s, is declared at %s"),
                         name, type, style_site(stack));
    else if (variable->size != 0)
        blocks_add_event(out, diagnosis, stack, _("%s, of %s, is declared at %s"), name, size,
                         style_site(stack));
    else
        blocks_add_event(out, diagnosis, stack, _("%s is declared at %s"), name, style_site(stack));
}
