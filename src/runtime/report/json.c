#include "runtime/report/json.h"

#include "runtime/report/kinds.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

enum {
    STRING_LIMIT = 4096,
    /* Three strings in which every byte takes five, and whatever follows the stacks. */
    LARGEST_FRAME = 32 * STRING_LIMIT,
};

void json_add_string(struct text *text, const char *name, const char *string)
{
    static char buffer[4 * STRING_LIMIT + 1];
    struct text inert = TEXT_OVER(buffer);
    text_add_escaped(&inert, string, strnlen(string, STRING_LIMIT));
    text_format(text, "\"%s\": \"", name);
    for (const char *each = buffer; *each != '\0'; each++) {
        if (*each == '"' || *each == '\\')
            text_add(text, "\\");
        text_add_bytes(text, each, 1);
    }
    text_add(text, "\"");
}

static void add_known(struct text *text, const char *name, string_id string)
{
    if (string != 0) {
        json_add_string(text, name, string_of(string));
        text_add(text, ", ");
    }
}

static void add_frame(struct text *text, const struct place *place)
{
    text_add(text, "{");
    add_known(text, "function", place->function);
    add_known(text, "file", place->file);
    if (place->line != 0)
        text_format(text, "\"line\": %" PRIu32 ", ", place->line);
    add_known(text, "module", place->module);
    text_format(text, "\"offset\": \"0x%" PRIx64 "\"}", place->offset);
}

static void add_separator(struct text *text)
{
    if (strchr("[{", text->bytes[text->length - 1]) == NULL)
        text_add(text, ", ");
}

static void add_stack(struct text *text, const char *name, const struct trail *trail)
{
    if (trail == NULL)
        return;
    add_separator(text);
    text_format(text, "\"%s\": [", name);
    for (size_t i = 0; i < trail->count && !trail->places[i].after_gap; i++)
        if (trail->places[i].owner != OWNER_HEAPGUARD &&
            text->capacity - text->length > LARGEST_FRAME) {
            add_separator(text);
            add_frame(text, &trail->places[i]);
        }
    text_add(text, "]");
}

static void add_access(struct text *text, const struct finding *finding)
{
    static const char *const types[] = {
        [ACCESS_READ] = "read", [ACCESS_WRITE] = "write", [ACCESS_EXECUTE] = "execute"};
    const struct access *access = &finding->access;
    if (access->type == ACCESS_UNKNOWN && !finding_has_offset(finding))
        return;
    text_add(text, ", \"access\": {");
    if (access->type != ACCESS_UNKNOWN)
        json_add_string(text, "type", types[access->type]);
    if (access->size != 0) {
        add_separator(text);
        text_format(text, "\"size\": %zu", access->size);
    }
    if (finding_has_offset(finding)) {
        add_separator(text);
        text_format(text, "\"offset\": %" PRId64, finding_offset(finding));
    }
    text_add(text, "}");
}

void json_add_story(struct text *text, const struct story *story)
{
    const struct finding *finding = story->finding;
    text_format(text, "{\"format\": %d, \"kind\": \"%s\", \"severity\": \"%s\", \"when\": \"%s\", ",
                JSON_FORMAT, kind_name(finding->kind), finding->warning ? "warning" : "error",
                finding_is_later(finding) || story_string_was_overrun(story) ? "later"
                                                                             : "at-access");
    json_add_string(text, "message", story->message);
    text_format(text, ", \"pid\": %d", getpid());
    add_access(text, finding);
    if (finding->block.address != 0)
        text_format(text,
                    ", \"block\": {\"id\": %" PRIu32 ", \"address\": \"0x%" PRIxPTR
                    "\", \"size\": %zu}",
                    finding->block.number, finding->block.address, finding->block.size);
    if (finding->kind == KIND_LEAK)
        text_format(text, ", \"leak\": {\"blocks\": %zu, \"bytes\": %zu}", finding->leak.blocks,
                    finding->leak.bytes);
    text_add(text, ", \"stacks\": {");
    add_stack(text, "fault", story->fault);
    add_stack(text, "alloc", story->alloc);
    add_stack(text, "free", story->release);
    text_add(text, "}");
    if (story->hint_id != NULL) {
        text_format(text, ", \"hints\": [{\"id\": \"%s\", ", story->hint_id);
        json_add_string(text, "text", story->hint);
        text_add(text, "}]");
    }
    text_add(text, "}\n");
}
