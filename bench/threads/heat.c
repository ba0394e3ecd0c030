// Two threads relax halves of one grid, with a barrier between steps: many accesses, few locks.
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 300, STEPS = 600, THREADS = 2 };

static double *grids[2];
static pthread_barrier_t step_done;

static void *relax(void *argument)
{
    int share = (SIDE - 2) / THREADS, first = 1 + *(int *)argument * share;
    for (int step = 0; step < STEPS; step++) {
        const double *from = grids[step % 2];
        double *to = grids[1 - step % 2];
        for (int row = first; row < first + share; row++)
            for (int at = row * SIDE + 1; at < (row + 1) * SIDE - 1; at++)
                to[at] = (from[at - 1] + from[at + 1] + from[at - SIDE] + from[at + SIDE]) / 4;
        pthread_barrier_wait(&step_done);
    }
    return NULL;
}

int main(void)
{
    for (int g = 0; g < 2; g++) {
        grids[g] = calloc(SIDE * SIDE, sizeof(double));
        for (int column = 0; column < SIDE; column++)
            grids[g][column] = 100;
    }
    pthread_barrier_init(&step_done, NULL, THREADS);
    pthread_t threads[THREADS];
    int numbers[THREADS];
    for (int t = 0; t < THREADS; t++) {
        numbers[t] = t;
        pthread_create(&threads[t], NULL, relax, &numbers[t]);
    }
    for (int t = 0; t < THREADS; t++)
        pthread_join(threads[t], NULL);
    printf("%.6f\n", grids[0][10 * SIDE + SIDE / 2]);
    pthread_barrier_destroy(&step_done);
    free(grids[0]);
    free(grids[1]);
    return 0;
}
