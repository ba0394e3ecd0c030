/* For a data race. They go by who created whom, and by the locks that each side held. */
#include "base/translate.h"
#include "explainer/hints/thread_hints.h"
#include "explainer/program/memory.h"

#include <dwarf.h>

static const struct thread_state *side(const struct diagnosis *diagnosis, size_t index)
{
    return &diagnosis->finding->threads.each[index];
}

/* The side of the thread that created the other side's, or -1. */
static int creators_side(const struct diagnosis *diagnosis)
{
    for (size_t i = 0; i < 2; i++) {
        const struct thread_origin *other = &side(diagnosis, 1 - i)->origin;
        if (other->number != 0 && other->id != 0 &&
            other->creator == side(diagnosis, i)->origin.number)
            return (int)i;
    }
    return -1;
}

static size_t sides_with_locks(const struct diagnosis *diagnosis)
{
    return (size_t)(side(diagnosis, 0)->held_count > 0) + (side(diagnosis, 1)->held_count > 0);
}

static bool has_no_locks(const struct diagnosis *diagnosis)
{
    return sides_with_locks(diagnosis) == 0 && !side(diagnosis, 1)->locks_unknown;
}

static bool creator_does(const struct diagnosis *diagnosis, enum activity activity)
{
    int creator = creators_side(diagnosis);
    return creator >= 0 && side(diagnosis, (size_t)creator)->activity == activity;
}

static bool is_volatile(struct type type)
{
    return type.has_entry && dwarf_tag(&type.entry) == DW_TAG_volatile_type;
}

bool hint_hidden_state(FILE *out, const struct diagnosis *diagnosis)
{
    if (diagnosis->finding->threads.cause != RACE_ON_HIDDEN_STATE)
        return false;
    fprintf(out, _("use %s_r, which keeps that state in a variable that each thread gives it."),
            name_shown(diagnosis->finding->call));
    return true;
}

bool hint_shared_argument(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    if (!creator_does(diagnosis, ACTIVITY_WRITES) || finding->variable.storage != STORAGE_LOCAL ||
        diagnosis->declaration.name == NULL || finding->access.size != finding->variable.size)
        return false;
    const struct thread_state *created = side(diagnosis, 1 - (size_t)creators_side(diagnosis));
    if (created->origin.argument != finding->variable.address ||
        created->activity != ACTIVITY_READS || is_volatile(diagnosis->declaration.type))
        return false;
    fprintf(out,
            _("the thread was given the address of %s, not its value, and its creator goes on "
              "changing it. Give each thread a variable of its own, such as one element of an "
              "array."),
            name_shown(diagnosis->declaration.name));
    return true;
}

bool hint_join_first(FILE *out, const struct diagnosis *diagnosis)
{
    if (creator_does(diagnosis, ACTIVITY_FREES))
        return hint_says(out, _("join the thread before you free what it uses. A sleep does not "
                                "make sure that it has finished."));
    return has_no_locks(diagnosis) && creator_does(diagnosis, ACTIVITY_READS) &&
           hint_says(out, _("if this is the thread's result, join the thread before you read it. "
                            "To read it while the thread runs, both must hold one mutex."));
}

bool hint_volatile_is_no_lock(FILE *out, const struct diagnosis *diagnosis)
{
    return has_no_locks(diagnosis) && is_volatile(diagnosis->declaration.type) &&
           hint_says(out, _("volatile does not order threads. Declare the variable _Atomic, or in "
                            "C++ std::atomic, or hold one mutex for every use of it."));
}

/* Whether the sides hold one lock, which both can only do as readers. */
static bool share_a_lock(const struct thread_state *one, const struct thread_state *other)
{
    for (size_t i = 0; i < one->held_count; i++)
        for (size_t j = 0; j < other->held_count; j++)
            if (one->held[i].address == other->held[j].address && one->held[i].shared &&
                other->held[j].shared)
                return true;
    return false;
}

bool hint_write_under_read_lock(FILE *out, const struct diagnosis *diagnosis)
{
    return share_a_lock(side(diagnosis, 0), side(diagnosis, 1)) &&
           hint_says(out, _("many threads can hold a read lock at once, so it allows no writing. "
                            "Take the write lock for this."));
}

static const struct lock_facts *last_lock(const struct thread_state *state)
{
    return &state->held[state->held_count - 1];
}

static bool is_local(const struct lock_facts *lock)
{
    struct variable_facts variable;
    return memory_variable(lock->address, &variable) && variable.storage == STORAGE_LOCAL;
}

bool hint_mutex_of_its_own(FILE *out, const struct diagnosis *diagnosis)
{
    if (sides_with_locks(diagnosis) < 2)
        return false;
    const struct lock_facts *one = last_lock(side(diagnosis, 0));
    const struct lock_facts *other = last_lock(side(diagnosis, 1));
    if (one->copied || other->copied)
        return hint_says(out, _("a copy of a mutex is another mutex, and keeps nobody out of the "
                                "first. Give the threads a pointer to one mutex, and do not copy "
                                "the struct that holds it."));
    return one->stack == other->stack && is_local(one) && is_local(other) &&
           hint_says(out, _("each thread locks a mutex of its own, or a copy of one, so none ever "
                            "waits. They must all lock the same mutex."));
}

bool hint_different_locks(FILE *out, const struct diagnosis *diagnosis)
{
    return sides_with_locks(diagnosis) == 2 &&
           hint_says(out, _("the threads hold different locks, which do not keep each other out. "
                            "Use one and the same mutex wherever this memory is used."));
}

bool hint_no_lock(FILE *out, const struct diagnosis *diagnosis)
{
    if (side(diagnosis, 1)->locks_unknown)
        return false;
    if (sides_with_locks(diagnosis) == 1)
        return hint_says(out, _("a lock protects memory only if every thread takes it, even to "
                                "read. One of these two holds none."));
    if (creator_does(diagnosis, ACTIVITY_WRITES) &&
        side(diagnosis, 1 - (size_t)creators_side(diagnosis))->activity == ACTIVITY_READS)
        return hint_says(out, _("set it before the thread is created. To change it while the "
                                "thread runs, both must hold one mutex."));
    return hint_says(out, _("hold one mutex in every thread while it uses this memory, or give "
                            "each thread memory of its own."));
}

/* To declare it further out would only leave a race. */
bool hint_thread_outlives_local(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    return finding->owners.user.number != finding->owners.owner.number &&
           finding->owners.user.argument - finding->variable.address < finding->variable.size &&
           hint_says(out, _("the thread was given the address of a local that ended before it did. "
                            "Give each thread memory of its own that lasts until the join, such as "
                            "one element of an array, or a block from malloc."));
}
