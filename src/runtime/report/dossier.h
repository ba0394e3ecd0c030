/* What the library and the symbolizer say to each other. The library fills in addresses and sends
 * the whole; the symbolizer fills in what debug information and source text add, and sends it
 * back. All that it adds is zero until then, so a dossier that never came back is still true. */
#pragma once

#include "arch/arch.h"

enum {
    DOSSIER_TRAILS = 48,
    DOSSIER_STRING_BYTES = 128 * 1024,
    TRAIL_FRAMES = 80,  /* the library's share of the places */
    TRAIL_PLACES = 128, /* the rest is for inlined calls */
    EXCERPT_LINES = 3,  /* the line itself is the middle one */
    LINE_VARIABLES = 8,
    LINE_CALLEES = 4,
    LINE_SUBSCRIPTS = 8,
    SUM_TERMS = 3,
    VARIABLE_HOPS = 4,
};

/* An offset into the dossier's strings; 0 is the empty string. None of them is escaped yet. */
typedef uint32_t string_id;

enum owner {
    OWNER_USER,
    OWNER_SYSTEM,
    OWNER_HEAPGUARD,
};

/* One frame, or one call that was inlined into a frame. */
struct place {
    uint64_t offset; /* the address in the module's file; the address itself if there is none */
    string_id module;
    uint8_t frame; /* its number in the trail, before inlined calls were added */
    uint8_t owner;
    bool interrupted; /* as in struct frame */
    bool after_gap;   /* frames were left out just before it */
    string_id function, file;
    string_id callee; /* the function outside the user's code that this frame of theirs called */
    uint32_t line;
};

/* What a pointer points to. */
enum element_class { ELEMENT_UNKNOWN, ELEMENT_CHARACTER, ELEMENT_SCALAR, ELEMENT_STRUCT };

struct element {
    enum element_class class;
    string_id name;
    uint64_t size;
};

/* What a statement such as `list->items = malloc(count * sizeof(int))` says. */
struct allocation {
    string_id target;
    struct element element;
    string_id member; /* the one that holds the trail's `byte`, if the elements are structs */
    string_id size;   /* the arguments that give the size */
    /* The rest also looks into the assignment of a size that is a single variable. */
    uint32_t sizeofs, strlens;
    string_id measure, length; /* the first of each, as "sizeof(int)" and "strlen(name)" */
    uint64_t measured_size;
    bool measures_pointer;
    bool measures_number; /* `sizeof(10)`, `sizeof(n * 4)` or `sizeof(strlen(name))` */
    bool is_plain_count;  /* made of variables that evidently count elements */
    bool multiplies;
    bool adds_number;
    bool adds_number_last; /* outside all brackets: `count + 1 * sizeof(int)` */
};

enum role {
    ROLE_PLAIN,
    ROLE_FAULT,     /* wants `statement`; only for the first trail */
    ROLE_RECURSION, /* leads with a call that is repeated */
    ROLE_ALLOCATION,
};

enum source_state { SOURCE_MISSING, SOURCE_READ, SOURCE_NEWER };

/* A stack, innermost place first. */
struct trail {
    enum role role;
    int64_t byte; /* ROLE_ALLOCATION: the offset in the block that the finding is about */
    uint32_t count;
    uint32_t lead; /* the place that the user should look at */
    struct place places[TRAIL_PLACES];
    enum source_state source;
    string_id excerpt[EXCERPT_LINES];
    struct allocation allocation;
};

enum value_type {
    VALUE_NONE,
    VALUE_SIGNED,
    VALUE_UNSIGNED,
    VALUE_CHARACTER,
    VALUE_BOOLEAN,
    VALUE_REAL,
    VALUE_POINTER,
};

/* How to get at the value of `count` or `list->head->next`. Unless it is `in_memory`, `start` is
 * the value. Else it is an address; each hop loads a pointer from there and adds its offset. */
struct variable {
    string_id name;
    enum value_type type;
    uint32_t size;
    bool in_memory;
    bool never_assigned; /* a local that its function gives no value anywhere */
    bool in_subscript;
    bool only_tested; /* as in `p == NULL` */
    uint64_t start;
    uint32_t hop_count;
    uint64_t hops[VARIABLE_HOPS];
    struct element element;
};

/* As `n - i - 1`. A term that is no number, variable or path has only a name. */
struct sum {
    string_id text;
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

/* `array[index]` or `*(array + index)`, where the array is a pointer. */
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

/* The statement at the fault. */
struct statement {
    uint32_t variable_count, subscript_count;
    struct variable variables[LINE_VARIABLES];
    struct subscript subscripts[LINE_SUBSCRIPTS];
    string_id callees[LINE_CALLEES];
    string_id accumulator; /* the pointer in `counts[i]++` or `total->sum += x` */
    bool is_optimised;
    bool stores_zero;       /* `= 0` */
    bool stores_terminator; /* `= '\0'` */
    bool may_load_unset;    /* correct C that loads unwritten bytes: see symbolizer/loads.h */
    bool only_copies;       /* the same, where the load is of one whole variable or member */
};

struct dossier {
    uint64_t stamp;
    bool answered;
    uint32_t trail_count;
    struct trail trails[DOSSIER_TRAILS];
    struct frame frames[TRAIL_FRAMES]; /* of the first trail */
    struct statement statement;
    struct place datum; /* an address in a module's data; `function` is the variable there */
    bool datum_is_constant;
    uint32_t string_bytes;
    char strings[DOSSIER_STRING_BYTES];
};

/* Differs between versions that might not understand each other. */
uint64_t dossier_stamp(void);

void dossier_clear(struct dossier *dossier);

/* Gives the empty string when there is no room left. */
string_id dossier_add_string(struct dossier *dossier, const char *bytes, size_t count);

/* Whether the line of a place comes again further out. */
bool trail_repeats(const struct trail *trail, uint32_t index);

/* The `callee` of the user's innermost place. */
string_id trail_callee(const struct trail *trail);

/* Sets `lead`: the user's innermost place, preferring one that has a line. */
void trail_choose_lead(struct trail *trail);

INLINE bool place_same_line(const struct place *a, const struct place *b)
{
    return a->line != 0 ? a->line == b->line && a->file == b->file
                        : a->offset == b->offset && a->module == b->module;
}
