#include "explainer/wording/contents.h"

#include "explainer/evidence/inspection.h"
#include "explainer/program/memory.h"
#include "explainer/support/names.h"
#include "explainer/support/strings.h"
#include "explainer/wording/arrays.h"
#include "explainer/wording/quotes.h"
#include "guards/poison.h"

#include <inttypes.h>

/* The words that come before the name of the object that a pointer lies in or beside. */
static const char *position_in(struct range object, uintptr_t pointer)
{
    if (pointer == object.start)
        return "start of";
    if (pointer < object.start)
        return string_format("%zu byte%s before", COUNTED(object.start - pointer));
    if (pointer < object.end)
        return string_format("%zu byte%s into", COUNTED(pointer - object.start));
    if (pointer == object.end)
        return "just past the end of";
    return string_format("%zu byte%s past the end of", COUNTED(pointer - object.end));
}

static const char *pointer_by_block(uintptr_t pointer, bool to_text,
                                    const struct block_facts *block)
{
    struct range bytes = {block->address, block->address + block->size};
    const char *string = to_text && !block->freed && range_holds(bytes, pointer)
                             ? quote_string_at(pointer, bytes.end - pointer)
                             : NULL;
    if (string != NULL)
        return string;
    return string_format("%s %sblock #%" PRIu32, position_in(bytes, pointer),
                         block->freed ? "freed " : "", block->number);
}

static const char *pointer_by_variable(const struct value *pointer, struct range bytes,
                                       const char *name, enum storage storage, bool has_ended)
{
    /* A parameter often has the name of the array that it is given. */
    const char *whose = name != pointer->variable->name ? ""
                        : storage != STORAGE_LOCAL      ? "the global "
                        : has_ended                     ? "the old "
                                                        : "the caller's ";
    return string_format("%s %s%s", position_in(bytes, pointer->bits), whose, name_shown(name));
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
    if (poison == POISON_FRESH && number == 0)
        return "garbage from a local that was never set";
    if (poison != POISON_NONE)
        return string_format("garbage from %s block #%" PRIu32,
                             poison == POISON_FRESH ? "an unset part of" : "freed", number);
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
    if (memory_variable(pointer, &variable) && variable.name.bytes != NULL) {
        struct range bytes = {variable.address, variable.address + variable.size};
        return pointer_by_variable(value, bytes, variable.name.bytes, variable.storage, false);
    }
    if (diagnosis_stack_holds(diagnosis, pointer))
        return "an address on the stack";
    return memory_address_info(pointer).module != NULL ? "a global address"
                                                       : string_format("0x%" PRIxPTR, pointer);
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
        return "(never set)";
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
