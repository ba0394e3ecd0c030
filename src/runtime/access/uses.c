#include "runtime/access/uses.h"

#include "base/options.h"
#include "base/thread.h"
#include "guards/poison.h"
#include "runtime/access/unset.h"
#include "runtime/heap/span.h"
#include "runtime/report/report.h"
#include "runtime/shadow/bits.h"
#include "runtime/variables/allocas.h"
#include "runtime/variables/locals.h"

/* What this thread last used with no value, in case it goes on to crash on it. */
static THREAD_LOCAL struct variable_facts latest_local;
static THREAD_LOCAL struct {
    struct access access;
    uint32_t number;
} latest_in_block;

static void report(struct finding *finding, bool followed)
{
    finding->kind = KIND_UNINITIALIZED_READ;
    finding->warning = options.uninit == UNINIT_WARN && !followed;
    if (finding->variable.storage == STORAGE_LOCAL)
        latest_local = finding->variable;
    if (options.uninit != UNINIT_OFF)
        report_finding(finding);
}

/* Memory that is no object's has only the marks of a copy, or stale ones. */
static void report_bytes(struct finding *finding, bool followed)
{
    struct object object;
    uintptr_t start = finding->access.address;
    if (!object_near((struct range){start, start + 1}, &object))
        return;
    finding->block = object.block;
    finding->variable = object.variable;
    if (object.block.address != 0) {
        latest_in_block.access = finding->access;
        latest_in_block.number = object.block.number;
    }
    report(finding, followed);
    if (shadow_active())
        bits_set_range((struct range){start, start + finding->access.size});
}

uint64_t uses_load(uintptr_t address, size_t first, size_t count, unsigned how)
{
    size_t followed_bits = min_size(count, WORD_BITS);
    if (thread_enter())
        return 0;
    uint64_t unset = unset_bits(address, first, followed_bits, how & REBUILT_BOOL);
    thread_leave(false);
    bool is_whole = unset == UINT64_MAX >> (WORD_BITS - followed_bits);
    return is_whole || (count == followed_bits && !(how & REBUILT_WHOLLY)) ? unset : 0;
}

void uses_judge_load(uintptr_t address, size_t size, unsigned how)
{
    if (uses_load(address, 0, size * CHAR_BIT, how) == 0)
        return;
    thread_enter();
    report_bytes(
        &(struct finding){.evidence = EVIDENCE_USE, .access = {.type = ACCESS_READ, address, size}},
        how & REBUILT_FOLLOWED);
    thread_leave(false);
}

/* A variable that is read on several lines is one mistake, and so is a missing `return`. */
static bool was_reported(uintptr_t key)
{
    enum { REMEMBERED = 251 };
    static _Atomic uintptr_t reported[REMEMBERED];
    return atomic_exchange(&reported[key % REMEMBERED], key) == key;
}

void uses_report_value(uintptr_t origin, unsigned how, const struct rebuilt_local *holder)
{
    bool is_loaded = (intptr_t)origin < 0;
    bool is_result = !is_loaded && origin % 2 != 0;
    bool followed = how & REBUILT_FOLLOWED;
    if (how & (is_loaded   ? REBUILT_SPARE_MEMORY
               : is_result ? REBUILT_SPARE_RESULT
                           : 0) ||
        (was_reported(origin + (is_loaded ? (uintptr_t)holder : 0)) && !followed) || thread_enter())
        return;
    struct finding finding = {
        .kind = KIND_UNINITIALIZED_READ,
        .evidence = EVIDENCE_USE,
        .access = {.type = ACCESS_READ, .size = how >> REBUILT_SIZE_SHIFT},
    };
    if (holder != NULL)
        finding.unset.holder = variable_of_local(holder).name;
    if (is_loaded) {
        finding.access.address = ~origin;
        finding.unset.cause = UNSET_LOADED_EARLIER;
        report_bytes(&finding, followed);
    } else {
        finding.variable = variable_of_local((const struct rebuilt_local *)(origin - is_result));
        finding.variable.extent = is_result ? EXTENT_RESULT : EXTENT_FIXED;
        report(&finding, followed);
    }
    thread_leave(false);
}

