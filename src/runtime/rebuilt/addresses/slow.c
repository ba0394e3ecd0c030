#include "runtime/rebuilt/addresses/slow.h"

#include "base/thread.h"
#include "runtime/access/access.h"

bool slow_check_reach(enum access_type type, uintptr_t address, size_t size)
{
    if (LIKELY(access_reach(address, size) == size))
        return true;
    access_refuse_range(
        &(struct finding){.evidence = EVIDENCE_ACCESS, .access = {.type = type, address, size}});
    return false;
}

void slow_access(uintptr_t address, uintptr_t size, uintptr_t type, uintptr_t unused)
{
    (void)unused;
    slow_check_reach((enum access_type)type, address, size);
    if (type == ACCESS_WRITE)
        access_note_write(address, size);
}

void slow_read(uintptr_t address, uintptr_t size, uintptr_t how, uintptr_t unused)
{
    (void)unused;
    if (slow_check_reach(ACCESS_READ, address, size) && shadow_covers(address))
        uses_judge_load(address, size, (unsigned)how);
}

void slow_store_bits(uintptr_t address, uintptr_t first, uintptr_t count, uintptr_t unused)
{
    (void)unused;
    size_t size = align_up(first + count, CHAR_BIT) / CHAR_BIT;
    if (!slow_check_reach(ACCESS_WRITE, address, size) || !shadow_covers(address))
        return;
    for (size_t bit = first; bit < first + count; bit++) {
        uintptr_t byte = address + bit / CHAR_BIT;
        uint64_t one = (uint64_t)1 << (byte % SHADOW_WORD * CHAR_BIT + bit % CHAR_BIT);
        if (!bits_try_to_set(shadow_of(byte), one))
            bits_set(shadow_of(byte), this_thread.busy ? UINT64_MAX : one);
    }
}

void slow_copy(uintptr_t to, uintptr_t from, uintptr_t size, uintptr_t unused)
{
    (void)unused;
    bool readable = slow_check_reach(ACCESS_READ, from, size);
    if (slow_check_reach(ACCESS_WRITE, to, size) && readable)
        access_note_copy(to, from, size);
    else
        access_note_write(to, size);
}

void slow_bad_index(uintptr_t array, uintptr_t index, uintptr_t count, uintptr_t site)
{
    const struct rebuilt_index *use = (const struct rebuilt_index *)site;
    const char *name = (const char *)(use + 1);
    struct finding finding = {
        .evidence = EVIDENCE_ACCESS,
        .access = {.type = use->writes ? ACCESS_WRITE : ACCESS_READ,
                   array + index * use->element_size + use->access_offset,
                   use->access_size},
        .part = {{.bytes = name[0] != '\0' ? name : NULL},
                 array,
                 count,
                 use->element_size,
                 true,
                 (int64_t)index},
    };
    if (!uses_explain_number(index))
        (use->inner ? access_refuse_part : access_refuse_index)(&finding);
}
