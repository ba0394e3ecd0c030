#include "runtime/report/hints.h"

#include "runtime/report/handles.h"
#include "runtime/report/words.h"

static bool unset_string(struct text *text, const struct story *story)
{
    if (!hint_call_is(story, "strcat strncat") || finding_offset(story->finding) != 0 ||
        !value_points_to(&story->values[0], story->finding->block.address))
        return false;
    text_format(text,
                "%s adds to a string that is already there, and a new block holds none. Set "
                "its first byte to '\\0' first, or start with strcpy.",
                story->call);
    return true;
}

static bool use_calloc(struct text *text, const struct story *story)
{
    const struct statement *statement = &dossier.statement;
    if (!finding_is_unset_load(story->finding) || statement->accumulator == 0)
        return false;
    for (size_t i = 0; i < LINE_VARIABLES; i++)
        if (value_points_to(&story->values[i], story->finding->block.address) &&
            story->values[i].variable->name == statement->accumulator) {
            text_add(text,
                     "this line builds on a value that was never given a start. A new block "
                     "holds garbage, not zeros: set the value first, or allocate with calloc.");
            return true;
        }
    return false;
}

static bool use_memmove(struct text *text, const struct story *story)
{
    if (hint_call_is(story, "memcpy mempcpy"))
        text_add(text,
                 "use memmove, which takes the same arguments and allows the two to overlap.");
    else if (hint_call_is(story, "strcpy stpcpy strncpy"))
        text_add(text,
                 "to move a string within its own block, use memmove(to, from, strlen(from) + 1).");
    return text->length > 0;
}

static bool unclosed_file(struct text *text, const struct story *story)
{
    const struct handle *handle = handle_opened(story);
    if (handle == NULL)
        return false;
    if (story->finding->kind == KIND_LEAK)
        text_format(text, "this line opens a %s. Call %s when you have finished with it.",
                    handle->noun, handle->releaser);
    else
        text_format(text, "use %s here, not %s. It closes the %s and frees its memory too.",
                    handle->releaser, story->call, handle->noun);
    return true;
}

static bool deep_recursion(struct text *text, const struct story *story)
{
    if (story->fault == NULL || story->frames_left_out == 0 ||
        !trail_repeats(story->fault, story->fault->lead) || lead_of(story->fault)->function == 0)
        return false;
    text_format(text,
                "%s is called again and again before it can return. Check that each call "
                "gets closer to a case that returns without another call. If all these calls are "
                "needed, use a loop.",
                words_name(lead_of(story->fault)->function));
    return true;
}

const char *hint_add(struct text *text, const struct story *story)
{
#define FOR(kind) (1U << KIND_##kind)
    /* The first that fits is given, so causes come before their symptoms. */
    static const struct {
        const char *id;
        unsigned kinds;
        hinter *add;
    } hints[] = {
        {"wrong-sizeof", FOR(HEAP_OVERFLOW), hint_sizeof_number},
        {"sizeof-pointer", FOR(HEAP_OVERFLOW), hint_sizeof_pointer},
        {"wrong-sizeof", FOR(HEAP_OVERFLOW), hint_wrong_sizeof},
        {"missing-sizeof", FOR(HEAP_OVERFLOW), hint_missing_parentheses},
        {"missing-sizeof", FOR(HEAP_OVERFLOW), hint_missing_sizeof},
        {"unlimited-input", FOR(HEAP_OVERFLOW), hint_unlimited_input},
        {"missing-terminator", FOR(HEAP_OVERFLOW), hint_missing_terminator},
        {"missing-terminator", FOR(HEAP_OVERFLOW), hint_one_inside_strlen},
        {"empty-block", FOR(HEAP_OVERFLOW), hint_empty_block},
        {"string-too-long", FOR(HEAP_OVERFLOW), hint_string_too_long},
        {"size-too-large", FOR(HEAP_OVERFLOW), hint_size_too_large},
        {"size-too-large", FOR(HEAP_OVERFLOW), hint_wrong_conversion},
        {"negative-index", FOR(HEAP_UNDERFLOW) | FOR(HEAP_OVERFLOW) | FOR(WILD_ACCESS),
         hint_unsigned_wrapped},
        {"off-by-one", FOR(HEAP_OVERFLOW), hint_off_by_one},
        {"off-by-one", FOR(HEAP_OVERFLOW), hint_off_by_one_earlier},
        {"index-in-bytes", FOR(HEAP_OVERFLOW), hint_index_in_bytes},
        {"loop-too-long", FOR(HEAP_OVERFLOW), hint_loop_too_long},
        {"array-full", FOR(HEAP_OVERFLOW), hint_array_full},
        {"negative-index", FOR(HEAP_UNDERFLOW) | FOR(CORRUPTED_HEADER), hint_negative_index},
        {"stale-after-realloc", FOR(USE_AFTER_FREE) | FOR(DOUBLE_FREE), hint_stale_after_realloc},
        {"freed-too-soon", FOR(USE_AFTER_FREE), hint_freed_too_soon},
        {"uninitialized-pointer",
         FOR(UNINITIALIZED_READ) | FOR(INVALID_FREE) | FOR(NULL_DEREFERENCE) | FOR(WILD_ACCESS),
         hint_uninitialized_pointer},
        {"interior-pointer", FOR(INVALID_FREE), hint_interior_pointer},
        {"not-from-malloc", FOR(INVALID_FREE), hint_not_from_malloc},
        {"unset-string", FOR(UNINITIALIZED_READ), unset_string},
        {"use-calloc", FOR(UNINITIALIZED_READ), use_calloc},
        {"unchecked-allocation", FOR(NULL_DEREFERENCE), hint_unchecked_allocation},
        {"unopened-file", FOR(NULL_DEREFERENCE), hint_unopened_file},
        {"number-as-pointer", FOR(WILD_ACCESS) | FOR(NULL_DEREFERENCE), hint_number_as_pointer},
        {"read-only-literal", FOR(WILD_ACCESS), hint_read_only_literal},
        {"use-memmove", FOR(OVERLAPPING_COPY), use_memmove},
        {"unclosed-file", FOR(LEAK) | FOR(INVALID_FREE), unclosed_file},
        {"deep-recursion", FOR(STACK_EXHAUSTION), deep_recursion},
    };
    /* Hints about bounds reason from an offset, which a canary that was followed does not give. */
    if (story->finding->evidence == EVIDENCE_POISONED_POINTER &&
        (FOR(HEAP_OVERFLOW) | FOR(HEAP_UNDERFLOW)) >> story->finding->kind & 1)
        return NULL;
    for (size_t i = 0; i < COUNT_OF(hints); i++)
        if (hints[i].kinds >> story->finding->kind & 1 && hints[i].add(text, story))
            return hints[i].id;
    return NULL;
}
