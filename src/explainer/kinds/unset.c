/* Values that were never set. */
#include "explainer/evidence/inspection.h"
#include "explainer/evidence/subject.h"
#include "explainer/kinds/heap.h"
#include "explainer/wording/actions.h"
#include "explainer/wording/blocks.h"
#include "explainer/wording/objects.h"
#include "explainer/wording/words.h"

/* Unset bytes may be anything, so only the function says that they were meant to be a string. */
static bool takes_bytes(const struct diagnosis *diagnosis)
{
    return diagnosis->finding->evidence != EVIDENCE_STRING &&
           name_is_in(diagnosis->call,
                      "memcmp bcmp memchr memrchr memmem write pwrite writev fwrite "
                      "send sendto sendmsg msgsnd");
}

static void describe_of_block(FILE *headline, const struct diagnosis *diagnosis)
{
    if (diagnosis->finding->call == NULL)
        fprintf(headline, "the program read %s that it had never set",
                words_bytes(diagnosis->finding->access.size));
    else if (diagnosis->finding->evidence == EVIDENCE_USE)
        fprintf(headline, "%s used %s of a block that had never been set", action_actor(diagnosis),
                words_bytes(diagnosis->finding->access.size));
    else
        fprintf(headline, "%s %s bytes that were never set", action_actor(diagnosis),
                takes_bytes(diagnosis) ? "was given" : "read a string from");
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

static void describe_of_variable(FILE *headline, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    bool is_call = finding->call != NULL && finding->evidence != EVIDENCE_USE;
    const char *piece =
        is_call ? subject_piece_at(diagnosis, first_unset_byte(finding), 1)
                : subject_piece_at(diagnosis, finding->access.address, finding->access.size);
    const char *name = piece != NULL ? name_shown(piece) : object_variable_name(diagnosis);
    bool has_pieces =
        type_is_array(diagnosis->declaration.type) || type_is_struct(diagnosis->declaration.type);
    if (finding->evidence == EVIDENCE_POISONED_POINTER)
        fprintf(headline, "%s %s %s %s, which was never set", action_actor(diagnosis),
                is_call ? "was given" : "followed", has_pieces ? "a pointer in" : "the pointer",
                object_variable_name(diagnosis));
    else if (diagnosis_used_half_set_local(diagnosis))
        fprintf(headline, "the program used %s, half of which was never set", name);
    else if (!is_call && has_pieces && finding->variable.address == 0)
        fprintf(headline, "the program used a part of %s that was never set",
                object_variable_name(diagnosis));
    else if (!is_call)
        fprintf(headline, "%s used %s, which was never set", action_actor(diagnosis), name);
    else
        fprintf(headline, "%s %s %s, but %s was never set", action_actor(diagnosis),
                takes_bytes(diagnosis) ? "was given bytes of" : "read a string from",
                object_variable_name(diagnosis), name);
}

static void describe_of_result(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const char *function = object_variable_name(diagnosis);
    fprintf(headline, "the program used the result of %s, which had returned no value", function);
    if (diagnosis->alloc != NULL)
        fprintf(details, "\n%s ended at %s\n", function, words_position(lead_of(diagnosis->alloc)));
}

void describe_unset(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    if (diagnosis->finding->variable.extent == EXTENT_RESULT) {
        describe_of_result(headline, details, diagnosis);
    } else if (diagnosis->finding->variable.storage != STORAGE_NONE) {
        describe_of_variable(headline, diagnosis);
        object_add_declaration(details, diagnosis);
    } else if (!described_poisoned_pointer(headline, details, diagnosis)) {
        describe_of_block(headline, diagnosis);
        blocks_add_life(details, diagnosis);
    }
}
