/* When an arena's guards are checked, and what follows a finding.
 *
 * Call these between vet_lock and vet_unlock. A finding is reported with the lock dropped, so
 * after one (a result of false) any span or hole may be gone: look it up again and start over.
 * The damage has been mended by then, so starting over comes to an end. */
#pragma once

#include "lab/arena/holes.h"

void vet_lock(struct arena *arena);
void vet_unlock(struct arena *arena);

/* The guards in `window`. */
bool vet_bytes(struct arena *arena, struct range window, const char *call);

/* The descriptors of the holes that start in `bytes`, and of the one that links to them. */
bool vet_list(struct arena *arena, struct range bytes, const char *call);

/* The live block at `pointer`, with whole guards. NULL after a finding if there is none. */
struct span *vet_pointer(struct arena *arena, uintptr_t pointer, const char *call);

/* The walk that each free makes. It may report. */
void vet_walk(struct arena *arena, const char *call);

/* Every guard. Returns how many findings that gave. */
size_t vet_all(struct arena *arena, const char *call);
