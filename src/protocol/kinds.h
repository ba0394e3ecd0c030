/* The kinds of finding. */
#pragma once

#include "base/compiler.h"

/* A row gives a kind's constant, its name in JSON and suppression files, its title in a report,
 * and the function in explainer/kinds that describes it. */
#define EACH_KIND(ROW)                                                                             \
    ROW(HEAP_OVERFLOW, "heap-overflow", "heap overflow", describe_heap_overflow)                   \
    ROW(HEAP_UNDERFLOW, "heap-underflow", "heap underflow", describe_heap_underflow)               \
    ROW(USE_AFTER_FREE, "use-after-free", "use after free", describe_use_after_free)               \
    ROW(DOUBLE_FREE, "double-free", "double free", describe_double_free)                           \
    ROW(INVALID_FREE, "invalid-free", "invalid free", describe_invalid_free)                       \
    ROW(CORRUPTED_HEADER, "corrupted-header", "corrupted header", describe_header)                 \
    ROW(CORRUPTED_FREE_LIST, "corrupted-free-list", "corrupted free list", describe_free_list)     \
    ROW(OVERLAPPING_COPY, "overlapping-copy", "overlapping copy", describe_overlap)                \
    ROW(UNINITIALIZED_READ, "uninitialized-read", "uninitialized read", describe_unset)            \
    ROW(LEAK, "leak", "memory leak", describe_leak)                                                \
    ROW(NULL_DEREFERENCE, "null-dereference", "null dereference", describe_null)                   \
    ROW(WILD_ACCESS, "wild-access", "wild access", describe_wild)                                  \
    ROW(STACK_EXHAUSTION, "stack-exhaustion", "stack exhaustion", describe_exhaustion)             \
    ROW(LOCAL_OVERFLOW, "local-overflow", "array overflow", describe_outside_variable)             \
    ROW(LOCAL_UNDERFLOW, "local-underflow", "array underflow", describe_outside_variable)          \
    ROW(GLOBAL_OVERFLOW, "global-overflow", "global overflow", describe_outside_variable)          \
    ROW(GLOBAL_UNDERFLOW, "global-underflow", "global underflow", describe_outside_variable)       \
    ROW(INNER_OVERFLOW, "inner-overflow", "inner overflow", describe_outside_variable)             \
    ROW(USE_AFTER_RETURN, "use-after-return", "use after return", describe_use_after_return)       \
    ROW(USE_AFTER_SCOPE, "use-after-scope", "use after scope", describe_use_after_scope)           \
    ROW(MISMATCHED_FREE, "mismatched-free", "mismatched free", describe_mismatched_free)           \
    ROW(DIVISION_BY_ZERO, "division-by-zero", "division by zero", describe_division)               \
    ROW(FAILED_ASSERTION, "failed-assertion", "failed assertion", describe_assertion)              \
    ROW(FATAL_SIGNAL, "fatal-signal", "fatal signal", describe_signal)                             \
    ROW(HANG, "hang", "hang", describe_hang)                                                       \
    ROW(DESCRIPTOR_LEAK, "descriptor-leak", "descriptor leak", describe_descriptor)                \
    ROW(ALLOCATOR_FAULT, "allocator-fault", "allocator fault", describe_allocator_fault)

#define KIND_CONSTANT(constant, name, title, describer) KIND_##constant,
enum kind { EACH_KIND(KIND_CONSTANT) KIND_COUNT };

/* As in JSON and suppression files: "heap-overflow". */
const char *kind_name(enum kind kind);

/* As in a sentence: "heap overflow". */
const char *kind_title(enum kind kind);

/* Ignores letter case, and takes a space or an underscore for a hyphen. KIND_COUNT if unknown. */
enum kind kind_named(const char *name, size_t length);
