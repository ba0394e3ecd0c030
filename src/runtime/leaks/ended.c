#include "runtime/leaks/ended.h"

#include "base/pages.h"
#include "base/thread.h"

enum { REMEMBERED = 256 }; /* more than libc keeps stacks for */

/* A descriptor's first word tells whether the memory is still that stack. */
static struct entry {
    _Atomic uintptr_t self;
    uint64_t first_word;
    struct range stack;
    atomic_bool collected;
} entries[REMEMBERED];

static struct entry *entry_of(pthread_t thread)
{
    for (struct entry *entry = entries; entry < entries + REMEMBERED; entry++)
        if (atomic_load_explicit(&entry->self, memory_order_relaxed) == thread)
            return entry;
    return NULL;
}

void ended_note_start(void)
{
    for (struct entry *entry; (entry = entry_of(pthread_self())) != NULL;)
        entry->self = 0;
}

static bool is_detached(void)
{
    pthread_attr_t attributes;
    int state = PTHREAD_CREATE_JOINABLE;
    if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getdetachstate(&attributes, &state);
        pthread_attr_destroy(&attributes);
    }
    return state == PTHREAD_CREATE_DETACHED;
}

void ended_note_end(void)
{
    static _Atomic size_t count;
    struct entry *entry = &entries[count++ % REMEMBERED];
    entry->self = 0;
    entry->first_word = load_word(pthread_self());
    entry->stack = this_thread.stack;
    entry->collected = is_detached();
    entry->self = pthread_self();
}

void ended_note_collected(pthread_t thread)
{
    struct entry *entry = entry_of(thread);
    if (entry != NULL)
        entry->collected = true;
}

static bool is_still_ended(const struct entry *entry, const struct paused_thread *running)
{
    for (; running != NULL; running = running->next)
        if (running->self == entry->self)
            return false;
    uint64_t word = 0;
    return pages_copy_safely(&word, entry->self, sizeof word) && word == entry->first_word;
}

bool ended_next(size_t *cursor, struct range mapping, const struct paused_thread *running,
                struct ended_thread *thread)
{
    while (*cursor < REMEMBERED) {
        const struct entry *entry = &entries[(*cursor)++];
        uintptr_t self = entry->self;
        if (range_holds(mapping, self) && is_still_ended(entry, running)) {
            uintptr_t end = min_size(self + THREAD_DESCRIPTOR_BYTES, mapping.end);
            *thread = (struct ended_thread){entry->stack, {self, entry->collected ? self : end}};
            return true;
        }
    }
    return false;
}
