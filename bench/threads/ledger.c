// Four threads add and remove entries in a table with a lock for each bucket: many locks and
// blocks.
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

enum { BUCKETS = 1024, ROUNDS = 600000, THREADS = 4, KEYS_EACH = 2000 };

struct entry {
    unsigned key;
    struct entry *next;
};

static struct bucket {
    pthread_mutex_t lock;
    struct entry *first;
} table[BUCKETS];

static void toggle(unsigned key)
{
    struct bucket *bucket = &table[key * 2654435761u >> 22];
    pthread_mutex_lock(&bucket->lock);
    struct entry **link = &bucket->first;
    while (*link != NULL && (*link)->key != key)
        link = &(*link)->next;
    struct entry *found = *link;
    if (found != NULL) {
        *link = found->next;
        free(found);
    } else {
        *link = malloc(sizeof **link);
        **link = (struct entry){key, NULL};
    }
    pthread_mutex_unlock(&bucket->lock);
}

static void *work(void *argument)
{
    unsigned number = *(unsigned *)argument, state = number + 1;
    for (int round = 0; round < ROUNDS; round++) {
        state = state * 1664525 + 1013904223;
        toggle(number * KEYS_EACH + (state >> 8) % KEYS_EACH);
    }
    return NULL;
}

int main(void)
{
    for (int b = 0; b < BUCKETS; b++)
        pthread_mutex_init(&table[b].lock, NULL);
    pthread_t threads[THREADS];
    unsigned numbers[THREADS];
    for (unsigned t = 0; t < THREADS; t++) {
        numbers[t] = t;
        pthread_create(&threads[t], NULL, work, &numbers[t]);
    }
    for (int t = 0; t < THREADS; t++)
        pthread_join(threads[t], NULL);
    int left = 0;
    for (int b = 0; b < BUCKETS; b++)
        for (struct entry *entry = table[b].first, *next; entry != NULL; entry = next, left++) {
            next = entry->next;
            free(entry);
        }
    printf("%d entries\n", left);
    return 0;
}
