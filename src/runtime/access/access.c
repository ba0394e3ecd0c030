#include "runtime/access/access.h"

#include "base/thread.h"
#include "runtime/access/keep_going.h"
#include "runtime/access/object.h"
#include "runtime/report/report.h"
#include "runtime/trace/modules.h"
#include "runtime/variables/thread_stack.h"

#include <string.h>

/* An access that was refused for its index, and whose marks are looked at next. */
static THREAD_LOCAL uintptr_t just_refused;

static struct range bytes_of(struct access access)
{
    size_t size = min_size(max_size(access.size, 1), UINTPTR_MAX - access.address);
    return (struct range){access.address, access.address + size};
}

static void accuse(struct finding *finding, const struct object *object, enum kind kind)
{
    finding->kind = kind;
    finding->block = object->block;
    finding->variable = object->variable;
    report_finding(finding);
    keep_going_past(finding->access);
}

/* Whether the access is at fault for a byte that the marks or the heap forbid, and its object. If
 * not, it mends the marks. In the heap far from any block, and among the marks, the object is an
 * empty one. */
static bool confirm(struct range bytes, uintptr_t doubted, struct object *object)
{
    if (!object_near(bytes, object) && !object_near((struct range){doubted, bytes.end}, object) &&
        span_at(doubted) == NULL && !shadow_holds_mark(doubted)) {
        thread_stack_clear_stale(doubted);
        return false;
    }
    if (!object_allows(object, bytes))
        return true;
    if (shadow_active())
        marks_allow(
            (struct range){doubted, min_size(align_up(bytes.end, SHADOW_WORD), object->bytes.end)});
    return false;
}

static void judge_range(struct finding *finding)
{
    struct range bytes = bytes_of(finding->access);
    struct object object;
    for (uintptr_t at = bytes.start; at < bytes.end; at++) {
        at += access_reach(at, bytes.end - at);
        if (at == bytes.end)
            return;
        if (confirm(bytes, at, &object)) {
            accuse(finding, &object, object_fault(&object, bytes.start));
            return;
        }
    }
}

COLD void access_refuse_range(struct finding *finding)
{
    bool told = finding->access.address == just_refused && just_refused != 0;
    just_refused = 0;
    if (told || thread_enter())
        return;
    judge_range(finding);
    thread_leave(false);
}

static struct range bytes_of_part(const struct part_facts *part)
{
    return (struct range){part->address, part->address + part->count * part->element_size};
}

/* The first byte of the access that is outside the array. */
static struct range first_stray(const struct finding *finding)
{
    struct range array = bytes_of_part(&finding->part);
    uintptr_t stray =
        range_holds(array, finding->access.address) ? array.end : finding->access.address;
    return (struct range){stray, stray + 1};
}

COLD void access_refuse_part(struct finding *finding)
{
    if (thread_enter())
        return;
    struct object object;
    struct range start = {finding->part.address, finding->part.address + 1};
    bool inner = !object_near(start, &object) || object_allows(&object, first_stray(finding));
    accuse(finding, &object,
           inner ? KIND_INNER_OVERFLOW : object_fault(&object, finding->access.address));
    just_refused = finding->access.address;
    thread_leave(false);
}

/* The compiler's word is enough, even for an array that has no red zones. */
COLD void access_refuse_index(struct finding *finding)
{
    if (thread_enter())
        return;
    struct range array = bytes_of_part(&finding->part);
    struct object object;
    struct module module;
    if (!object_near(array, &object) || object.bytes.start != array.start) {
        bool global = module_find(array.start, STACK_NONE, &module);
        object = (struct object){
            .bytes = array,
            .variable = {global ? STORAGE_GLOBAL : STORAGE_LOCAL, .name = finding->part.name,
                         .address = array.start, .size = range_length(array)},
        };
    }
    accuse(finding, &object, object_fault(&object, finding->access.address));
    just_refused = finding->access.address;
    thread_leave(false);
}

static void judge_string(uintptr_t start, const char *call)
{
    struct object object;
    for (uintptr_t at = start;; at++) {
        size_t reach = access_reach(at, PTRDIFF_MAX);
        if (reach == PTRDIFF_MAX || strnlen((const char *)at, reach) < reach)
            return;
        at += reach;
        if (confirm((struct range){start, at + 1}, at, &object))
            break;
        if (*(const char *)at == '\0')
            return;
    }
    bool begun = object_allows(&object, (struct range){start, start + 1});
    struct finding finding = {
        .evidence = begun ? EVIDENCE_STRING : EVIDENCE_ACCESS,
        .call = call,
        .access = {ACCESS_READ, start, .size = begun ? object.bytes.end - start + 1 : 1},
    };
    uintptr_t unset = begun ? uses_unset_tail(&object, start) : object.bytes.end;
    if (unset < object.bytes.end && object.block.address == 0)
        finding.access = (struct access){ACCESS_READ, unset, .size = object.bytes.end - unset};
    accuse(&finding, &object,
           unset < object.bytes.end ? KIND_UNINITIALIZED_READ : object_fault(&object, start));
}

COLD void access_refuse_string(uintptr_t start, const char *call)
{
    if (thread_enter())
        return;
    judge_string(start, call);
    thread_leave(false);
}
