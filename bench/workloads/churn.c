// Two threads swap blocks through shared slots: nothing but malloc and free, half of them remote.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

enum { SLOTS = 4096, STEPS = 2000000 };

static _Atomic(char *) slots[SLOTS];

static void *churn(void *start)
{
    unsigned seed = *(unsigned *)start;
    for (int i = 0; i < STEPS; i++) {
        seed = seed * 1664525 + 1013904223;
        char *block = malloc(8 + (seed >> 24));
        block[0] = 1;
        free(atomic_exchange(&slots[(seed >> 8) % SLOTS], block));
    }
    return NULL;
}

int main(void)
{
    pthread_t threads[2];
    unsigned seeds[2] = {1, 2};
    for (int i = 0; i < 2; i++)
        pthread_create(&threads[i], NULL, churn, &seeds[i]);
    for (int i = 0; i < 2; i++)
        pthread_join(threads[i], NULL);
    for (int i = 0; i < SLOTS; i++)
        free(slots[i]);
    puts("done");
    return 0;
}
