/* The functions that the table of hints is made of. */
#pragma once

#include "explainer/evidence/diagnosis.h"
#include "explainer/wording/words.h"

#include <string.h>

/* Adds its sentences with sentence_add and returns true, or adds nothing. */
typedef bool hinter(FILE *out, const struct diagnosis *diagnosis);

/* For an access outside a block: in size_hints.c and string_hints.c, those that blame its size, in
 * index_hints.c, those that blame an index, and in input_hints.c, those that blame a call. */
hinter hint_sizeof_number, hint_sizeof_pointer, hint_wrong_sizeof, hint_missing_sizeof,
    hint_missing_parentheses, hint_missing_terminator, hint_one_inside_strlen, hint_empty_block,
    hint_string_too_long, hint_accented_letters;
hinter hint_off_by_one, hint_off_by_one_earlier, hint_row_past_the_last, hint_index_in_bytes,
    hint_bound_in_bytes, hint_loop_too_long, hint_array_full, hint_negative_index,
    hint_unsigned_wrapped, hint_negative_character;
hinter hint_size_too_large, hint_unlimited_input, hint_wrong_conversion, hint_unlimited_extraction,
    hint_one_character;

/* In failed_input_hints.c, and in format_hints.c. */
hinter hint_past_end_of_input, hint_stored_nothing, hint_too_few_arguments, hint_other_conversion;

/* In loop_hints.c. */
hinter hint_endless_loop, hint_tested_too_late, hint_runaway_index, hint_search_without_end,
    hint_zero_divisor;

/* In origin_hints.c. */
hinter hint_failed_mapping, hint_null_result, hint_end_of_list, hint_assigned_in_copy,
    hint_received_pointer, hint_comparator_of_pointers, hint_no_pointers_there,
    hint_temporary_ended;

/* In freed_hints.c. */
hinter hint_stale_after_realloc, hint_freed_too_soon, hint_dangling_link;

/* In pointer_hints.c. */
hinter hint_interior_pointer, hint_not_from_malloc, hint_uninitialized_pointer, hint_never_assigned,
    hint_unchecked_allocation, hint_number_as_pointer, hint_read_only_literal, hint_unopened_file,
    hint_unchecked_result;

/* In variable_hints.c. */
hinter hint_returned_local, hint_declare_further_out, hint_huge_local, hint_huge_variable_length,
    hint_empty_array, hint_matching_release;

/* In call_hints.c. */
hinter hint_unset_number_scanned, hint_number_scanned, hint_number_printed, hint_wrong_format,
    hint_missing_argument, hint_missing_include, hint_character_as_string, hint_missing_init,
    hint_missing_null;

/* In assignment_hints.c. */
hinter hint_unchecked_input, hint_narrow_conversion, hint_needs_first_value, hint_set_later,
    hint_missing_case, hint_never_set;

/* In unset_hints.c. */
hinter hint_unset_string, hint_past_terminator, hint_unfinished_string, hint_use_calloc,
    hint_needs_clearing, hint_past_filled, hint_skipped_element, hint_unset_local_pointer,
    hint_unset_local, hint_missing_return;

/* In container_hints.c. */
hinter hint_loop_to_size, hint_past_size, hint_vector_moved, hint_element_erased, hint_owner_ended;

/* In arithmetic_hints.c. */
hinter hint_compared_by_subtracting, hint_factorial, hint_sum_halved, hint_widened_too_late,
    hint_at_the_limit, hint_one_digit_more, hint_type_too_small, hint_test_before_converting,
    hint_shift_count, hint_test_the_length;

/* In misuse_hints.c. */
hinter hint_container_loop, hint_container_negative, hint_container_index, hint_container_empty;

/* In class_hints.c. */
hinter hint_missing_brackets, hint_never_constructed, hint_missing_virtual, hint_shallow_copy;

/* In leak_hints.c. */
hinter hint_given_to_thread, hint_pointers_in_container, hint_changed_a_copy,
    hint_pointer_overwritten, hint_left_without_free, hint_result_not_kept, hint_holder_freed_first;
/* In other_hints.c. */
hinter hint_ran_into_source, hint_use_memmove, hint_unclosed_file, hint_deep_recursion;

/* Adds a sentence on the loop around the line at fault, if there is one. */
bool hint_add_filling_loop(FILE *out, const struct diagnosis *diagnosis);

/* All zero where the allocating line could not be read. */
struct allocation_text hint_allocation(const struct diagnosis *diagnosis);

/* Whether all that lies past the block's end is the terminator of a string, wide or not. */
bool hint_only_terminator_is_outside(const struct diagnosis *diagnosis);

/* Whether the function at fault is one of `names`, which have spaces between. */
INLINE bool hint_call_is(const struct diagnosis *diagnosis, const char *names)
{
    return name_is_in(diagnosis->call, names);
}

INLINE bool hint_line_has(const struct diagnosis *diagnosis, const char *text)
{
    return strstr(stack_line(diagnosis->fault), text) != NULL;
}
