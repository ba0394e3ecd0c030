/* Hints about what a check of libstdc++ stopped. */
#include "base/translate.h"
#include "explainer/evidence/indexing.h"
#include "explainer/evidence/misuse.h"
#include "explainer/hints/hinters.h"

bool hint_container_loop(FILE *out, const struct diagnosis *diagnosis)
{
    struct misuse misuse = misuse_read(diagnosis);
    const struct subscript *subscript = misuse.subscript;
    if (subscript == NULL || !subscript->loop.inclusive || subscript->index.count != 1)
        return false;
    const char *bound = subscript->loop.bound.text;
    int64_t last = 0;
    if (bound != string_format("%s.size()", subscript->array.name) &&
        bound != string_format("%s.length()", subscript->array.name) &&
        !(misuse.has_size && indexing_read(&subscript->loop.bound, &last) &&
          last == (int64_t)misuse.size))
        return false;
    return sentence_add(
        out,
        _("the last index is size() - 1, but the loop on line %u runs while %s <= %s. Did you "
          "mean <?"),
        subscript->loop.line, name_shown(subscript->index.text), name_shown(bound));
}

bool hint_container_negative(FILE *out, const struct diagnosis *diagnosis)
{
    struct misuse misuse = misuse_read(diagnosis);
    if (!misuse.has_index || misuse.index >= 0)
        return false;
    return sentence_add(
        out, misuse.has_size && misuse.size == 0
                 ? _("size() - 1 is no index when there are no elements. Test empty() first.")
                 : _("the first element is at index 0, and there is none before it."));
}

bool hint_container_index(FILE *out, const struct diagnosis *diagnosis)
{
    struct misuse misuse = misuse_read(diagnosis);
    if (misuse.cause != MISUSE_INDEX)
        return false;
    return sentence_add(
        out,
        name_is_in(misuse.type, "std::vector std::string std::deque")
            ? _("the indexes run from 0 to size() - 1. To add elements, use push_back or resize: "
                "[] and reserve add none.")
            : _("the indexes run from 0 to size() - 1."));
}

bool hint_container_empty(FILE *out, const struct diagnosis *diagnosis)
{
    struct misuse misuse = misuse_read(diagnosis);
    if (misuse.cause != MISUSE_EMPTY)
        return false;
    return sentence_add(out, _("%s() needs at least one element. Test empty() first."),
                        name_shown(misuse.method));
}
