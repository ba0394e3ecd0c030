#include "runtime/report/story.h"

#include "base/pages.h"
#include "runtime/report/hints.h"
#include "runtime/report/indexing.h"
#include "runtime/report/message.h"
#include "runtime/report/seen.h"
#include "runtime/report/suppressions.h"
#include "runtime/report/words.h"

#include <string.h>

/* The offset in the block that the finding is about, or -1. A pointer that was never set must have
 * come from a word that is still unset, which tells its place if there is only one. */
static int64_t byte_of_interest(const struct finding *finding)
{
    enum { LARGEST_SEARCHED = 1024 };
    const struct block_facts *block = &finding->block;
    if (finding_has_offset(finding))
        return finding_offset(finding);
    if (finding->evidence != EVIDENCE_POISONED_POINTER || block->size > LARGEST_SEARCHED)
        return -1;
    int64_t found = -1;
    for (size_t at = 0; at + sizeof(void *) <= block->size; at += sizeof(void *)) {
        if (!values_are_unset(block, block->address + at, sizeof(void *)))
            continue;
        if (found >= 0)
            return -1;
        found = (int64_t)at;
    }
    return found;
}

void story_begin(struct story *story, const struct finding *finding, const ucontext_t *origin,
                 uintptr_t from)
{
    *story = (struct story){.finding = finding};
    /* Damage that exit found has no line of the program's to show. */
    bool at_exit = finding_is_later(finding) && finding->call == NULL && finding->context == NULL;
    if (origin != NULL && !at_exit) {
        enum role role = finding->kind == KIND_STACK_EXHAUSTION ? ROLE_RECURSION : ROLE_FAULT;
        story->fault =
            symbols_add_running(finding->context ? finding->context : origin,
                                finding->context ? 0 : from, role, &story->frames_left_out);
        if (story->fault->count == 0)
            story->fault = NULL;
        symbols_add_datum(finding->access.address);
    }
    story->alloc =
        symbols_add_stored(finding->block.alloc_stack, ROLE_ALLOCATION, byte_of_interest(finding));
    story->release = symbols_add_stored(finding->block.free_stack, ROLE_PLAIN, 0);
    story->holder = symbols_add_stored(finding->leak.holder_stack, ROLE_PLAIN, 0);
    if (finding->kind == KIND_NULL_DEREFERENCE) {
        story->failed = report_last_failure();
        story->failure = symbols_add_stored(story->failed.stack, ROLE_ALLOCATION, -1);
    }
}

static bool trail_is_suppressed(const struct trail *trail, enum kind kind)
{
    for (size_t i = 0; trail != NULL && i < trail->count; i++) {
        const struct place *place = &trail->places[i];
        if (place->owner != OWNER_HEAPGUARD &&
            (suppressions_match(kind, string_of(place->function)) ||
             suppressions_match(kind, string_of(place->file)) ||
             suppressions_match(kind, string_of(place->module))))
            return true;
    }
    return false;
}

bool story_is_suppressed(const struct story *story)
{
    enum kind kind = story->finding->kind;
    return trail_is_suppressed(story->fault, kind) || trail_is_suppressed(story->alloc, kind) ||
           trail_is_suppressed(story->release, kind);
}

static uint64_t key_with_line(uint64_t key, const struct trail *trail)
{
    if (trail == NULL)
        return key;
    const struct place *place = lead_of(trail);
    for (const char *each = string_of(place->line ? place->file : place->module); *each; each++)
        key = seen_key(key, (unsigned char)*each);
    return seen_key(key, place->line ? place->line : place->offset);
}

uint64_t story_key(const struct story *story)
{
    uint64_t key =
        key_with_line(seen_key(story->finding->warning, story->finding->kind), story->fault);
    return finding_is_unset_load(story->finding) ? key : key_with_line(key, story->alloc);
}

/* The function that the user's code called, if the fault lies inside it: "" if it has no name,
 * NULL if there is none. Our wrappers bear the names of the functions that they wrap. */
static const char *called_function(const struct story *story)
{
    const struct trail *fault = story->fault;
    if (fault == NULL || story->finding->context == NULL)
        return story->finding->call;
    const struct place *called = NULL;
    for (size_t i = 0; i < fault->lead && fault->places[i].owner != OWNER_USER; i++)
        called = &fault->places[i];
    if (story->finding->call != NULL || called == NULL || called->module == 0)
        return story->finding->call;
    const char *name = string_of(trail_callee(fault));
    /* Rebuilt code's checks are no calls to its author. */
    if (strncmp(name, "__asan_", strlen("__asan_")) == 0)
        return NULL;
    /* A wrapper that ended in a jump has left only the frame of a helper, as "check_string". */
    bool is_helper = called->owner == OWNER_HEAPGUARD && called->function == trail_callee(fault);
    return is_helper && strchr(name, '_') != NULL ? "" : name;
}

