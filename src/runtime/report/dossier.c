#include "runtime/report/dossier.h"

#include <string.h>

uint64_t dossier_stamp(void)
{
    uint64_t stamp = sizeof(struct dossier);
    for (const char *each = HEAPGUARD_VERSION; *each != '\0'; each++)
        stamp = stamp * 31 + (unsigned char)*each;
    return stamp;
}

void dossier_clear(struct dossier *dossier)
{
    memset(dossier, 0, offsetof(struct dossier, strings));
    dossier->stamp = dossier_stamp();
    dossier->string_bytes = 1;
}

/* Equal strings get equal ids, so that places can be compared by them. */
string_id dossier_add_string(struct dossier *dossier, const char *bytes, size_t count)
{
    size_t used = dossier->string_bytes;
    count = strnlen(bytes, count);
    if (count == 0 || count >= sizeof dossier->strings - used)
        return 0;
    char *fresh = memcpy(dossier->strings + used, bytes, count);
    fresh[count] = '\0';
    const char *known = memmem(dossier->strings, used, fresh, count + 1);
    if (known != NULL)
        return (string_id)(known - dossier->strings);
    dossier->string_bytes += (uint32_t)count + 1;
    return (string_id)used;
}

bool trail_repeats(const struct trail *trail, uint32_t index)
{
    for (uint32_t i = index + 1; i < trail->count; i++)
        if (place_same_line(&trail->places[i], &trail->places[index]))
            return true;
    return false;
}

string_id trail_callee(const struct trail *trail)
{
    for (uint32_t i = 0; i < trail->count; i++)
        if (trail->places[i].owner == OWNER_USER)
            return trail->places[i].callee;
    return 0;
}

static int merit(const struct trail *trail, uint32_t index)
{
    const struct place *place = &trail->places[index];
    if (place->owner != OWNER_USER)
        return place->owner == OWNER_SYSTEM && place->module != 0;
    return 2 + (place->line != 0) +
           2 * (trail->role == ROLE_RECURSION && trail_repeats(trail, index));
}

void trail_choose_lead(struct trail *trail)
{
    trail->lead = 0;
    for (uint32_t i = 1; i < trail->count; i++)
        if (merit(trail, i) > merit(trail, trail->lead))
            trail->lead = i;
}
