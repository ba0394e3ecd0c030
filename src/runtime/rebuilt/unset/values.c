/* What the plugin's code calls as unset bits leave memory, come back to it, and are used. */
#include "protocol/rebuilt.h"
#include "runtime/access/access.h"
#include "runtime/rebuilt/addresses/slow.h"

void __heapguard_copy_large(uintptr_t to, uintptr_t from, size_t size)
{
    slow_copy(to, from, size, 0);
}

/* Most doubts are about the other bytes of the word. */
static bool is_surely_set(uintptr_t address, size_t size)
{
    size_t skipped = address % SHADOW_WORD;
    const uint8_t *mark = shadow_of(address);
    return skipped + size <= SHADOW_WORD && shadow_covers(address) &&
           (mark_doubts(*mark) & bytes_between(skipped, skipped + size)) == 0;
}

rebuilt_unset __heapguard_fetch(uintptr_t address, size_t first, size_t count, size_t how)
{
    size_t size = align_up(first + count, CHAR_BIT) / CHAR_BIT;
    if (is_surely_set(address, size) || !slow_check_reach(ACCESS_READ, address, size) ||
        !shadow_covers(address))
        return 0;
    uint64_t bits = uses_load(address, first, count, (unsigned)how);
    return bits != 0 ? (rebuilt_unset)~address << WORD_BITS | bits : 0;
}

void slow_use_unset(uintptr_t origin, uintptr_t how, uintptr_t holder, uintptr_t unused)
{
    (void)unused;
    if (origin != 0)
        uses_report_value(origin, (unsigned)how, (const struct rebuilt_local *)holder);
}

/* What came from a variable or a function has been reported by now. */
void slow_store_unset(uintptr_t address, uintptr_t position, uintptr_t bits, uintptr_t origin)
{
    size_t first = position % (1 << REBUILT_SIZE_SHIFT);
    size_t count = position >> REBUILT_SIZE_SHIFT;
    size_t size = align_up(first + count, CHAR_BIT) / CHAR_BIT;
    if ((intptr_t)origin >= 0 || !shadow_covers(address) || access_reach(address, size) < size)
        return;
    for (size_t done = 0; done < count; done += WORD_BITS)
        unset_store(address, first + done,
                    bits & UINT64_MAX >> (WORD_BITS - min_size(count - done, WORD_BITS)));
}
