#include "runtime/access/object.h"

#include "guards/poison.h"
#include "runtime/heap/block.h"
#include "runtime/joint/joint.h"
#include "runtime/shadow/shadow.h"
#include "runtime/variables/chain.h"
#include "runtime/variables/globals.h"
#include "runtime/variables/locals.h"

static bool holds_all(struct range outer, struct range inner)
{
    return outer.start <= inner.start && inner.end <= outer.end;
}

bool object_allows(const struct object *object, struct range bytes)
{
    return !object->block.freed && object->life == LIFE_CURRENT && holds_all(object->bytes, bytes);
}

static struct object of_variable(const struct variable *variable)
{
    return (struct object){variable_bytes(&variable->facts), .variable = variable->facts,
                           .life = variable->life};
}

/* The lab's blocks may lie inside a block of the heap. */
static struct object block_near(uintptr_t address)
{
    struct block_facts block = {0};
    if (!lab_find_block(address, &block))
        block = block_facts(block_nearest(address));
    return (struct object){{block.address, block.address + block.size}, .block = block};
}

/* A frame that would accuse the access has to be shown to be in use. */
static bool find_local(struct range bytes, struct object *object)
{
    struct variable local;
    if (!local_near(bytes.start, &local))
        return false;
    /* In a block, it must be on a coroutine's stack. */
    if (object->block.address != 0 && !holds_all(object->bytes, local.frame))
        return false;
    struct object found = of_variable(&local);
    if (local.frame.end != 0 && !object_allows(&found, bytes) &&
        !chain_holds(local.frame, local.facts.pc))
        return false;
    *object = found;
    return true;
}

bool object_near(struct range bytes, struct object *object)
{
    *object = block_near(bytes.start);
    bool is_block = object->block.address != 0;
    if (!shadow_active() ||
        (is_block && !object_allows(object, (struct range){bytes.start, bytes.start + 1})))
        return is_block;
    if (find_local(bytes, object) || is_block)
        return true;
    struct variable global;
    if (!global_near(bytes.start, &global))
        return false;
    *object = of_variable(&global);
    return true;
}

enum kind object_fault(const struct object *object, uintptr_t address)
{
    bool before = address < object->bytes.start;
    if (object->bytes.start == 0)
        return KIND_WILD_ACCESS;
    if (object->block.freed)
        return KIND_USE_AFTER_FREE;
    if (object->life != LIFE_CURRENT)
        return object->life == LIFE_RETURNED ? KIND_USE_AFTER_RETURN : KIND_USE_AFTER_SCOPE;
    if (object->variable.storage == STORAGE_NONE)
        return before ? KIND_HEAP_UNDERFLOW : KIND_HEAP_OVERFLOW;
    if (object->variable.storage == STORAGE_LOCAL)
        return before ? KIND_LOCAL_UNDERFLOW : KIND_LOCAL_OVERFLOW;
    return before ? KIND_GLOBAL_UNDERFLOW : KIND_GLOBAL_OVERFLOW;
}

uint64_t object_fill_at(uintptr_t address)
{
    struct block_facts in_lab = {0};
    /* Unless the lab serves malloc, it is in a library of its own, which has no key. */
    if (lab_find_block(address, &in_lab))
        return poison_word(POISON_FRESH, in_lab.number) ^ (allocator_is_heap() ? poison_key : 0);
    struct block block = block_at(address);
    return poison_word(POISON_FRESH,
                       block.span != NULL ? block_record(block)->fill_number : LOCAL_FILL_NUMBER);
}
