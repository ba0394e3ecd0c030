#include "report/page.h"

#include "report/kinds.h"
#include "report/words.h"

void page_add_story(struct text *text, const struct story *story, bool color)
{
    (void)color;
    text_format(text, "heapguard: %s: %s\n", kind_title(story->finding->kind), story->message);
    const struct trail *trail = story->fault != NULL ? story->fault : story->alloc;
    if (trail != NULL)
        words_add_place(text, lead_of(trail));
    text_add(text, "\n");
}
