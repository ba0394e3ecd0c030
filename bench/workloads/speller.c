// A chained hash table of words: load, look up, unload.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BUCKETS = 1 << 17, WORDS = 400000, ROUNDS = 3 };

struct entry {
    char *word;
    struct entry *next;
};

static struct entry **bucket(struct entry **table, const char *word)
{
    unsigned hash = 5381;
    while (*word)
        hash = hash * 33 + (unsigned char)*word++;
    return &table[hash % BUCKETS];
}

int main(void)
{
    long found = 0;
    char word[32];
    for (int round = 0; round < ROUNDS; round++) {
        struct entry **table = calloc(BUCKETS, sizeof *table);
        for (int i = 0; i < WORDS; i++) {
            snprintf(word, sizeof word, "word%x", i * 3);
            struct entry *entry = malloc(sizeof *entry), **head = bucket(table, word);
            entry->word = strcpy(malloc(strlen(word) + 1), word);
            entry->next = *head;
            *head = entry;
        }
        for (int i = 0; i < WORDS; i++) {
            snprintf(word, sizeof word, "word%x", i * 2);
            for (struct entry *entry = *bucket(table, word); entry; entry = entry->next)
                found += strcmp(entry->word, word) == 0;
        }
        for (int i = 0; i < BUCKETS; i++) {
            for (struct entry *entry = table[i], *next; entry; entry = next) {
                next = entry->next;
                free(entry->word);
                free(entry);
            }
        }
        free(table);
    }
    printf("%ld\n", found);
    return 0;
}
