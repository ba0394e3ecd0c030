/* Mistakes between threads. */
#include "cli/explain/lessons.h"

/* clang-format off */
const struct lesson thread_lessons[KIND_COUNT] = {
    [KIND_DATA_RACE] = {
        .summary = N_("two threads used the same memory, and nothing ordered them"),
        N_("If one thread writes memory that another reads or writes, something must make\n"
           "one of them come first: a mutex that both take, a join, a semaphore or an atomic\n"
           "variable. Without that, the result changes from run to run, even if it looks\n"
           "right today. sleep and volatile order nothing.\n"),
        N_("int total;\n"
           "void *add(void *arg)\n"
           "{\n"
           "    total++;                            // both threads may read the same old value\n"
           "    return NULL;\n"
           "}\n"
           "int main(void)\n"
           "{\n"
           "    pthread_t other;\n"
           "    pthread_create(&other, NULL, add, NULL);\n"
           "    add(NULL);\n"
           "    pthread_join(other, NULL);\n"
           "}\n"),
        "int total;\n"
        "pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;\n"
        "void *add(void *arg)\n"
        "{\n"
        "    pthread_mutex_lock(&lock);\n"
        "    total++;\n"
        "    pthread_mutex_unlock(&lock);\n"
        "    return NULL;\n"
        "}\n"
        "int main(void)\n"
        "{\n"
        "    pthread_t other;\n"
        "    pthread_create(&other, NULL, add, NULL);\n"
        "    add(NULL);\n"
        "    pthread_join(other, NULL);\n"
        "}\n",
        "heapguard cc"},
    [KIND_DEADLOCK] = {
        .summary = N_("threads wait for something that can never happen"),
        N_("A thread that waits for a lock goes on only when the holder unlocks it. If the\n"
           "holder is the same thread, has ended, or waits for this thread in its turn, that\n"
           "never happens. Nor does a signal or a post come if every thread is waiting.\n"),
        N_("pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;\n"
           "for (int i = 0; i < 3; i++) {\n"
           "    pthread_mutex_lock(&lock);\n"
           "    if (i == 1)\n"
           "        continue;                       // skips the unlock\n"
           "    pthread_mutex_unlock(&lock);\n"
           "}\n"),
        "pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;\n"
        "for (int i = 0; i < 3; i++) {\n"
        "    if (i == 1)\n"
        "        continue;\n"
        "    pthread_mutex_lock(&lock);\n"
        "    pthread_mutex_unlock(&lock);\n"
        "}\n"},
    [KIND_LOCK_ORDER] = {
        .summary = N_("threads take locks in orders that could deadlock"),
        N_("One thread takes lock a and then b, and another takes b and then a. This run was\n"
           "lucky. In another, each gets its first lock and waits for ever for the second.\n"
           "Take the locks in the same order in every thread.\n"),
        N_("pthread_mutex_t locks[2];\n"
           "void *use_both(void *arg)\n"
           "{\n"
           "    int first = arg != NULL;            // differs between the threads\n"
           "    pthread_mutex_lock(&locks[first]);\n"
           "    pthread_mutex_lock(&locks[1 - first]);\n"
           "    pthread_mutex_unlock(&locks[0]);\n"
           "    pthread_mutex_unlock(&locks[1]);\n"
           "    return NULL;\n"
           "}\n"
           "int main(void)\n"
           "{\n"
           "    pthread_t other;\n"
           "    pthread_create(&other, NULL, use_both, &other);\n"
           "    sleep(1);\n"
           "    use_both(NULL);\n"
           "    pthread_join(other, NULL);\n"
           "}\n"),
        "pthread_mutex_t locks[2];\n"
        "void *use_both(void *arg)\n"
        "{\n"
        "    pthread_mutex_lock(&locks[0]);\n"
        "    pthread_mutex_lock(&locks[1]);\n"
        "    pthread_mutex_unlock(&locks[0]);\n"
        "    pthread_mutex_unlock(&locks[1]);\n"
        "    return NULL;\n"
        "}\n"
        "int main(void)\n"
        "{\n"
        "    pthread_t other;\n"
        "    pthread_create(&other, NULL, use_both, &other);\n"
        "    use_both(NULL);\n"
        "    pthread_join(other, NULL);\n"
        "}\n"},
    [KIND_LOCK_MISUSE] = {
        .summary = N_("a lock, condition variable or thread was used against its rules"),
        N_("Only the thread that locked a mutex may unlock it, or wait on a condition\n"
           "variable with it. A lock may be destroyed or freed only when no thread holds it,\n"
           "and may not be used afterwards. A thread is joined once, unless it is detached.\n"),
        N_("pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;\n"
           "pthread_mutex_lock(&lock);\n"
           "pthread_mutex_destroy(&lock);           // it is still locked\n"),
        "pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;\n"
        "pthread_mutex_lock(&lock);\n"
        "pthread_mutex_unlock(&lock);\n"
        "pthread_mutex_destroy(&lock);\n"},
};
/* clang-format on */
