#include "explainer/hints/hints.h"

#include "explainer/hints/hinters.h"
#include "explainer/hints/thread_hints.h"

#define FOR(kind) ((uint64_t)1 << KIND_##kind)
#define OVERFLOWS                                                                                  \
    (FOR(HEAP_OVERFLOW) | FOR(LOCAL_OVERFLOW) | FOR(GLOBAL_OVERFLOW) | FOR(INNER_OVERFLOW))
#define BEFORE_START (FOR(HEAP_UNDERFLOW) | FOR(LOCAL_UNDERFLOW) | FOR(GLOBAL_UNDERFLOW))
#define PAST_SIZE (OVERFLOWS | FOR(NULL_DEREFERENCE) | FOR(UNINITIALIZED_READ))
#define CRASHES (FOR(NULL_DEREFERENCE) | FOR(WILD_ACCESS))
#define BAD_POINTERS                                                                               \
    (CRASHES | OVERFLOWS | BEFORE_START | FOR(USE_AFTER_FREE) | FOR(DOUBLE_FREE) |                 \
     FOR(INVALID_FREE) | FOR(UNINITIALIZED_READ))
#define FROM_ARITHMETIC                                                                            \
    (FOR(INTEGER_OVERFLOW) | FOR(BAD_SHIFT) | OVERFLOWS | BEFORE_START | FOR(WILD_ACCESS) |        \
     FOR(DIVISION_BY_ZERO))

