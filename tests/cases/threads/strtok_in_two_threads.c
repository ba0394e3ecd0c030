// expect: data-race
// Each thread splits its own line, but strtok keeps one hidden position inside the C library for both.
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char text[40];
    int sum;
} Row;

void *add_row(void *arg)
{
    Row *row = arg;
#ifdef FIXED
    char *rest;
    char *field = strtok_r(row->text, ",", &rest);
#else
    char *field = strtok(row->text, ","); // <- fault
#endif
    while (field != NULL) {
        row->sum += atoi(field);
#ifdef FIXED
        field = strtok_r(NULL, ",", &rest);
#else
        field = strtok(NULL, ",");        // <- fault
#endif
    }
    return NULL;
}

int main(void)
{
    Row rows[] = {{"4,8,15,16", 0}, {"23,42,7,1", 0}};
    pthread_t threads[2];
    for (int i = 0; i < 2; i++)
        pthread_create(&threads[i], NULL, add_row, &rows[i]);
    for (int i = 0; i < 2; i++)
        pthread_join(threads[i], NULL);

    printf("the rows add up to %d and %d\n", rows[0].sum, rows[1].sum);
    return 0;
}
