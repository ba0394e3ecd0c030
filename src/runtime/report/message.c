#include "runtime/report/message.h"

#include "runtime/report/handles.h"
#include "runtime/report/words.h"

#include <inttypes.h>

/* A stack that runs out with fewer calls than this was filled by their variables. */
enum { MANY_CALLS = 50 };

static const char *actor(const struct story *story)
{
    return story->call[0] != '\0' ? story->call : "the program";
}

static const char *verb(const struct story *story)
{
    static const char *const verbs[] = {
        [ACCESS_UNKNOWN] = "used memory",
        [ACCESS_READ] = "read",
        [ACCESS_WRITE] = "wrote",
        [ACCESS_EXECUTE] = "called a function",
    };
    const struct access *access = &story->finding->access;
    return access->offered ? "was told it could write" : verbs[access->type];
}

/* Of a function that reads a string, only the first byte is known. */
static bool tells_size(const struct finding *finding)
{
    return finding->evidence != EVIDENCE_STRING && !finding_is_later(finding) &&
           finding->access.size > (finding->call != NULL);
}

/* "strcpy wrote 6 bytes", or "the program read" if the size is unknown. */
static void add_deed(struct text *text, const struct story *story)
{
    const struct finding *finding = story->finding;
    text_format(text, "%s %s", finding_is_later(finding) ? "something" : actor(story), verb(story));
    if (finding->evidence == EVIDENCE_STRING)
        text_add(text, " a string");
    else if (tells_size(finding))
        text_format(text, " %zu byte%s", COUNTED(finding->access.size));
}

static const char *into_or_from(const struct story *story)
{
    enum access_type type = story->finding->access.type;
    return type == ACCESS_WRITE ? "into" : type == ACCESS_READ ? "from" : "in";
}

static void tell_overflow(struct text *text, const struct story *story)
{
    const struct finding *finding = story->finding;
    size_t size = finding->block.size;
    size_t offset = (size_t)finding_offset(finding);
    add_deed(text, story);
    if (finding->evidence == EVIDENCE_STRING && offset < size)
        text_format(text, " that runs past the end of a block of %zu byte%s", COUNTED(size));
    /* Or the size would be read as the distance. */
    else if (offset > size && tells_size(finding))
        text_format(text, ", starting %zu byte%s after the end of a block of %zu byte%s",
                    COUNTED(offset - size), COUNTED(size));
    else if (offset >= size || finding->access.size == 0)
        text_format(text, " past the end of a block of %zu byte%s", COUNTED(size));
    else if (offset == 0)
        text_format(text, " %s a block of %zu", into_or_from(story), size);
    else
        text_format(text, " where a block of %zu has only %zu left", size, size - offset);
}

static void tell_underflow(struct text *text, const struct story *story)
{
    size_t before = (size_t)-finding_offset(story->finding);
    add_deed(text, story);
    if (tells_size(story->finding) && before != story->finding->access.size)
        text_format(text, ", starting %zu byte%s", COUNTED(before));
    text_format(text, " before the start of a block of %zu byte%s",
                COUNTED(story->finding->block.size));
}

static void tell_poisoned_pointer(struct text *text, const struct story *story)
{
    const struct finding *finding = story->finding;
    static const char *const origins[KIND_COUNT] = {
        [KIND_HEAP_OVERFLOW] = "was read from past the end of a block",
        [KIND_HEAP_UNDERFLOW] = "was read from before the start of a block",
        [KIND_USE_AFTER_FREE] = "was read from a freed block",
        [KIND_UNINITIALIZED_READ] = "was never set",
    };
    text_format(text, "%s %s a pointer that %s", actor(story),
                finding->call != NULL ? "was given" : "followed", origins[finding->kind]);
}

static void tell_use_after_free(struct text *text, const struct story *story)
{
    add_deed(text, story);
    text_format(text, " %s a block that %s", into_or_from(story),
                story->finding->block.moved ? "realloc had already moved" : "was already freed");
}

static void tell_double_free(struct text *text, const struct story *story)
{
    text_format(text, "%s was given a block that %s", actor(story),
                story->finding->block.moved ? "realloc had already freed" : "was already freed");
}

static void tell_invalid_free(struct text *text, const struct story *story)
{
    text_format(text, "%s was given an address that %s", actor(story),
                story->finding->block.address != 0 ? "is not the start of a block"
                                                   : "was never allocated");
}

