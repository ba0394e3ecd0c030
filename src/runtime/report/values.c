#include "runtime/report/values.h"

#include "base/pages.h"
#include "base/thread.h"
#include "runtime/report/symbols.h"
#include "runtime/report/words.h"
#include "runtime/trace/modules.h"

#include <inttypes.h>
#include <string.h>

enum { FINDER_LIMIT = 4, STRING_SHOWN = 32, STRING_SEARCHED = 4096 };

static block_finder *_Atomic finders[FINDER_LIMIT];
static _Atomic size_t finder_count;

void values_add_finder(block_finder *find)
{
    for (size_t i = 0; i < FINDER_LIMIT; i++)
        if (finders[i] == find)
            return;
    size_t index = finder_count++;
    if (index < FINDER_LIMIT)
        finders[index] = find;
}

/* The latest first: an arena may lie inside a block of the heap. */
static bool find_block(uintptr_t address, struct block_facts *block)
{
    for (size_t i = FINDER_LIMIT; i-- > 0;) {
        block_finder *find = finders[i];
        if (find != NULL && find(address, block))
            return true;
    }
    return false;
}

bool values_are_unset(const struct block_facts *block, uintptr_t address, size_t size)
{
    /* After a realloc, the fill may have an earlier number. */
    uint64_t word = 0;
    uint32_t number = 0;
    uintptr_t start = align_down(address, sizeof word);
    if (start >= block->address && start + sizeof word <= block->address + block->size)
        pages_copy_safely(&word, start, sizeof word);
    if (poison_recognize(word, &number) != POISON_FRESH)
        number = block->number;
    uint64_t fill = poison_word(POISON_FRESH, number);
    for (uintptr_t at = address; at < address + size; at++) {
        unsigned char byte = 0;
        if (!pages_copy_safely(&byte, at, 1) || byte != (unsigned char)pattern_at(fill, at))
            return false;
    }
    return true;
}

static enum value_state load(uintptr_t address, size_t size, uint64_t *bits)
{
    struct block_facts block;
    bool in_heap = find_block(address, &block);
    if (in_heap &&
        (block.freed || address < block.address || address + size > block.address + block.size))
        return VALUE_UNCERTAIN;
    *bits = 0;
    if (size > sizeof *bits || !pages_copy_safely(bits, address, size))
        return VALUE_UNCERTAIN;
    if (!in_heap || !values_are_unset(&block, address, size))
        return VALUE_KNOWN;
    /* One or two bytes may equal the fill by chance. */
    return size >= sizeof(int) ? VALUE_UNSET : VALUE_UNCERTAIN;
}

struct value value_read(const struct variable *variable)
{
    struct value value = {.variable = variable, .bits = variable->start};
    if (variable->type == VALUE_NONE)
        return value;
    value.state = variable->never_assigned ? VALUE_UNSET : VALUE_KNOWN;
    if (variable->in_memory && !variable->never_assigned) {
        value.address = variable->start;
        for (size_t i = 0; i < variable->hop_count; i++) {
            if (load(value.address, sizeof(void *), &value.bits) != VALUE_KNOWN)
                return (struct value){.variable = variable};
            value.address = value.bits + variable->hops[i];
        }
        value.state = load(value.address, variable->size, &value.bits);
    }
    unsigned unused = 64 - 8 * variable->size;
    value.bits <<= unused;
    value.bits = variable->type == VALUE_SIGNED || variable->type == VALUE_CHARACTER
                     ? (uint64_t)((int64_t)value.bits >> unused)
                     : value.bits >> unused;
    return value;
}

bool values_on_stack(uintptr_t address)
{
    if (range_holds(this_thread.stack, address))
        return true;
    /* Frames that follow each other, with no signal between, are on one stack. */
    for (size_t i = 0; i + 1 < TRAIL_FRAMES; i++) {
        const struct frame *frame = &dossier.frames[i];
        if (frame->cfa != 0 && !frame[1].interrupted &&
            range_holds((struct range){frame->sp, frame->cfa}, address))
            return true;
    }
    return false;
}

