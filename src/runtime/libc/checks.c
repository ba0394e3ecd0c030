#include "runtime/libc/checks.h"

#include "runtime/heap/lookup.h"
#include "runtime/report/report.h"

void refuse_range(const char *call, enum access_type type, const void *pointer, size_t size,
                  struct payload payload)
{
    struct finding finding = {
        .evidence = EVIDENCE_ACCESS,
        .call = call,
        .access = {.type = type,
                   .address = (uintptr_t)pointer,
                   .size = size,
                   .offered = payload.offered},
        .source = (uintptr_t)payload.source,
        .terminated = payload.terminated,
    };
    access_explain(&finding);
    access_refuse(&finding);
}

void refuse_overlap(const char *call, const void *to, size_t size, const void *from)
{
    /* With a wild size everything overlaps, and the crash that follows says more. */
    if (this_thread.busy || size > PTRDIFF_MAX)
        return;
    struct finding finding = {
        .kind = KIND_OVERLAPPING_COPY,
        .evidence = EVIDENCE_ACCESS,
        .call = call,
        .access = {.type = ACCESS_WRITE, .address = (uintptr_t)to, .size = size},
        .source = (uintptr_t)from,
    };
    lookup_block((uintptr_t)to, &finding.block);
    thread_enter();
    report_finding(&finding);
    thread_leave(false);
}

size_t check_string(const char *call, const char *string, size_t most)
{
    size_t room = room_at(string);
    size_t length = plain_strnlen(string, min_size(room, most));
    if (LIKELY(length < room || length == most)) {
        /* A terminator further on does not make unwritten bytes a string. */
        if (length >= sizeof(uint64_t) && room != ROOM_UNLIMITED)
            access_check_string((uintptr_t)string, call);
        return length;
    }
    access_refuse_string((uintptr_t)string, call);
    return plain_strnlen(string, most);
}