/* Compilers swap one function for another, as puts for printf, and libraries have inner names. */
static const char *as_written(const char *name)
{
    const string_id *callees = dossier.statement.callees;
    const char *printer = NULL;
    for (size_t i = 0; i < LINE_CALLEES && callees[i] != 0; i++) {
        const char *callee = string_of(callees[i]);
        if (strcmp(callee, name) == 0)
            return name;
        if (strstr(callee, "printf") != NULL)
            printer = callee;
    }
    if (printer != NULL && (strstr(name, "puts") != NULL || strcmp(name, "fwrite") == 0))
        return printer;
    bool is_mangled = strncmp(name, "_Z", strlen("_Z")) == 0;
    if (callees[0] != 0 && callees[1] == 0 && !is_mangled)
        return string_of(callees[0]);
    return name[0] != '\0' && !is_mangled ? name : "a library function";
}

/* C++ releases through free. */
static const char *as_released(const struct story *story, const char *name)
{
    const char *callee = story->fault != NULL ? string_of(trail_callee(story->fault)) : "";
    if (strncmp(callee, "_Zdl", strlen("_Zdl")) == 0)
        return "delete";
    return strncmp(callee, "_Zda", strlen("_Zda")) == 0 ? "delete[]" : name;
}

bool story_string_was_overrun(const struct story *story)
{
    const struct finding *finding = story->finding;
    signed char outside = -1;
    /* No byte of a canary is ASCII. */
    return finding->evidence == EVIDENCE_STRING && finding->kind == KIND_HEAP_OVERFLOW &&
           pages_copy_safely(&outside, finding->block.address + finding->block.size, 1) &&
           outside >= 0;
}

bool story_start_was_overrun(const struct story *story)
{
    const struct finding *finding = story->finding;
    uintptr_t before = finding->block.address - 1;
    return finding->kind == KIND_HEAP_UNDERFLOW && !finding_is_later(finding) &&
           finding->access.type == ACCESS_READ && !finding->block.in_arena &&
           pages_readable(before) &&
           !canary_intact(before, 1, canary_front_key(secret_key(finding->block.address)));
}

bool story_fence_came_late(const struct story *story)
{
    enum { SURELY_CANARY = 16 }; /* a block's room ends at a multiple of this */
    const struct finding *finding = story->finding;
    uintptr_t end = finding->block.address + finding->block.size;
    return finding->evidence == EVIDENCE_FAULT && finding->kind == KIND_HEAP_OVERFLOW &&
           !finding->block.in_arena && end % SURELY_CANARY != 0 && pages_readable(end) &&
           !canary_intact(end, align_up(end, SURELY_CANARY) - end,
                          secret_key(finding->block.address));
}

static void name_call(struct story *story)
{
    const char *name = called_function(story);
    enum evidence evidence = story->finding->evidence;
    struct text call = TEXT_OVER(story->call);
    if (name != NULL && (evidence == EVIDENCE_RELEASE || evidence == EVIDENCE_DAMAGE))
        words_add_name(&call, story->finding->call != NULL ? as_released(story, name) : "");
    else if (name != NULL)
        words_add_name(&call, as_written(name));
}

/* The pointer that the statement uses says more than the one that the allocation was stored in. */
static struct element find_element(const struct story *story)
{
    for (size_t i = 0; i < LINE_VARIABLES && !finding_is_later(story->finding); i++) {
        const struct value *value = &story->values[i];
        if (value_points_to(value, story->finding->block.address) &&
            value->variable->element.class != ELEMENT_UNKNOWN)
            return value->variable->element;
    }
    return story->alloc != NULL ? story->alloc->allocation.element : (struct element){0};
}

/* One instruction may do several passes of a loop, and the counter is then that of any of them. */
static void doubt_optimised_indexes(struct story *story)
{
    int64_t index = 0;
    if (!dossier.statement.is_optimised || !finding_has_offset(story->finding) ||
        (story->subscript != NULL && indexing_read(&story->subscript->index, &index)))
        return;
    for (size_t i = 0; i < dossier.statement.variable_count; i++)
        if (story->values[i].variable->in_subscript)
            story->values[i].state = VALUE_UNCERTAIN;
}

void story_interpret(struct story *story)
{
    name_call(story);
    for (size_t i = 0; i < dossier.statement.variable_count; i++)
        story->values[i] = value_read(&dossier.statement.variables[i]);
    story->element = find_element(story);
    story->subscript = indexing_find(story);
    doubt_optimised_indexes(story);
    struct text message = TEXT_OVER(story->message);
    message_add(&message, story);
    struct text hint = TEXT_OVER(story->hint);
    story->hint_id = hint_add(&hint, story);
}
