/* Values that were never set. */
#include "explainer/evidence/signs.h"
#include "explainer/evidence/subject.h"
#include "explainer/kinds/heap.h"
#include "explainer/wording/blocks.h"
#include "explainer/wording/deeds.h"
#include "explainer/wording/objects.h"
#include "explainer/wording/words.h"

/* Unset bytes may be anything, so only the function says that they were meant to be a string. */
static bool takes_bytes(const struct story *story)
{
    return story->finding->evidence != EVIDENCE_STRING &&
           name_is_in(story->call, "memcmp bcmp memchr memrchr memmem write pwrite writev fwrite "
                                   "send sendto sendmsg msgsnd");
}

static void tell_of_block(FILE *headline, const struct story *story)
{
    if (story->finding->call == NULL)
        fprintf(headline, "the program read %s that it had never set",
                words_bytes(story->finding->access.size));
    else if (story->finding->evidence == EVIDENCE_USE)
        fprintf(headline, "%s used %s of a block that had never been set", deed_actor(story),
                words_bytes(story->finding->access.size));
    else
        fprintf(headline, "%s %s bytes that were never set", deed_actor(story),
                takes_bytes(story) ? "was given" : "read a string from");
}

/* A function is given a start, and may have got some way before it met an unset byte. */
static uintptr_t first_unset_byte(const struct finding *finding)
{
    enum { FARTHEST = 4 * KIB };
    uintptr_t start = finding->access.address;
    for (uintptr_t at = start; at < finding_whole(finding).end && at - start < FARTHEST; at++)
        if (values_were_never_set(at, 1))
            return at;
    return start;
}

static void tell_of_variable(FILE *headline, const struct story *story)
{
    const struct finding *finding = story->finding;
    bool is_call = finding->call != NULL && finding->evidence != EVIDENCE_USE;
    const char *piece =
        is_call ? subject_piece_at(story, first_unset_byte(finding), 1)
                : subject_piece_at(story, finding->access.address, finding->access.size);
    const char *name = piece != NULL ? name_shown(piece) : object_variable_name(story);
    bool has_pieces =
        type_is_array(story->declaration.type) || type_is_struct(story->declaration.type);
    if (finding->evidence == EVIDENCE_POISONED_POINTER)
        fprintf(headline, "%s %s %s %s, which was never set", deed_actor(story),
                is_call ? "was given" : "followed", has_pieces ? "a pointer in" : "the pointer",
                object_variable_name(story));
    else if (story_used_half_set_local(story))
        fprintf(headline, "the program used %s, half of which was never set", name);
    else if (!is_call && has_pieces && finding->variable.address == 0)
        fprintf(headline, "the program used a part of %s that was never set",
                object_variable_name(story));
    else if (!is_call)
        fprintf(headline, "%s used %s, which was never set", deed_actor(story), name);
    else
        fprintf(headline, "%s %s %s, but %s was never set", deed_actor(story),
                takes_bytes(story) ? "was given bytes of" : "read a string from",
                object_variable_name(story), name);
}

static void tell_of_result(FILE *headline, FILE *details, const struct story *story)
{
    const char *function = object_variable_name(story);
    fprintf(headline, "the program used the result of %s, which had returned no value", function);
    if (story->alloc != NULL)
        fprintf(details, "\n%s ended at %s\n", function, words_position(lead_of(story->alloc)));
}

void tell_unset(FILE *headline, FILE *details, const struct story *story)
{
    if (story->finding->variable.extent == EXTENT_RESULT) {
        tell_of_result(headline, details, story);
    } else if (story->finding->variable.storage != STORAGE_NONE) {
        tell_of_variable(headline, story);
        object_add_declaration(details, story);
    } else if (!told_poisoned_pointer(headline, details, story)) {
        tell_of_block(headline, story);
        blocks_add_life(details, story);
    }
}
