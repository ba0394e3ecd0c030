/* The arena that a script acts on, and the blocks that it has named. One at a time. */
#pragma once

#include "lab/arena/arena.h"
#include "lab/arena/view.h"
#include "lab/shell/script.h"

struct session {
    struct script *script;
    struct arena arena;
    void **blocks; /* the result of each `a`, or NULL once `f` has freed it */
    size_t block_count, block_capacity;
    size_t findings;
};

/* What an `a`, `k`, `f`, `l` or `r` came to. */
struct effect {
    bool refused;              /* by a message or a finding */
    uint32_t allocated, freed; /* blocks, as N for the Nth `a`; or 0 */
    void *pointer;             /* from a request; NULL if nothing had room */
    size_t size;               /* that a request asked for */
};

/* Opens `arena` over fresh memory, with the settings that it has. Gives up without any. */
void mapped_arena_open(struct arena *arena, size_t bytes);
void mapped_arena_close(struct arena *arena);

/* Follows the options. Findings become remarks on the script's line. */
void session_open(struct session *session, struct script *script);
void session_close(struct session *session);

/* Carries out an `a`, `k`, `f`, `l`, `r`, `p` or `n`. Any other operation has no effect. */
struct effect session_apply(struct session *session, const struct operation *operation);

void session_write(struct session *session, size_t offset, size_t count, size_t byte);

/* For shell and fits, which take only the options that their `usage` shows as "[--name=". False if
 * `word` is no flag. */
bool session_take_flag(const char *word, const char *usage);
