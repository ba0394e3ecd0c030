/* Locks, condition variables and semaphores. One that nobody has initialised may work by luck in
 * a plain program, where fresh memory is often zero. Here it would fail without a word, or hang. */
#include "runtime/libc/unset.h"

#include <pthread.h>
#include <semaphore.h>

#define REPLACE_INITIALISER(name, type, parameters, values)                                        \
    REPLACE(int, name, type *object, UNPACK parameters)                                            \
    {                                                                                              \
        check_write(#name, object, sizeof *object);                                                \
        return REAL(name)(object, UNPACK values);                                                  \
    }

REPLACE_INITIALISER(pthread_mutex_init, pthread_mutex_t, (const void *manner), (manner))
REPLACE_INITIALISER(pthread_cond_init, pthread_cond_t, (const void *manner), (manner))
REPLACE_INITIALISER(pthread_rwlock_init, pthread_rwlock_t, (const void *manner), (manner))
REPLACE_INITIALISER(sem_init, sem_t, (int shared, unsigned value), (shared, value))

/* Every way to initialise one sets its first word. */
static NOINLINE void check_closely(const char *call, const void *object, size_t size)
{
    if (check_read(call, object, size))
        check_value(call, object, sizeof(uint64_t));
}

INLINE void check_ready(const char *call, const void *object, size_t size)
{
    size_t room = marks_count() ? plain_room(object, NULL) : room_at(object);
    /* Every byte of a fill has its top bit set. */
    if (room != ROOM_UNLIMITED &&
        UNLIKELY(room < size || *(const volatile signed char *)object < 0))
        check_closely(call, object, size);
}

#define REPLACE_USE(name, type)                                                                    \
    REPLACE(int, name, type *object)                                                               \
    {                                                                                              \
        check_ready(#name, object, sizeof *object);                                                \
        return REAL(name)(object);                                                                 \
    }

REPLACE_USE(pthread_mutex_lock, pthread_mutex_t)
REPLACE_USE(pthread_mutex_trylock, pthread_mutex_t)
REPLACE_USE(pthread_mutex_unlock, pthread_mutex_t)
REPLACE_USE(pthread_cond_signal, pthread_cond_t)
REPLACE_USE(pthread_cond_broadcast, pthread_cond_t)
REPLACE_USE(pthread_rwlock_rdlock, pthread_rwlock_t)
REPLACE_USE(pthread_rwlock_wrlock, pthread_rwlock_t)
REPLACE_USE(sem_wait, sem_t)
REPLACE_USE(sem_trywait, sem_t)
REPLACE_USE(sem_post, sem_t)

REPLACE(int, pthread_cond_wait, pthread_cond_t *condition, pthread_mutex_t *mutex)
{
    check_ready("pthread_cond_wait", condition, sizeof *condition);
    check_ready("pthread_cond_wait", mutex, sizeof *mutex);
    return REAL(pthread_cond_wait)(condition, mutex);
}
