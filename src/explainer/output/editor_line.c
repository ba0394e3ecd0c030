#include "explainer/output/editor_line.h"

#include "base/translate.h"
#include "explainer/evidence/lost.h"

#include <string.h>

static const struct location *first_line_of(const struct diagnosis *diagnosis)
{
    const struct lost *lost = lost_of(diagnosis);
    const struct stack *const stacks[] = {diagnosis->fault, lost != NULL ? lost->stack : NULL,
                                          diagnosis->alloc};
    for (size_t i = 0; i < COUNT_OF(stacks); i++)
        if (stacks[i] != NULL && lead_of(stacks[i])->line != 0 && lead_of(stacks[i])->file != NULL)
            return lead_of(stacks[i]);
    return NULL;
}

/* The path is whole, as the program may have changed its folder. Editors know the severity only by
 * its English word. */
const char *editor_line_of(const struct diagnosis *diagnosis)
{
    const struct location *location = first_line_of(diagnosis);
    if (location == NULL)
        return "";
    const char *text = diagnosis->hint_id != NULL
                           ? string_format(_("%s. Hint: %s"), diagnosis->message, diagnosis->hint)
                           : diagnosis->message;
    return string_format("%s:%u: %s: %s [%s]\n\n",
                         string_escape(location->file, strlen(location->file)), location->line,
                         diagnosis->finding->warning ? "warning" : "error",
                         string_escape(text, strlen(text)), kind_name(diagnosis->finding->kind));
}
