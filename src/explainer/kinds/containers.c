/* A C++ container that was used against its rules. */
#include "base/translate.h"
#include "explainer/evidence/misuse.h"
#include "explainer/kinds/describers.h"
#include "explainer/kinds/paragraph.h"
#include "explainer/wording/blocks.h"
#include "explainer/wording/style.h"
#include "explainer/wording/words.h"

static void add_bad_index(FILE *headline, const struct misuse *misuse)
{
    const char *type = name_shown(misuse->type);
    long index = misuse->index;
    if (!misuse->has_index)
        fprintf(headline, _("[] was used outside a %s"), type);
    else if (!misuse->has_size)
        fprintf(headline, _("index %ld is outside the %s"), index, type);
    else if (misuse->size == 0)
        fprintf(headline, _("index %ld was used in an empty %s"), index, type);
    else
        fprintf(headline,
                ngettext("index %ld was used in a %s that has %zu element",
                         "index %ld was used in a %s that has %zu elements", misuse->size),
                index, type, misuse->size);
}

void describe_container_misuse(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    struct misuse misuse = misuse_read(diagnosis);
    if (misuse.cause == MISUSE_INDEX) {
        add_bad_index(headline, &misuse);
        if (diagnosis->alloc != NULL)
            blocks_add_event(details, diagnosis, diagnosis->alloc,
                             _("its elements were allocated at %s"), style_site(diagnosis->alloc));
    } else if (misuse.cause == MISUSE_EMPTY) {
        fprintf(headline, _("%s() was called on an empty %s"), name_shown(misuse.method),
                name_shown(misuse.type));
    } else {
        fprintf(headline, _("the C++ library requires %s, and that is false"),
                name_shown(diagnosis->finding->assertion.expression.bytes));
        if (misuse.type[0] != '\0')
            add_paragraph(details, string_format(_("This line called %s."),
                                                 name_shown(lead_of(diagnosis->fault)[-1].title)));
    }
}
