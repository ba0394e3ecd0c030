/* A count under a lock that heapguard cannot see: one that lies in code that was not rebuilt, with
 * -DLOCK for that code and -DUSER for the rest; or one beside inline assembly, with -DASSEMBLY. */
#include <pthread.h>
#include <stdatomic.h>

void take(void), give_back(void);

#ifndef USER
static atomic_flag flag = ATOMIC_FLAG_INIT;

void take(void)
{
#ifdef ASSEMBLY
    __asm__ volatile("" ::: "memory");
#else
    while (atomic_flag_test_and_set(&flag))
        continue;
#endif
}

void give_back(void)
{
    atomic_flag_clear(&flag);
}
#endif

#ifndef LOCK
static int count;

static void *add(void *unused)
{
    take();
    count++;
    give_back();
    return unused;
}

int main(void)
{
    pthread_t other;
    pthread_create(&other, NULL, add, NULL);
    add(NULL);
    return pthread_join(other, NULL);
}
#endif
