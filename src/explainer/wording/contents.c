#include "explainer/wording/contents.h"

#include "explainer/evidence/inspection.h"
#include "explainer/program/memory.h"
#include "explainer/program/runtime.h"
#include "explainer/wording/arrays.h"
#include "explainer/wording/quotes.h"
#include "explainer/wording/words.h"
#include "guards/poison.h"

#include <inttypes.h>

/* Each takes a distance, if the pointer is at one, and then a block's number or a name. */
struct positions {
    const char *start, *end, *before, *inside, *after;
};

static const struct positions by_block = {N_("start of block #%s"),
                                          N_("just past the end of block #%s"),
                                          N_("%s before block #%s"), N_("%s into block #%s"),
                                          N_("%s past the end of block #%s")},
                              by_freed_block = {N_("start of freed block #%s"),
                                                N_("just past the end of freed block #%s"),
                                                N_("%s before freed block #%s"),
                                                N_("%s into freed block #%s"),
                                                N_("%s past the end of freed block #%s")},
                              by_variable = {N_("start of %s"), N_("just past the end of %s"),
                                             N_("%s before %s"), N_("%s into %s"),
                                             N_("%s past the end of %s")};

static const char *position_in(struct range object, uintptr_t pointer,
                               const struct positions *positions, const char *name)
{
    if (pointer == object.start || pointer == object.end)
        return string_format(_(pointer == object.start ? positions->start : positions->end), name);
    if (pointer < object.start)
        return string_format(_(positions->before), words_bytes(object.start - pointer), name);
    if (pointer < object.end)
        return string_format(_(positions->inside), words_bytes(pointer - object.start), name);
    return string_format(_(positions->after), words_bytes(pointer - object.end), name);
}

static const char *pointer_by_block(uintptr_t pointer, bool to_text,
                                    const struct block_facts *block)
{
    struct range bytes = {block->address, block->address + block->size};
    const char *string = to_text && !block->freed && range_holds(bytes, pointer)
                             ? quote_string_at(pointer, bytes.end - pointer)
                             : NULL;
    return string != NULL ? string
                          : position_in(bytes, pointer, block->freed ? &by_freed_block : &by_block,
                                        string_format("%u", block->number));
}

static const char *pointer_by_variable(const struct value *pointer, struct range bytes,
                                       const char *name, enum storage storage, bool has_ended)
{
    const char *shown = name_shown(name);
    /* A parameter often has the name of the array that it is given. */
    if (name == pointer->variable->name)
        /* TRANSLATORS: These stand in for a variable's name, where two variables share it. */
        shown = string_format(storage != STORAGE_LOCAL ? _("the global %s")
                              : has_ended              ? _("the old %s")
                                                       : _("the caller's %s"),
                              shown);
    return position_in(bytes, pointer->bits, &by_variable, shown);
}

static const char *pointer_described(const struct value *value, const struct diagnosis *diagnosis)
{
    uintptr_t pointer = value->bits;
    bool to_text = value->variable->element.class == ELEMENT_CHARACTER;
    const struct block_facts *subject = &diagnosis->finding->block;
    struct block_facts block = *subject;
    uint32_t number = 0;
    enum poison poison = poison_recognize(pointer, &number);
    if (pointer == 0)
        return "NULL";
    if (pointer == (uintptr_t)question.surroundings.arguments)
        return _("the program's arguments");
    if (poison == POISON_FRESH && number == 0)
        return _("garbage from a local that was never set");
    if (poison != POISON_NONE)
        return string_format(poison == POISON_FRESH ? _("garbage from an unset part of block #%u")
                                                    : _("garbage from freed block #%u"),
                             number);
    if ((block.address != 0 && pointer - block.address <= block.size) ||
        memory_block(pointer, &block))
        return pointer_by_block(pointer, to_text && block.address != subject->address, &block);
    struct range whole = finding_whole(diagnosis->finding);
    if (diagnosis->declaration.name != NULL && whole.start != 0 &&
        (pointer - whole.start <= range_length(whole) ||
         pointer == diagnosis->finding->access.address))
        return pointer_by_variable(value, whole, diagnosis->declaration.name,
                                   diagnosis->finding->variable.storage,
                                   diagnosis->finding->kind == KIND_USE_AFTER_RETURN ||
                                       diagnosis->finding->kind == KIND_USE_AFTER_SCOPE);
    const char *string = to_text ? quote_string_at(pointer, SIZE_MAX) : NULL;
    if (string != NULL)
        return string;
    struct variable_facts variable;
    if (memory_variable(pointer, &variable) && variable.name.bytes != NULL &&
        pointer - variable.address < variable.size) {
        struct range bytes = {variable.address, variable.address + variable.size};
        return pointer_by_variable(value, bytes, variable.name.bytes, variable.storage, false);
    }
    if (diagnosis_stack_holds(diagnosis, pointer))
        return _("an address on the stack");
    return memory_address_info(pointer).module != NULL ? _("a global address")
                                                       : words_address(pointer);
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

const char *contents_of(const struct value *value, const struct diagnosis *diagnosis)
{
    enum value_type type = value->variable->type;
    if (value->state == VALUE_UNSET)
        return _("(never set)");
    if (type == VALUE_ARRAY)
        return array_contents(value, diagnosis, contents_of);
    if (type == VALUE_POINTER)
        return pointer_described(value, diagnosis);
    if (type == VALUE_REAL)
        return string_format("%g", real_of(value));
    if (type == VALUE_BOOLEAN && value->bits <= 1)
        return value->bits ? "true" : "false";
    if (type == VALUE_CHARACTER && value->bits <= '~')
        return quote_character((char)value->bits);
    if (type == VALUE_UNSIGNED)
        return string_format("%" PRIu64, value->bits);
    return string_format("%" PRId64, (int64_t)value->bits);
}
