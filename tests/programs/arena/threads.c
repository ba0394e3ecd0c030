/* Correct: threads share the arena through a policy that calls back in, while one forks. */
#include "mem.h"
#include "mem_os.h"

#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { THREADS = 3, ROUNDS = 3000, FORKS = 20 };

static void *churn(void *mark)
{
    for (size_t round = 0; round < ROUNDS; round++) {
        char *block = memcpy(mem_alloc(sizeof mark), &mark, sizeof mark);
        block = mem_realloc(block, sizeof mark + round % 300);
        assert(memcmp(block, &mark, sizeof mark) == 0);
        mem_free(block);
    }
    return NULL;
}

int main(void)
{
    pthread_t threads[THREADS];
    mem_set_fit_handler(mem_best_fit);
    for (size_t i = 0; i < THREADS; i++)
        pthread_create(&threads[i], NULL, churn, (void *)i);
    for (int i = 0; i < FORKS; i++) {
        if (fork() == 0) {
            mem_free(mem_alloc(1));
            exit(0);
        }
        int status = -1;
        assert(wait(&status) > 0 && status == 0);
    }
    for (size_t i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    return 0;
}