static void tell_handle(struct text *text, const struct story *story, const struct handle *handle)
{
    const struct finding *finding = story->finding;
    size_t count = finding->leak.blocks;
    if (finding->kind == KIND_LEAK)
        text_format(text, "%zu %s %s never closed", count,
                    count == 1 ? handle->noun : handle->nouns, count == 1 ? "was" : "were");
    else
        text_format(text, "%s %s a %s that %s",
                    finding_is_later(finding) ? "something" : actor(story),
                    finding->evidence == EVIDENCE_RELEASE ? "was given" : "used", handle->noun,
                    finding->block.freed ? "was already closed" : "is still open");
}

static void tell_header(struct text *text, const struct story *story)
{
    text_add(text, "something overwrote the allocator's record ");
    if (story->finding->block.address != 0)
        text_format(text, "just before a block of %zu byte%s", COUNTED(story->finding->block.size));
    else
        text_add(text, "at the start of a free block");
}

static void tell_free_list(struct text *text, const struct story *story)
{
    (void)story;
    text_add(text, "something overwrote the allocator's link just before a freed block");
}

static void tell_overlap(struct text *text, const struct story *story)
{
    text_format(text, "%s copied %zu byte%s between places that overlap", actor(story),
                COUNTED(story->finding->access.size));
}

static void tell_unset(struct text *text, const struct story *story)
{
    if (story->finding->call != NULL)
        text_format(text, "%s read a string from bytes that were never set", actor(story));
    else
        text_format(text, "the program read %zu byte%s that it had never set",
                    COUNTED(story->finding->access.size));
}

static void tell_leak(struct text *text, const struct story *story)
{
    const struct leak_facts *leak = &story->finding->leak;
    text_format(text, "%zu byte%s in %zu block%s %s never freed", COUNTED(leak->bytes),
                COUNTED(leak->blocks), leak->bytes == 1 ? "was" : "were");
}

static void tell_null(struct text *text, const struct story *story)
{
    text_format(text, "%s %s through a NULL pointer", actor(story), verb(story));
}

static void tell_wild(struct text *text, const struct story *story)
{
    const struct access *access = &story->finding->access;
    text_format(text, "%s %s", actor(story), verb(story));
    if (access->address_unknown)
        text_add(text, " through a pointer that holds no valid address");
    else if (access->type == ACCESS_WRITE && dossier.datum_is_constant)
        text_add(text, " to memory that is read-only");
    else
        text_format(text, " at address 0x%" PRIxPTR ", which it may not use", access->address);
}

static void tell_exhaustion(struct text *text, const struct story *story)
{
    size_t depth = story->frames_left_out;
    if (story->fault != NULL)
        depth += story->fault->places[story->fault->count - 1].frame + 1U;
    if (depth >= MANY_CALLS)
        text_format(text, "the stack ran out after %zu calls that had not yet returned", depth);
    else
        text_add(text, "the stack has no room for this function's local variables");
}

void message_add(struct text *text, const struct story *story)
{
    static void (*const tellers[KIND_COUNT])(struct text *, const struct story *) = {
        [KIND_HEAP_OVERFLOW] = tell_overflow,        [KIND_HEAP_UNDERFLOW] = tell_underflow,
        [KIND_USE_AFTER_FREE] = tell_use_after_free, [KIND_DOUBLE_FREE] = tell_double_free,
        [KIND_INVALID_FREE] = tell_invalid_free,     [KIND_CORRUPTED_HEADER] = tell_header,
        [KIND_CORRUPTED_FREE_LIST] = tell_free_list, [KIND_OVERLAPPING_COPY] = tell_overlap,
        [KIND_UNINITIALIZED_READ] = tell_unset,      [KIND_LEAK] = tell_leak,
        [KIND_NULL_DEREFERENCE] = tell_null,         [KIND_WILD_ACCESS] = tell_wild,
        [KIND_STACK_EXHAUSTION] = tell_exhaustion,
    };
    const struct handle *handle = handle_opened(story);
    if (handle != NULL)
        tell_handle(text, story, handle);
    else if (story->finding->evidence == EVIDENCE_POISONED_POINTER)
        tell_poisoned_pointer(text, story);
    else if (tellers[story->finding->kind] != NULL)
        tellers[story->finding->kind](text, story);
    else
        add_deed(text, story);
}
