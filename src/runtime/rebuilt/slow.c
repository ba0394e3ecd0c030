#include "runtime/rebuilt/slow.h"

#include "runtime/access/access.h"
#include "runtime/variables/allocas.h"

static void check_reach(enum access_type type, uintptr_t address, size_t size)
{
    if (UNLIKELY(access_reach(address, size) < size))
        access_refuse_range(&(struct finding){.evidence = EVIDENCE_ACCESS,
                                              .access = {.type = type, address, size}});
}

void slow_access(uintptr_t address, uintptr_t size, uintptr_t type, uintptr_t unused)
{
    (void)unused;
    check_reach((enum access_type)type, address, size);
    if (type == ACCESS_WRITE)
        access_note_write(address, size);
}

void slow_use(uintptr_t address, uintptr_t size, uintptr_t purpose, uintptr_t reader)
{
    unset_judge_load((struct range){address, address + size}, (enum purpose)purpose, reader);
}

void slow_copy(uintptr_t to, uintptr_t from, uintptr_t size, uintptr_t unused)
{
    (void)unused;
    check_reach(ACCESS_READ, from, size);
    check_reach(ACCESS_WRITE, to, size);
    if (access_reach(from, size) == size)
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
    (use->inner ? access_refuse_part : access_refuse_index)(&finding);
}

/* A scalar that is read on several lines is one mistake, and so is a missing `return`. */
static bool was_warned_of(uintptr_t local)
{
    enum { REMEMBERED = 251 };
    static _Atomic uintptr_t warned_of[REMEMBERED];
    return atomic_exchange(&warned_of[local % REMEMBERED], local) == local;
}

void slow_unset_scalar(uintptr_t local, uintptr_t followed, uintptr_t unused, uintptr_t spare)
{
    (void)unused, (void)spare;
    if (!was_warned_of(local) || followed != 0)
        unset_report_scalar(variable_of_local((const struct rebuilt_local *)local), followed != 0);
}

void slow_missing_result(uintptr_t missing, uintptr_t unused, uintptr_t spare, uintptr_t idle)
{
    (void)unused, (void)spare, (void)idle;
    struct variable_facts result = variable_of_local((const struct rebuilt_local *)missing);
    result.extent = EXTENT_RESULT;
    if (!was_warned_of(missing))
        unset_report_scalar(result, false);
}
