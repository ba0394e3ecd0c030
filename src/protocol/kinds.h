/* The kinds of finding. */
#pragma once

#include "base/compiler.h"
#include "base/translate.h"

/* A row gives a kind's constant, its name in JSON and suppression files, its title in a report,
 * and the function in explainer/kinds that describes it. */
#define EACH_KIND(ROW)                                                                             \
    ROW(HEAP_OVERFLOW, "heap-overflow", N_("heap overflow"), describe_heap_overflow)               \
    ROW(HEAP_UNDERFLOW, "heap-underflow", N_("heap underflow"), describe_heap_underflow)           \
    ROW(USE_AFTER_FREE, "use-after-free", N_("use after free"), describe_use_after_free)           \
    ROW(DOUBLE_FREE, "double-free", N_("double free"), describe_double_free)                       \
    ROW(INVALID_FREE, "invalid-free", N_("invalid free"), describe_invalid_free)                   \
    ROW(CORRUPTED_HEADER, "corrupted-header", N_("corrupted header"), describe_header)             \
    ROW(CORRUPTED_FREE_LIST, "corrupted-free-list", N_("corrupted free list"), describe_free_list) \
    ROW(OVERLAPPING_COPY, "overlapping-copy", N_("overlapping copy"), describe_overlap)            \
    ROW(UNINITIALIZED_READ, "uninitialized-read", N_("uninitialized read"), describe_unset)        \
    ROW(LEAK, "leak", N_("memory leak"), describe_leak)                                            \
    ROW(NULL_DEREFERENCE, "null-dereference", N_("null dereference"), describe_null)               \
    ROW(WILD_ACCESS, "wild-access", N_("wild access"), describe_wild)                              \
    ROW(STACK_EXHAUSTION, "stack-exhaustion", N_("stack exhaustion"), describe_exhaustion)         \
    ROW(LOCAL_OVERFLOW, "local-overflow", N_("array overflow"), describe_outside_variable)         \
    ROW(LOCAL_UNDERFLOW, "local-underflow", N_("array underflow"), describe_outside_variable)      \
    ROW(GLOBAL_OVERFLOW, "global-overflow", N_("global overflow"), describe_outside_variable)      \
    ROW(GLOBAL_UNDERFLOW, "global-underflow", N_("global underflow"), describe_outside_variable)   \
    ROW(INNER_OVERFLOW, "inner-overflow", N_("inner overflow"), describe_outside_variable)         \
    ROW(USE_AFTER_RETURN, "use-after-return", N_("use after return"), describe_use_after_return)   \
    ROW(USE_AFTER_SCOPE, "use-after-scope", N_("use after scope"), describe_use_after_scope)       \
    ROW(MISMATCHED_FREE, "mismatched-free", N_("mismatched free"), describe_mismatched_free)       \
    ROW(DIVISION_BY_ZERO, "division-by-zero", N_("division by zero"), describe_division)           \
    ROW(FAILED_ASSERTION, "failed-assertion", N_("failed assertion"), describe_assertion)          \
    ROW(FATAL_SIGNAL, "fatal-signal", N_("fatal signal"), describe_signal)                         \
    ROW(DATA_RACE, "data-race", N_("data race"), describe_data_race)                               \
    ROW(DEADLOCK, "deadlock", N_("deadlock"), describe_deadlock)                                   \
    ROW(LOCK_ORDER, "lock-order", N_("lock order"), describe_lock_order)                           \
    ROW(LOCK_MISUSE, "lock-misuse", N_("lock misuse"), describe_lock_misuse)                       \
    ROW(HANG, "hang", N_("hang"), describe_hang)                                                   \
    ROW(DESCRIPTOR_LEAK, "descriptor-leak", N_("descriptor leak"), describe_descriptor)            \
    ROW(INTEGER_OVERFLOW, "integer-overflow", N_("integer overflow"), describe_arithmetic)         \
    ROW(BAD_SHIFT, "bad-shift", N_("bad shift"), describe_arithmetic)                              \
    ROW(FORMAT_MISMATCH, "format-mismatch", N_("format mismatch"), describe_format_mismatch)       \
    ROW(BAD_ARRAY_LENGTH, "bad-array-length", N_("bad array length"), describe_array_length)       \
    ROW(CONTAINER_MISUSE, "container-misuse", N_("container misuse"), describe_container_misuse)   \
    ROW(ALLOCATOR_FAULT, "allocator-fault", N_("allocator fault"), describe_allocator_fault)

#define KIND_CONSTANT(constant, name, title, describer) KIND_##constant,
enum kind { EACH_KIND(KIND_CONSTANT) KIND_COUNT };

/* As in JSON and suppression files: "heap-overflow". */
const char *kind_name(enum kind kind);

/* As in a sentence: "heap overflow". */
const char *kind_title(enum kind kind);

/* Ignores letter case, and takes a space or an underscore for a hyphen. KIND_COUNT if unknown. */
enum kind kind_named(const char *name, size_t length);