bool unset_explain_pointer(struct finding *finding)
{
    uint32_t number = 0;
    uint64_t top = finding->access.address >> 16;
    if (top != POISON_OF_GCC >> 16 && top != POISON_OF_CLANG >> 16 &&
        (poison_recognize(finding->access.address, &number) != POISON_FRESH ||
         number != LOCAL_FILL_NUMBER))
        return false;
    finding->kind = KIND_UNINITIALIZED_READ;
    finding->evidence = EVIDENCE_POISONED_POINTER;
    finding->variable = latest_local;
    return true;
}

bool uses_explain_number(uint64_t number)
{
    bool is_of_local =
        latest_local.storage != STORAGE_NONE && poison_is_near(number, LOCAL_FILL_NUMBER);
    bool is_of_block =
        latest_in_block.access.size != 0 && poison_is_near(number, latest_in_block.number);
    if (!report_has_met_unset() || !(is_of_local || is_of_block) || thread_enter())
        return false;
    struct finding finding = {.evidence = EVIDENCE_USE};
    if (is_of_local) {
        finding.access = (struct access){.type = ACCESS_READ, .size = latest_local.size};
        finding.variable = latest_local;
        finding.unset.cause = UNSET_INDEX;
        report(&finding, true);
    } else {
        finding.access = latest_in_block.access;
        report_bytes(&finding, true);
    }
    thread_leave(false);
    return true;
}

uintptr_t uses_unset_tail(const struct object *object, uintptr_t start)
{
    struct range rest = {start, object->bytes.end};
    if (shadow_active())
        return unset_first(rest);
    return start + pattern_last_change(start, range_length(rest), object_fill_at(rest.end - 1));
}

size_t access_first_unset(uintptr_t address, size_t size)
{
    struct range bytes = {address, address + size};
    if (!shadow_active() || LIKELY(marks_first_doubt(bytes) == bytes.end) || thread_enter())
        return size;
    uintptr_t first = unset_first(bytes);
    thread_leave(false);
    return first - address;
}

size_t access_unset_length(uintptr_t address, size_t most)
{
    bool was_busy = thread_enter();
    uintptr_t end = unset_end((struct range){address, address + most});
    thread_leave(was_busy);
    return max_size(end - address, 1);
}

static COLD void report_call(uintptr_t address, size_t size, const char *call,
                             enum evidence evidence)
{
    if (thread_enter())
        return;
    report_bytes(&(struct finding){.evidence = evidence,
                                   .call = call,
                                   .access = {.type = ACCESS_READ, address, size}},
                 false);
    thread_leave(false);
}

COLD void access_report_unset(uintptr_t address, size_t size, const char *call)
{
    report_call(address, size, call, EVIDENCE_ACCESS);
}

static bool holds_fill(uintptr_t start)
{
    /* Every byte of a fill has its top bit set, which few strings do. */
    if (LIKELY((~load_word(start) & 0x80 * EACH_BYTE) != 0) || thread_enter())
        return false;
    bool fresh = pattern_holds(start, SHADOW_WORD, object_fill_at(start));
    thread_leave(false);
    return fresh;
}

void access_check_string(uintptr_t start, const char *call)
{
    if (holds_fill(start))
        access_report_unset(start, SHADOW_WORD, call);
}

bool access_check_value(uintptr_t address, size_t size, const char *call)
{
    bool unset = shadow_active()
                     ? access_first_unset(address, size) < min_size(size, SHADOW_WORD)
                     : size >= SHADOW_WORD && span_at(address) != NULL && holds_fill(address);
    if (unset)
        report_call(address, size, call, EVIDENCE_USE);
    return !unset;
}
