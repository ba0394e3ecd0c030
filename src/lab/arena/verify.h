/* When an arena's guards are checked, and what follows a finding.
 *
 * Call these between verify_lock and verify_unlock. A finding is reported with the lock dropped, so
 * after one (a result of false) any segment or hole may be gone: look it up again and start over.
 * The damage has been mended by then, so starting over comes to an end. */
#pragma once

#include "lab/arena/holes.h"

void verify_lock(struct arena *arena);
void verify_unlock(struct arena *arena);

/* The guards in `window`. */
bool verify_bytes(struct arena *arena, struct range window, const char *call);

/* The descriptors of the holes that start in `bytes`, and of the one that links to them. */
bool verify_list(struct arena *arena, struct range bytes, const char *call);

/* The live block at `pointer`, with whole guards. NULL after a finding if there is none. */
struct segment *verify_pointer(struct arena *arena, uintptr_t pointer, const char *call);

/* The walk that each free makes. It may report. */
void verify_walk(struct arena *arena, const char *call);

/* Every guard. Returns how many findings that gave. */
size_t verify_all(struct arena *arena, const char *call);
