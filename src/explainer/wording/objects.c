#include "explainer/wording/objects.h"

#include "explainer/wording/blocks.h"
#include "explainer/wording/quotes.h"
#include "explainer/wording/words.h"

#include <string.h>

bool object_is_block(const struct diagnosis *diagnosis)
{
    return diagnosis->finding->variable.storage == STORAGE_NONE &&
           !finding_is_about_part(diagnosis->finding);
}

const char *object_variable_name(const struct diagnosis *diagnosis)
{
    const struct variable_facts *variable = &diagnosis->finding->variable;
    if (variable->storage == STORAGE_LITERAL) {
        const char *text = quote_string_at(variable->address, variable->size);
        return text != NULL ? string_format("the literal %s", text) : "a literal";
    }
    if (variable->extent == EXTENT_ALLOCA)
        return "the memory from alloca";
    if (diagnosis->declaration.name != NULL)
        return name_shown(diagnosis->declaration.name);
    return variable->storage == STORAGE_GLOBAL ? "a global variable" : "a local variable";
}

const char *object_name(const struct diagnosis *diagnosis)
{
    if (finding_is_about_part(diagnosis->finding) && diagnosis->array_name != NULL)
        return name_shown(diagnosis->array_name);
    if (diagnosis->finding->kind == KIND_INNER_OVERFLOW)
        return "the inner array";
    return object_is_block(diagnosis) ? "the block" : object_variable_name(diagnosis);
}

const char *object_or_enlarge(const struct diagnosis *diagnosis)
{
    const struct variable_facts *variable = &diagnosis->finding->variable;
    const char *name = object_name(diagnosis);
    if (object_is_block(diagnosis) || variable->extent == EXTENT_ALLOCA)
        return ", or allocate more";
    if (variable->storage == STORAGE_LITERAL || diagnosis->array_name == NULL)
        return "";
    return name[strlen(name) - 1] == ']' ? ", or make the rows longer"
                                         : string_format(", or make %s larger", name);
}

static void add_type(FILE *out, const struct diagnosis *diagnosis)
{
    const char *type = name_shown(diagnosis->declaration.spelling);
    size_t size = diagnosis->finding->variable.size;
    bool sounds_a_vowel = type[0] != '\0' && strchr("aeioAEIO", type[0]) != NULL;
    if (type[0] != '\0' && strstr(type, "[]") == NULL)
        fprintf(out, ", %s %s,", sounds_a_vowel || strncmp(type, "uns", 3) == 0 ? "an" : "a", type);
    else if (size != 0)
        fprintf(out, ", of %s,", words_bytes(size));
}

void object_add_declaration(FILE *out, const struct diagnosis *diagnosis)
{
    const struct variable_facts *variable = &diagnosis->finding->variable;
    fprintf(out, "\n%s", object_variable_name(diagnosis));
    if (diagnosis->alloc == NULL || variable->storage == STORAGE_LITERAL) {
        fprintf(out, " takes %s%s\n", words_bytes(variable->size),
                variable->storage == STORAGE_LITERAL ? ", with its '\\0'" : "");
        return;
    }
    add_type(out, diagnosis);
    fputs(variable->extent == EXTENT_ALLOCA ? " was allocated at " : " is declared at ", out);
    blocks_add_site(out, diagnosis, diagnosis->alloc);
}
