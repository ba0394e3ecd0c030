/* Values that were never set. */
#include "explainer/kinds/heap.h"
#include "explainer/wording/blocks.h"
#include "explainer/wording/deeds.h"

void tell_unset(FILE *headline, FILE *details, const struct story *story)
{
    if (told_poisoned_pointer(headline, details, story))
        return;
    if (story->finding->call != NULL)
        fprintf(headline, "%s read a string from bytes that were never set", deed_actor(story));
    else
        fprintf(headline, "the program read %zu byte%s that it had never set",
                COUNTED(story->finding->access.size));
    blocks_add_life(details, story);
}
