/* What a statement was found to say. Its strings are kept ones, not escaped. */
#pragma once

#include "explainer/debug/variable.h"

/* More than these would not help a reader. */
enum {
    LINE_VARIABLES = 8,
    LINE_CALLEES = 4,
    LINE_SUBSCRIPTS = 8,
    LINE_ARGUMENTS = 8,
    SUM_TERMS = 3
};

/* As `n - i - 1`. A term that is no number, variable or path has only a name. */
struct sum {
    const char *text;
    uint32_t count; /* 0 if there are too many */
    bool subtracts[SUM_TERMS];
    struct variable terms[SUM_TERMS];
};

/* The `counter < bound` or `counter <= bound` of a loop around a subscript. */
struct loop {
    uint32_t line;    /* 0: there is none */
    uint32_t counter; /* which term of the index it is */
    bool inclusive;
    struct sum bound;
};

/* `array[index]` or `*(array + index)`, where the array may be a pointer. */
struct subscript {
    struct variable array; /* has an element even if it has no value */
    struct sum index;
    struct loop loop;
    bool has_inner; /* `people[i].name[j]` */
    bool scales;    /* `cells[row * width + column]` */
    bool measures;  /* `numbers[i * sizeof(int)]` */
    bool wraps;     /* `table[key % size]` */
    bool appends;   /* steps its index as it uses it: `items[count++]` */
};

/* One that follows the format of a printf or a scanf. */
struct argument {
    const char *text;
    struct type type; /* not known unless it is a single operand */
};

/* The statement at the fault. */
struct statement {
    bool lists_arrays; /* among its variables; this is set before it is read */
    uint32_t variable_count, subscript_count;
    struct variable variables[LINE_VARIABLES];
    struct subscript subscripts[LINE_SUBSCRIPTS];
    const char *callees[LINE_CALLEES];
    const char *formatter; /* its scanf, or else its printf, which `arguments` are for */
    struct argument arguments[LINE_ARGUMENTS];
    const char *accumulator;   /* the pointer in `counts[i]++` or `total->sum += x` */
    const char *followed_call; /* the function in `find(key)->count` or `atoi(strtok(NULL, ","))` */
    const char *undeclared;    /* a function that is called with no declaration: see origins.h */
    bool is_optimised, is_cxx;
    bool follows_whole_struct; /* `copy = *point`, `points[i] = origin` */
    bool stores_zero;          /* `= 0` */
    bool stores_terminator;    /* `= '\0'` */
};
