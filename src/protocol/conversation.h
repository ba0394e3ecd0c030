/* What the runtime and the explainer say to each other over their socket. The runtime asks one
 * question. The explainer then makes requests, of which the last is its conclusion.
 *
 * Both come from one build, so structures go as they are. A pointer in one is an address in the
 * program, which the explainer reads with REQUEST_MEMORY. */
#pragma once

#include "base/language.h"
#include "protocol/finding.h"
#include "protocol/suppressions.h"

enum { JSON_FORMAT = 1 };

/* How many reports of each sort a process prints. The JSON file gets them all. */
enum { FINDINGS_SHOWN = 100, LEAKS_SHOWN = 20 };

enum { MEMORY_CHUNK = 4096, COMMAND_LINE_BYTES = 200 };

/* Of a deep stack we keep both ends: where it went wrong, and how it began. */
enum { INNER_FRAMES = 64, OUTER_FRAMES = 16, KEPT_FRAMES = INNER_FRAMES + OUTER_FRAMES };

enum owner { OWNER_USER, OWNER_SYSTEM, OWNER_HEAPGUARD };

/* An address, and the executable or library that holds it. */
struct address_info {
    uintptr_t address;
    uintptr_t bias;     /* the address less this is the one in the module's file */
    const char *module; /* its path; NULL if there is none */
    enum owner owner;
    bool unloaded; /* the module has gone since */
};

/* A stack, innermost frame first. */
struct raw_stack {
    size_t count;
    struct address_info each[KEPT_FRAMES];
};

/* A stack that is still running, with its registers. */
struct backtrace {
    struct raw_stack raw;
    struct frame frames[KEPT_FRAMES];
    size_t left_out; /* after the first INNER_FRAMES */
};

/* What the runtime noted at start-up, before the program could overwrite it. */
struct surroundings {
    int first_process;
    struct language_code language;
    bool is_rebuilt;           /* by `heapguard cc`, in whole or in part */
    struct range lent_strings; /* those of argv and the environment */
    int argument_count;
    char *const *arguments;                /* argv itself */
    char command_line[COMMAND_LINE_BYTES]; /* each argument with its NUL */
    size_t command_line_bytes;             /* 0 if they did not fit */
};

/* The latest local or block that was warned of for having no value, in case the program dies of it.
 */
struct warned {
    struct variable_facts variable;
    uintptr_t block, address; /* the start of the block, and the bytes in it */
    uint64_t line;            /* as in the conclusion */
};

enum topic {
    TOPIC_FINDING, /* one, which has just happened */
    TOPIC_LEAKS,   /* a list, of what the program has left behind */
    TOPIC_SITE,    /* no finding: the text is to be "file:line in function" for `site` */
};

struct question {
    uint64_t stamp;
    enum topic topic;
    const struct finding *findings;
    size_t count;
    const struct backtrace *fault; /* NULL: no line of the program's is running */
    bool once;                     /* a repeat is not to be told */
    stack_id site;

    struct surroundings surroundings;
    int process;
    bool is_single_threaded;
    struct range stack; /* of the thread that asks */
    uint64_t block_key; /* of the canaries of the first finding's block */
    uint64_t poison_key;
    struct failed_allocation failure;
    struct warned warned;

    struct patterns suppressions;
    size_t frames_stored; /* at most, of an allocation or a free */
    int64_t watch;
    bool wants_json, wants_color, wants_editor_line;
    size_t columns; /* of the terminal that the text goes to, or 0 */
};

/* Each says what it is about, and what comes back. */
enum request_type {
    REQUEST_MEMORY, /* an aligned address: whether it can be read, and if so MEMORY_CHUNK bytes */
    REQUEST_UNSET,  /* the same, if it can: a bit for each of those bytes that is certainly unset */
    REQUEST_ADDRESS_INFO, /* an address: a struct address_info */
    REQUEST_BLOCK,        /* an address in or beside a block: its struct block_facts, or zeros */
    REQUEST_VARIABLE,     /* the same, of a variable of rebuilt code: its struct variable_facts */
    REQUEST_STACK,        /* a stack_id: its struct raw_stack */
    REQUEST_BACKTRACE,    /* the address of a thread's context: its struct backtrace */
    REQUEST_SEEN,         /* a conclusion's key: whether it has been told before */
    /* These are followed by `size` bytes, and get no reply. */
    REQUEST_JSON,       /* the index of a finding: append this, its line */
    REQUEST_TEXT,       /* print this in one piece, when the conversation is over */
    REQUEST_CONCLUSION, /* a struct conclusion */
};

struct request {
    enum request_type type;
    uint64_t about, size;
};

struct conclusion {
    size_t told;   /* findings that were not suppressed, harmless or repeats */
    size_t errors; /* those of them that are no warnings */
    uint64_t key;  /* equal for findings that a reader would call the same */
    uint64_t line; /* equal for findings on one line */
    size_t frame;  /* the user's own, by its number in the fault's backtrace */
};

/* Differs between builds that might not understand each other. */
INLINE uint64_t conversation_stamp(void)
{
    uint64_t stamp = (sizeof(struct question) << 16 | sizeof(struct finding)) << 8 | KIND_COUNT;
    for (const char *each = HEAPGUARD_VERSION; *each != '\0'; each++)
        stamp = stamp * 31 + (unsigned char)*each;
    return stamp;
}

/* Folds one more fact into a key, which is never 0. */
INLINE uint64_t key_with(uint64_t key, uint64_t fact)
{
    return mix(key ^ 0x9E3779B97F4A7C15, fact ^ 0xD6E8FEB86659FD93) | 1;
}

/* Whether the process that asks was started by the program that the user named. */
INLINE bool question_is_from_child(const struct question *question)
{
    return question->process != question->surroundings.first_process;
}
