#include "explainer/output/leak_list.h"

#include "explainer/evidence/inquiry.h"
#include "explainer/output/publish.h"
#include "explainer/program/library.h"
#include "explainer/support/strings.h"

struct conclusion leak_list_tell(const struct finding *leaks, size_t count)
{
    struct conclusion conclusion = {0};
    size_t bytes_left_out = 0;
    for (size_t i = 0; i < count; i++) {
        bool shown = conclusion.told < LEAKS_SHOWN;
        if (shown || question.wants_json || question.suppressions.size > 0) {
            struct story *story = inquiry_into(&leaks[i]);
            if (publish_is_suppressed(story))
                continue;
            publish_story(story, i, shown ? SHOWN : NOT_SHOWN);
        }
        conclusion.told++;
        conclusion.errors += !leaks[i].warning;
        bytes_left_out += shown ? 0 : leaks[i].leak.bytes;
    }
    if (conclusion.told > LEAKS_SHOWN)
        publish_note(string_format("heapguard: %zu more leak%s, of %zu byte%s in all, not shown. "
                                   "--json=FILE lists every one.\n",
                                   COUNTED(conclusion.told - LEAKS_SHOWN),
                                   COUNTED(bytes_left_out)));
    return conclusion;
}