/* The first that fits is given, so causes come before their symptoms. */
static const struct {
    const char *id;
    uint64_t kinds;
    hinter *add;
} hints[] = {
    {"assigned-in-copy",
     FOR(NULL_DEREFERENCE) | FOR(USE_AFTER_FREE) | FOR(DOUBLE_FREE) | FOR(UNINITIALIZED_READ),
     hint_assigned_in_copy},
    {"endless-loop",
     OVERFLOWS | BEFORE_START | FOR(UNINITIALIZED_READ) | FOR(HANG) | FOR(INTEGER_OVERFLOW),
     hint_endless_loop},
    {"unchecked-input", OVERFLOWS | FOR(HANG) | FOR(INTEGER_OVERFLOW), hint_past_end_of_input},
    {"unchecked-input", FOR(UNINITIALIZED_READ), hint_stored_nothing},
    {"missing-argument", FOR(FORMAT_MISMATCH), hint_too_few_arguments},
    {"wrong-format", FOR(FORMAT_MISMATCH), hint_other_conversion},
    {"failed-mapping", CRASHES, hint_failed_mapping},
    {"received-pointer", FOR(WILD_ACCESS) | FOR(USE_AFTER_FREE) | FOR(INVALID_FREE),
     hint_received_pointer},
    {"wrong-indirection", CRASHES, hint_no_pointers_there},
    {"wrong-indirection", OVERFLOWS, hint_comparator_of_pointers},
    {"accented-letters", OVERFLOWS, hint_accented_letters},
    {"accented-letters", BEFORE_START | FOR(INNER_OVERFLOW), hint_negative_character},
    {"temporary-ended", FOR(USE_AFTER_SCOPE), hint_temporary_ended},
    {"uninitialized-pointer", BAD_POINTERS, hint_never_assigned},
    {"compared-by-subtracting", FROM_ARITHMETIC, hint_compared_by_subtracting},
    {"factorial", FROM_ARITHMETIC, hint_factorial},
    {"sum-halved", FROM_ARITHMETIC, hint_sum_halved},
    {"widened-too-late", FOR(INTEGER_OVERFLOW) | FOR(BAD_SHIFT), hint_widened_too_late},
    {"at-the-limit", FROM_ARITHMETIC, hint_at_the_limit},
    {"type-too-small", FROM_ARITHMETIC, hint_one_digit_more},
    {"type-too-small", FROM_ARITHMETIC, hint_type_too_small},
    {"unchecked-conversion", FROM_ARITHMETIC, hint_test_before_converting},
    {"shift-count", FROM_ARITHMETIC, hint_shift_count},
    {"empty-block", FOR(BAD_ARRAY_LENGTH), hint_test_the_length},
    {"off-by-one", FOR(CONTAINER_MISUSE), hint_container_loop},
    {"negative-index", FOR(CONTAINER_MISUSE), hint_container_negative},
    {"past-size", FOR(CONTAINER_MISUSE), hint_container_index},
    {"empty-container", FOR(CONTAINER_MISUSE), hint_container_empty},
    {"missing-argument", FOR(GLOBAL_OVERFLOW), hint_missing_argument},
    {"off-by-one", PAST_SIZE, hint_loop_to_size},
    {"past-size", PAST_SIZE, hint_past_size},
    {"missing-null", FOR(UNINITIALIZED_READ) | OVERFLOWS, hint_missing_null},
    {"missing-brackets", FOR(HEAP_OVERFLOW), hint_missing_brackets},
    {"wrong-sizeof", FOR(HEAP_OVERFLOW), hint_sizeof_number},
    {"sizeof-pointer", FOR(HEAP_OVERFLOW), hint_sizeof_pointer},
    {"wrong-sizeof", FOR(HEAP_OVERFLOW), hint_wrong_sizeof},
    {"missing-sizeof", FOR(HEAP_OVERFLOW), hint_missing_parentheses},
    {"missing-sizeof", FOR(HEAP_OVERFLOW), hint_missing_sizeof},
    {"char-as-string", OVERFLOWS, hint_one_character},
    {"unlimited-input", OVERFLOWS, hint_unlimited_input},
    {"unlimited-input", OVERFLOWS, hint_unlimited_extraction},
    {"missing-terminator", OVERFLOWS, hint_missing_terminator},
    {"missing-terminator", FOR(HEAP_OVERFLOW), hint_one_inside_strlen},
    {"empty-block", FOR(HEAP_OVERFLOW), hint_empty_block},
    {"empty-block", OVERFLOWS, hint_empty_array},
    {"string-too-long", OVERFLOWS, hint_string_too_long},
    {"size-too-large", OVERFLOWS, hint_size_too_large},
    {"size-too-large", OVERFLOWS, hint_wrong_conversion},
    {"negative-index", BEFORE_START | OVERFLOWS | FOR(WILD_ACCESS), hint_unsigned_wrapped},
    {"index-in-bytes", OVERFLOWS, hint_bound_in_bytes},
    {"tested-too-late", OVERFLOWS | BEFORE_START, hint_tested_too_late},
    {"loop-too-long", OVERFLOWS, hint_runaway_index},
    {"negative-index", BEFORE_START, hint_runaway_index},
    {"past-terminator", OVERFLOWS, hint_search_without_end},
    {"off-by-one", OVERFLOWS, hint_off_by_one},
    {"off-by-one", FOR(HEAP_OVERFLOW), hint_off_by_one_earlier},
    {"off-by-one", FOR(LOCAL_OVERFLOW), hint_row_past_the_last},
    {"index-in-bytes", OVERFLOWS, hint_index_in_bytes},
    {"loop-too-long", OVERFLOWS, hint_loop_too_long},
    {"array-full", OVERFLOWS, hint_array_full},
    {"negative-index", BEFORE_START | FOR(INNER_OVERFLOW) | FOR(CORRUPTED_HEADER),
     hint_negative_index},
    {"stale-after-realloc", FOR(USE_AFTER_FREE) | FOR(DOUBLE_FREE), hint_stale_after_realloc},
    {"stale-after-realloc", FOR(USE_AFTER_FREE), hint_vector_moved},
    {"freed-too-soon", FOR(USE_AFTER_FREE), hint_freed_too_soon},
    {"freed-too-soon", FOR(USE_AFTER_FREE), hint_element_erased},
    {"freed-too-soon", FOR(USE_AFTER_FREE), hint_owner_ended},
    {"shallow-copy", FOR(USE_AFTER_FREE) | FOR(DOUBLE_FREE), hint_shallow_copy},
    {"dangling-link", FOR(USE_AFTER_FREE), hint_dangling_link},
    {"shared-argument", FOR(USE_AFTER_RETURN) | FOR(USE_AFTER_SCOPE), hint_thread_outlives_local},
    {"returned-local", FOR(USE_AFTER_RETURN), hint_returned_local},
    {"declared-too-deep", FOR(USE_AFTER_SCOPE), hint_declare_further_out},
    {"missing-virtual", FOR(MISMATCHED_FREE), hint_missing_virtual},
    {"wrong-release", FOR(MISMATCHED_FREE), hint_matching_release},
    {"number-as-pointer", FOR(UNINITIALIZED_READ), hint_unset_number_scanned},
    {"number-as-pointer", CRASHES, hint_number_scanned},
    {"missing-argument", CRASHES, hint_missing_argument},
    {"missing-include", FOR(WILD_ACCESS), hint_missing_include},
    {"missing-return", FOR(UNINITIALIZED_READ), hint_missing_return},
    {"missing-init", FOR(UNINITIALIZED_READ), hint_missing_init},
    {"missing-init", FOR(UNINITIALIZED_READ), hint_never_constructed},
    {"interior-pointer", FOR(INVALID_FREE), hint_interior_pointer},
    {"not-from-malloc", FOR(INVALID_FREE), hint_not_from_malloc},
    {"unchecked-input", FOR(UNINITIALIZED_READ), hint_unchecked_input},
    {"wrong-format", FOR(UNINITIALIZED_READ), hint_narrow_conversion},
    {"unset-string", FOR(UNINITIALIZED_READ), hint_unset_string},
    {"use-calloc", FOR(UNINITIALIZED_READ), hint_use_calloc},
    {"unset-variable", FOR(UNINITIALIZED_READ), hint_needs_clearing},
    {"unset-variable", FOR(UNINITIALIZED_READ), hint_needs_first_value},
    {"set-later", FOR(UNINITIALIZED_READ), hint_set_later},
    {"missing-case", FOR(UNINITIALIZED_READ), hint_missing_case},
    {"unset-variable", FOR(UNINITIALIZED_READ), hint_never_set},
    {"past-terminator", FOR(UNINITIALIZED_READ), hint_past_terminator},
    {"missing-terminator", FOR(UNINITIALIZED_READ), hint_unfinished_string},
    {"past-filled", FOR(UNINITIALIZED_READ), hint_past_filled},
    {"skipped-element", FOR(UNINITIALIZED_READ), hint_skipped_element},
    {"uninitialized-pointer", FOR(UNINITIALIZED_READ), hint_unset_local_pointer},
    {"uninitialized-pointer", FOR(UNINITIALIZED_READ), hint_uninitialized_pointer},
    {"unset-variable", FOR(UNINITIALIZED_READ), hint_unset_local},
    {"unchecked-allocation", FOR(NULL_DEREFERENCE), hint_unchecked_allocation},
    {"unopened-file", FOR(NULL_DEREFERENCE), hint_unopened_file},
    {"number-as-pointer", CRASHES, hint_number_printed},
    {"char-as-string", FOR(WILD_ACCESS), hint_character_as_string},
    {"number-as-pointer", CRASHES, hint_number_as_pointer},
    {"wrong-format", CRASHES, hint_wrong_format},
    {"unchecked-result", FOR(NULL_DEREFERENCE), hint_unchecked_result},
    {"unchecked-result", FOR(NULL_DEREFERENCE), hint_null_result},
    {"end-of-list", FOR(NULL_DEREFERENCE), hint_end_of_list},
    {"read-only-literal", FOR(WILD_ACCESS), hint_read_only_literal},
    {"string-too-long", FOR(OVERLAPPING_COPY), hint_ran_into_source},
    {"use-memmove", FOR(OVERLAPPING_COPY), hint_use_memmove},
    {"zero-divisor", FOR(DIVISION_BY_ZERO), hint_zero_divisor},
    {"unclosed-file", FOR(LEAK) | FOR(INVALID_FREE), hint_unclosed_file},
    {"lost-by-thread", FOR(LEAK), hint_given_to_thread},
    {"lost-in-container", FOR(LEAK), hint_pointers_in_container},
    {"lost-in-copy", FOR(LEAK), hint_changed_a_copy},
    {"pointer-overwritten", FOR(LEAK), hint_pointer_overwritten},
    {"missing-free", FOR(LEAK), hint_left_without_free},
    {"result-not-kept", FOR(LEAK), hint_result_not_kept},
    {"holder-freed", FOR(LEAK), hint_holder_freed_first},
    {"huge-local", FOR(STACK_EXHAUSTION), hint_huge_local},
    {"deep-recursion", FOR(STACK_EXHAUSTION), hint_deep_recursion},
    {"huge-local", FOR(STACK_EXHAUSTION), hint_huge_variable_length},
    {"hidden-state", FOR(DATA_RACE), hint_hidden_state},
    {"shared-argument", FOR(DATA_RACE), hint_shared_argument},
    {"volatile-is-no-lock", FOR(DATA_RACE), hint_volatile_is_no_lock},
    {"join-first", FOR(DATA_RACE), hint_join_first},
    {"write-under-read-lock", FOR(DATA_RACE), hint_write_under_read_lock},
    {"copied-mutex", FOR(DATA_RACE), hint_mutex_of_its_own},
    {"different-locks", FOR(DATA_RACE), hint_different_locks},
    {"no-lock", FOR(DATA_RACE), hint_no_lock},
    {"one-lock-order", FOR(DEADLOCK) | FOR(LOCK_ORDER), hint_one_lock_order},
    {"locked-twice", FOR(DEADLOCK), hint_locked_twice},
    {"missing-unlock", FOR(DEADLOCK), hint_missing_unlock},
    {"join-under-lock", FOR(DEADLOCK), hint_join_under_lock},
    {"never-woken", FOR(DEADLOCK), hint_never_woken},
    {"rule-of-locks", FOR(LOCK_MISUSE), hint_rule_of_locks},
};

void hint_choose(struct diagnosis *diagnosis)
{
    /* Hints about bounds reason from an offset, which a canary that was followed does not give. */
    if (diagnosis->finding->evidence == EVIDENCE_POISONED_POINTER &&
        (FOR(HEAP_OVERFLOW) | FOR(HEAP_UNDERFLOW)) >> diagnosis->finding->kind & 1)
        return;
    struct draft text;
    FILE *out = draft_open(&text);
    for (size_t i = 0; i < COUNT_OF(hints) && diagnosis->hint_id == NULL; i++)
        if (hints[i].kinds >> diagnosis->finding->kind & 1 && hints[i].add(out, diagnosis))
            diagnosis->hint_id = hints[i].id;
    diagnosis->hint = string_keep(draft_close(&text));
}
