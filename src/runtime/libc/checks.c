#include "runtime/libc/checks.h"

#include "base/pages.h"
#include "runtime/heap/lookup.h"
#include "runtime/report/report.h"

/* glibc's end for a fortified call. */
_Noreturn void __chk_fail(void);

/* A write to a literal crashes at its first byte, before it can overflow or overlap anything. */
static void crash_if_read_only(const void *pointer)
{
    volatile char *first = (volatile char *)pointer;
    if (room_at(pointer) == ROOM_UNLIMITED && reach_of(pointer, 1, NULL) == 1)
        *first = *first;
}

static bool leaves_member(const struct argument_fact *member, const void *pointer, size_t size)
{
    return size > member_room(member, pointer) && fact_is_for_this_call(member);
}

static void refuse_member(struct finding *finding, const struct argument_fact *member,
                          size_t element_size)
{
    size_t size = range_length(member->member);
    element_size = element_size > 0 && size % element_size == 0 ? element_size : 1;
    finding->part = (struct part_facts){
        .name.bytes = member->name,
        .address = member->member.start,
        .count = size / element_size,
        .element_size = element_size,
    };
    access_refuse_part(finding);
}

void refuse_range(const char *call, enum access_type type, const void *pointer, size_t size,
                  const struct payload *payload)
{
    struct finding finding = {
        .evidence = EVIDENCE_ACCESS,
        .call = call,
        .access = {.type = type,
                   .address = (uintptr_t)pointer,
                   .size = size,
                   .offered = payload->offered},
        .source = (uintptr_t)payload->source,
        .terminated = payload->terminated,
    };
    if (uses_explain_number(size))
        return;
    if (type == ACCESS_WRITE)
        crash_if_read_only(pointer);
    if (leaves_member(payload->member, pointer, size))
        refuse_member(&finding, payload->member, payload->element_size);
    else if (reach_of(pointer, size, NULL) < size)
        access_refuse_range(&finding);
}

void refuse_overlap(const char *call, const void *to, size_t size, const void *from)
{
    /* With a wild size everything overlaps, and the crash that follows says more. */
    if (this_thread.busy || size > PTRDIFF_MAX)
        return;
    crash_if_read_only(to);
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

bool check_marked_write(const char *call, const void *pointer, size_t size,
                        const struct payload *payload)
{
    if (!payload->copied && size <= plain_room(pointer, payload->member))
        return true;
    bool fits = reach_of(pointer, size, payload->member) == size;
    if (!fits)
        refuse_range(call, ACCESS_WRITE, pointer, size, payload);
    if (payload->copied)
        access_note_copy((uintptr_t)pointer, (uintptr_t)payload->source, size);
    else
        access_note_write((uintptr_t)pointer, size);
    return fits;
}

void check_capacity(const char *call, const void *pointer, size_t size, size_t capacity)
{
    if (UNLIKELY(size > capacity)) {
        check_write_of(call, pointer, size, (struct payload){.offered = true});
        __chk_fail();
    }
}

void check_marked_string(const char *call, const char *string, size_t size,
                         const struct argument_fact *member)
{
    uintptr_t start = (uintptr_t)string;
    size_t room = member_room(member, string);
    if (LIKELY(size <= plain_room(string, member)))
        return;
    if (access_reach(start, size) < size) {
        access_refuse_string(start, call);
        return;
    }
    size_t set = access_first_unset(start, min_size(size, room));
    if (set < min_size(size, room)) {
        access_report_unset(start + set,
                            access_unset_length(start + set, min_size(size, room) - set), call);
    } else if (leaves_member(member, string, size)) {
        struct finding finding = {
            .evidence = room > 0 ? EVIDENCE_STRING : EVIDENCE_ACCESS,
            .call = call,
            .access = {.type = ACCESS_READ, .address = start, .size = room + 1},
        };
        refuse_member(&finding, member, 1);
    }
}

static NOINLINE size_t measure_string(const char *call, const char *string, size_t most,
                                      const struct argument_fact *member)
{
    size_t room = room_at(string);
    size_t length = plain_strnlen(string, min_size(room, most));
    if (UNLIKELY(length == room && length != most)) {
        access_refuse_string((uintptr_t)string, call);
        return plain_strnlen(string, most);
    }
    if (marks_count())
        check_marked_string(call, string, min_size(length + 1, most), member);
    /* A terminator further on does not make unwritten bytes a string. */
    else if (length >= sizeof(uint64_t) && room != ROOM_UNLIMITED)
        access_check_string((uintptr_t)string, call);
    return length;
}

/* Most strings are short, and their marks then say all that there is to know. */
size_t check_string_in(const char *call, const char *string, size_t most,
                       const struct argument_fact *member)
{
    size_t room = marks_count() ? plain_room(string, member) : 0;
    size_t length = room > 0 ? plain_strnlen(string, min_size(room, most)) : 0;
    return length < room ? length : measure_string(call, string, most, member);
}

void check_name(const char *call, const char *name)
{
    if (name == NULL)
        return;
    if (room_at(name) != ROOM_UNLIMITED || (marks_count() && pages_readable((uintptr_t)name)))
        check_string(call, name, SIZE_MAX);
}
