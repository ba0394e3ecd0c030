/* Mistakes with a variable, or with an array inside one. */
#include "explainer/kinds/tellers.h"
#include "explainer/wording/blocks.h"
#include "explainer/wording/deeds.h"
#include "explainer/wording/words.h"

static const char *name_of(const struct story *story)
{
    const char *name = story->finding->variable.name.bytes;
    return name != NULL ? name_shown(name) : "a variable";
}

static void add_declaration(FILE *details, const struct story *story)
{
    if (story->alloc == NULL)
        return;
    fprintf(details, "\n%s is declared at ", name_of(story));
    blocks_add_site(details, story, story->alloc);
}

void tell_variable_overflow(FILE *headline, FILE *details, const struct story *story)
{
    fprintf(headline, "%s past the end of %s", deed_of(story), name_of(story));
    add_declaration(details, story);
}

void tell_variable_underflow(FILE *headline, FILE *details, const struct story *story)
{
    fprintf(headline, "%s before the start of %s", deed_of(story), name_of(story));
    add_declaration(details, story);
}

void tell_inner_overflow(FILE *headline, FILE *details, const struct story *story)
{
    const struct part_facts *part = &story->finding->part;
    fprintf(headline, "%s outside %s, which has %zu element%s", deed_of(story),
            part->name.bytes != NULL ? name_shown(part->name.bytes) : "an array",
            COUNTED(part->count));
    if (story->finding->block.address != 0)
        blocks_add_life(details, story);
    else
        add_declaration(details, story);
}

void tell_use_after_return(FILE *headline, FILE *details, const struct story *story)
{
    fprintf(headline, "%s %s %s after its function had returned", deed_of(story),
            deed_preposition(story), name_of(story));
    add_declaration(details, story);
}

void tell_use_after_scope(FILE *headline, FILE *details, const struct story *story)
{
    fprintf(headline, "%s %s %s after its block had ended", deed_of(story), deed_preposition(story),
            name_of(story));
    add_declaration(details, story);
}
