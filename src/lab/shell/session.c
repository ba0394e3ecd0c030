#include "lab/shell/session.h"

#include "cli/complain.h"
#include "cli/flags.h"
#include "lab/arena/space.h"
#include "protocol/kinds.h"

#include <stdlib.h>
#include <string.h>

enum { MESSAGE_BYTES = 512, FIRST_CAPACITY = 64 };

static struct session *current;

void mapped_arena_open(struct arena *arena, size_t bytes)
{
    struct range space = space_map(bytes);
    if (space.start == 0 || !arena_open(arena, space))
        give_up(STATUS_BAD_USAGE,
                ngettext("there is no memory for an arena of %zu byte",
                         "there is no memory for an arena of %zu bytes", bytes),
                bytes);
}

void mapped_arena_close(struct arena *arena)
{
    struct range space = arena->space;
    arena_close(arena);
    space_unmap(space);
}

/* A full report would show the shell's own stack. Here a block's "stacks" are script lines. */
static void remark_on(const struct finding *finding)
{
    const struct block_facts *block = &finding->block;
    uintptr_t start = current->arena.space.start;
    char buffer[MESSAGE_BYTES];
    struct text text = TEXT_OVER(buffer);
    const char *kind = _(kind_title(finding->kind));
    size_t offset = finding->access.address - start;
    if (finding->evidence == EVIDENCE_DAMAGE)
        text_format(&text,
                    ngettext("%s: %zu byte changed at offset %zu",
                             "%s: %zu bytes changed at offset %zu", finding->access.size),
                    kind, finding->access.size, offset);
    else
        text_format(&text, _("%s: no live block starts at offset %zu"), kind, offset);
    text_add(&text, block->address != 0 ? "; " : "");
    if (block->freed)
        text_format(
            &text,
            ngettext(
                "block #%u has %zu byte at offset %zu, allocated on line %u and freed on line %u",
                "block #%u has %zu bytes at offset %zu, allocated on line %u and freed on line %u",
                block->size),
            block->number, block->size, block->address - start, block->alloc_stack,
            block->free_stack);
    else if (block->address != 0)
        text_format(&text,
                    ngettext("block #%u has %zu byte at offset %zu, allocated on line %u",
                             "block #%u has %zu bytes at offset %zu, allocated on line %u",
                             block->size),
                    block->number, block->size, block->address - start, block->alloc_stack);
    current->findings++;
    script_remark(current->script, text.bytes);
}

void session_open(struct session *session, struct script *script)
{
    current = session;
    *session = (struct session){.script = script, .arena.settings = arena_settings_from_options()};
    session->arena.settings.react = remark_on;
    mapped_arena_open(&session->arena, arena_bytes_from_options());
}

void session_close(struct session *session)
{
    mapped_arena_close(&session->arena);
    free(session->blocks);
}

static struct effect refuse_number(struct session *session, size_t number)
{
    script_refuse(session->script,
                  _("there is no block %zu: blocks count from 1, and \"a\" has made %zu"), number,
                  session->block_count);
    return (struct effect){.refused = true};
}

static struct arena_call call_for(const struct session *session, size_t number)
{
    return (struct arena_call){.stack = (stack_id)session->script->lines.number,
                               .number = (uint32_t)number};
}

/* The number of the live block at `pointer`, or 0. */
static uint32_t number_at(struct session *session, const void *pointer)
{
    struct block_facts block;
    return arena_find_live(&session->arena, pointer, &block) ? block.number : 0;
}

static struct effect resize(struct session *session, size_t number, size_t size)
{
    if (number - 1 >= session->block_count)
        return refuse_number(session, number);
    void **block = &session->blocks[number - 1];
    /* After an `l`, the pointer may be no block's, or another's. */
    uint32_t old = *block != NULL ? number_at(session, *block) : (uint32_t)number;
    void *pointer = arena_resize(&session->arena, *block, size, call_for(session, number));
    if (pointer != NULL)
        *block = pointer;
    return (struct effect){old == 0, (uint32_t)number, old, pointer, size};
}

static struct effect allocate(struct session *session, size_t size)
{
    if (session->block_count == session->block_capacity) {
        session->block_capacity = max_size(2 * session->block_capacity, FIRST_CAPACITY);
        session->blocks = resized(session->blocks, session->block_capacity, sizeof(void *));
    }
    session->blocks[session->block_count++] = NULL;
    return resize(session, session->block_count, size);
}

static struct effect allocate_zeroed(struct session *session, size_t count, size_t size)
{
    size_t bytes = 0;
    struct effect effect =
        allocate(session, __builtin_mul_overflow(count, size, &bytes) ? SIZE_MAX : bytes);
    if (effect.pointer != NULL)
        memset(effect.pointer, 0, bytes);
    return effect;
}

/* The blocks keep their numbers, and are NULL from now on. */
static void start_anew(struct session *session)
{
    for (size_t i = 0; i < session->block_count; i++)
        session->blocks[i] = NULL;
    session->arena.settings.fit = options.fit;
    arena_open(&session->arena, session->arena.space);
}

static struct effect free_pointer(struct session *session, void *pointer)
{
    uint32_t number = number_at(session, pointer);
    bool freed = arena_free(&session->arena, pointer, call_for(session, number)) >= 0;
    return (struct effect){.refused = !freed, .freed = number};
}

static struct effect free_block(struct session *session, size_t number)
{
    if (number - 1 >= session->block_count)
        return refuse_number(session, number);
    void *pointer = session->blocks[number - 1];
    session->blocks[number - 1] = NULL;
    /* Its `a` may have failed here and yet succeed under another policy, so it keeps its number. */
    return pointer != NULL ? free_pointer(session, pointer)
                           : (struct effect){.freed = (uint32_t)number};
}

struct effect session_apply(struct session *session, const struct operation *operation)
{
    const size_t *arguments = operation->arguments;
    switch (operation->verb) {
    case VERB_ALLOCATE:
        return allocate(session, arguments[0]);
    case VERB_ZEROED:
        return allocate_zeroed(session, arguments[0], arguments[1]);
    case VERB_INIT:
        start_anew(session);
        break;
    case VERB_RESIZE:
        return resize(session, arguments[0], arguments[1]);
    case VERB_FREE:
        return free_block(session, arguments[0]);
    case VERB_FREE_AT:
        return free_pointer(session, (void *)(session->arena.space.start + arguments[0]));
    case VERB_POLICY:
        session->arena.settings.fit = (enum fit_policy)arguments[0];
        break;
    default:
        break;
    }
    return (struct effect){0};
}

void session_write(struct session *session, size_t offset, size_t count, size_t byte)
{
    size_t size = range_length(session->arena.space);
    if (byte > UCHAR_MAX)
        script_refuse(session->script, _("%zu is not a byte: those run from 0 to %d"), byte,
                      UCHAR_MAX);
    else if (offset > size || count > size - offset)
        script_refuse(session->script,
                      ngettext("that write would leave the arena, which has %zu byte",
                               "that write would leave the arena, which has %zu bytes", size),
                      size);
    else
        memset((void *)(session->arena.space.start + offset), (int)byte, count);
}

bool session_take_flag(const char *word, const char *usage)
{
    if (word[0] != '-' || strcmp(word, "-") == 0 || strcmp(word, "--") == 0)
        return false;
    /* First, so that a misspelt name gets its nearest spelling. */
    flag_apply(word);
    char *shown = formatted("[%.*s=", (int)strcspn(word, "="), word);
    if (strstr(usage, shown) == NULL)
        give_up(STATUS_BAD_USAGE, _("%s has no effect on this command. --help lists its flags"),
                word);
    free(shown);
    return true;
}
