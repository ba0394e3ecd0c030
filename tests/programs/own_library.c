/* A library with functions and a variable by names that ISO C leaves free, and a program that uses
 * it. The program leaks, so that a report runs. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

struct queue {
    int count, items[4];
};
int poll(struct queue *queue, int fallback);
double send(int count, ...);
struct queue *clone(const struct queue *queue);
int count_waits(void);

#ifdef LIBRARY
int wait;

int count_waits(void)
{
    return ++wait;
}

int poll(struct queue *queue, int fallback)
{
    return queue->count > 0 ? queue->items[--queue->count] : fallback;
}

double send(int count, ...)
{
    va_list numbers;
    va_start(numbers, count);
    double sum = 0;
    while (count-- > 0)
        sum += va_arg(numbers, double);
    va_end(numbers);
    return sum;
}

struct queue *clone(const struct queue *queue)
{
    struct queue *copy = malloc(sizeof *copy);
    *copy = *queue;
    return copy;
}
#else
int main(void)
{
    int (*volatile take)(struct queue *, int) = poll;
    struct queue *queue = clone(&(struct queue){2, {7, 8}});
    int first = poll(queue, 10);
    printf("%d %d %.1f %d\n", first, take(queue, 10), send(2, 1.5, 2.0), count_waits());
    queue = NULL;
    return 0;
}
#endif
