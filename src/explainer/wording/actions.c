#include "explainer/wording/actions.h"

#include "explainer/wording/words.h"

static const struct {
    bool names_call, has_size;
    enum action vaguer;
} actions[ACTION_COUNT] = {
    [PROGRAM_READ_BYTES] = {false, true, PROGRAM_READ},
    [PROGRAM_WROTE_BYTES] = {false, true, PROGRAM_WROTE},
    [CALL_READ_BYTES] = {true, true, CALL_READ},
    [CALL_WROTE_BYTES] = {true, true, CALL_WROTE},
    [CALL_OFFERED_BYTES] = {true, true, PROGRAM_USED},
    [CALL_READ_STRING] = {true, false, CALL_READ},
    [CALL_READ] = {true, false, PROGRAM_READ},
    [CALL_WROTE] = {true, false, PROGRAM_WROTE},
    [PROGRAM_READ] = {.vaguer = PROGRAM_USED},
    [PROGRAM_WROTE] = {.vaguer = PROGRAM_USED},
    [PROGRAM_CALLED] = {.vaguer = PROGRAM_USED},
    [SOMETHING_WROTE] = {.vaguer = PROGRAM_WROTE},
    [PROGRAM_USED] = {.vaguer = ACTION_COUNT},
};

static enum action action_of(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    bool by_call = diagnosis->call[0] != '\0';
    bool wrote = finding->access.type == ACCESS_WRITE;
    if (finding_is_later(finding))
        return SOMETHING_WROTE;
    if (!wrote && finding->access.type != ACCESS_READ)
        return finding->access.type == ACCESS_EXECUTE ? PROGRAM_CALLED : PROGRAM_USED;
    if (by_call && finding->evidence == EVIDENCE_STRING)
        return CALL_READ_STRING;
    if (by_call && finding->access.offered)
        return CALL_OFFERED_BYTES;
    /* Of a function that reads a string, only the first byte is known. */
    if (finding->access.size <= (finding->call != NULL))
        return by_call ? (wrote ? CALL_WROTE : CALL_READ) : (wrote ? PROGRAM_WROTE : PROGRAM_READ);
    return by_call ? (wrote ? CALL_WROTE_BYTES : CALL_READ_BYTES)
                   : (wrote ? PROGRAM_WROTE_BYTES : PROGRAM_READ_BYTES);
}

bool action_describe(FILE *out, const struct diagnosis *diagnosis, action_sentences sentences,
                     const char *first, const char *second)
{
    enum action action = action_of(diagnosis);
    while (action != ACTION_COUNT && sentences[action] == NULL)
        action = actions[action].vaguer;
    if (action == ACTION_COUNT)
        return false;
    const char *strings[4] = {0};
    const char **next = strings;
    if (actions[action].names_call)
        *next++ = diagnosis->call;
    if (actions[action].has_size)
        *next++ = words_bytes(diagnosis->finding->access.size);
    next[0] = first;
    next[1] = second;
    fprintf(out, _(sentences[action]), strings[0], strings[1], strings[2], strings[3]);
    return true;
}