static void add_quoted(struct text *text, const char *bytes, size_t count, char quote)
{
    static const char special[] = "\n\t\r\\";
    text_add_bytes(text, &quote, 1);
    for (size_t at = 0; at < count;) {
        uint32_t code = 0;
        size_t length = max_size(utf8_decode(bytes + at, count - at, &code), 1);
        const char *found = memchr(special, bytes[at], sizeof special);
        if (found != NULL)
            text_format(text, "\\%c", "ntr\\0"[found - special]);
        else if (bytes[at] == quote)
            text_format(text, "\\%c", quote);
        else
            text_add_escaped(text, bytes + at, length);
        at += length;
    }
    text_add_bytes(text, &quote, 1);
}

bool values_add_string(struct text *text, uintptr_t address, size_t room)
{
    char bytes[STRING_SEARCHED];
    size_t length = 0;
    for (room = min_size(room, sizeof bytes); length < room; length++) {
        if (!pages_copy_safely(bytes + length, address + length, 1))
            return false;
        if (bytes[length] == '\0')
            break;
    }
    if (length == room)
        return false;
    size_t shown = 0;
    for (size_t at = 0, step; at < length; at += step) {
        uint32_t code = 0;
        step = utf8_decode(bytes + at, length - at, &code);
        if (step == 0)
            return false;
        if (at + step <= STRING_SHOWN)
            shown = at + step;
    }
    add_quoted(text, bytes, shown, '"');
    if (shown < length)
        text_format(text, "... (%zu bytes)", length);
    return true;
}

static void describe_in_block(struct text *text, uintptr_t pointer, const struct block_facts *block)
{
    uintptr_t end = block->address + block->size;
    if (pointer == block->address)
        text_add(text, "start of");
    else if (pointer < block->address)
        text_format(text, "%zu byte%s before", COUNTED(block->address - pointer));
    else if (pointer < end)
        text_format(text, "%zu byte%s into", COUNTED(pointer - block->address));
    else if (pointer == end)
        text_add(text, "just past the end of");
    else
        text_format(text, "%zu byte%s past the end of", COUNTED(pointer - end));
    text_format(text, " %sblock #%" PRIu32, block->freed ? "freed " : "", block->number);
}

static void describe_pointer(struct text *text, uintptr_t pointer, bool to_text,
                             const struct block_facts *subject)
{
    struct block_facts block = *subject;
    struct module module;
    uint32_t number = 0;
    enum poison poison = poison_recognize(pointer, &number);
    if (pointer == 0) {
        text_add(text, "NULL");
    } else if (poison != POISON_NONE) {
        text_format(text, "garbage from %s block #%" PRIu32,
                    poison == POISON_FRESH ? "an unset part of" : "freed", number);
    } else if ((block.address != 0 && pointer - block.address <= block.size) ||
               find_block(pointer, &block)) {
        size_t offset = pointer - block.address;
        bool readable = !block.freed && block.address != subject->address && offset < block.size;
        if (!to_text || !readable || !values_add_string(text, pointer, block.size - offset))
            describe_in_block(text, pointer, &block);
    } else if (to_text && values_add_string(text, pointer, SIZE_MAX)) {
        return;
    } else if (values_on_stack(pointer)) {
        text_add(text, "an address on the stack");
    } else if (module_find(pointer, STACK_NONE, &module)) {
        text_add(text, "a global address");
    } else {
        text_format(text, "0x%" PRIxPTR, pointer);
    }
}

static double real_of(const struct value *value)
{
    union {
        uint64_t bits;
        float narrow;
        double wide;
    } real = {value->bits};
    return value->variable->size == sizeof real.narrow ? real.narrow : real.wide;
}

void value_describe(struct text *text, const struct value *value, const struct block_facts *subject)
{
    enum value_type type = value->variable->type;
    if (value->state == VALUE_UNSET)
        text_add(text, "(never set)");
    else if (type == VALUE_POINTER)
        describe_pointer(text, value->bits, value->variable->element.class == ELEMENT_CHARACTER,
                         subject);
    else if (type == VALUE_REAL)
        text_format(text, "%g", real_of(value));
    else if (type == VALUE_BOOLEAN && value->bits <= 1)
        text_add(text, value->bits ? "true" : "false");
    else if (type == VALUE_CHARACTER && value->bits <= '~')
        add_quoted(text, &(char){(char)value->bits}, 1, '\'');
    else if (type == VALUE_UNSIGNED)
        text_format(text, "%" PRIu64, value->bits);
    else
        text_format(text, "%" PRId64, (int64_t)value->bits);
}
