/* Calls of libc on whole elements, and mistakes that are no plain overflow. */
#include "calls.h"

/* These get a block that is one element short. */
#define SHORT(type, count) ((type *)(block = calloc((count)-wrong, sizeof(type))))

CALL(execv_list, (rest = *SHORT(char *, 2) = "name", execv("/missing", (char **)block)))
CALL(stat_result, stat("/", (struct stat *)SHORT(char, sizeof(struct stat))))
CALL(fstat_result, fstat(0, (struct stat *)SHORT(char, sizeof(struct stat))))
CALL(time_result, time((time_t *)SHORT(int, 2)))
CALL(clock_gettime_result, clock_gettime(CLOCK_REALTIME, (void *)SHORT(long, 2)))
CALL(gettimeofday_result, gettimeofday((void *)SHORT(long, 2), NULL))
CALL(ctime_moment, ctime((time_t *)SHORT(int, 2)))
CALL(localtime_moment, localtime((time_t *)SHORT(int, 2)))
CALL(mktime_date, mktime((void *)SHORT(char, sizeof(struct tm))))
CALL(sem_init_result, sem_init((void *)SHORT(char, sizeof(sem_t)), 0, 1))
CALL(pthread_mutex_init_result,
     pthread_mutex_init((void *)SHORT(char, sizeof(pthread_mutex_t)), NULL))
CALL(pthread_mutex_lock_object, pthread_mutex_lock((void *)SHORT(char, sizeof(pthread_mutex_t))))
CALL(pthread_create_result, (pthread_create((void *)SHORT(int, 2), NULL, (void *)getpid, NULL),
                             pthread_join(*(pthread_t *)block, NULL)))
CALL(gmtime_r_result, gmtime_r(&(time_t){0}, (struct tm *)SHORT(char, sizeof(struct tm))))
CALL(ctime_r_result, ctime_r(&(time_t){0}, SHORT(char, 26)))
CALL(getsockname_result, getsockname(connected(), (void *)SHORT(char, 2), &(socklen_t){100}))
CALL(wcsncat_string, wcsncat(wcscpy(SHORT(wchar_t, 4), L"a"), L"bcd", 2))
CALL(wmemmove_string, wmemmove(SHORT(wchar_t, 4), L"abc", 4))
CALL(pipe_result, pipe(SHORT(int, 2)))
CALL(pipe2_result, pipe2(SHORT(int, 2), 0))
CALL(socketpair_result, socketpair(AF_UNIX, SOCK_STREAM, 0, SHORT(int, 2)))
CALL(poll_entries, poll(SHORT(struct pollfd, 3), 3, 0))
CALL(wait_result, (fork() ?: (_exit(0), 0), wait(SHORT(int, 1))))
CALL(waitpid_result, waitpid(fork() ?: (_exit(0), 0), SHORT(int, 1), 0))
CALL(wcslen_string, wcslen(wmemset(SHORT(wchar_t, 4), L'x', 3)))
CALL(wcsnlen_string, wcsnlen(wmemset(SHORT(wchar_t, 4), L'x', 3), 100))
CALL(wcscpy_string, wcscpy(SHORT(wchar_t, 4), L"abc"))
CALL(wcscat_string, wcscat(wcscpy(SHORT(wchar_t, 4), L"a"), L"bc"))
CALL(wcsncpy_string, wcsncpy(SHORT(wchar_t, 4), L"a", 4))
CALL(wmemcpy_string, wmemcpy(SHORT(wchar_t, 4), L"abc", 4))
CALL(mbstowcs_string, mbstowcs(SHORT(wchar_t, 4), "abc", 100))
CALL(swprintf_string, swprintf(SHORT(wchar_t, 4), 100, L"%d", 123))

/* It has 16 bytes in the wrong run, so the kernel meets the fence. */
static long *message(void)
{
    return memcpy(SHORT(long, 3), &(long){1}, sizeof(long));
}

static int queue;

static void remove_queue(int signal)
{
    msgctl(queue, IPC_RMID, NULL);
}

/* It holds one message, and goes however the program ends. */
static int new_queue(void)
{
    queue = msgget(IPC_PRIVATE, 0600);
    assert(msgsnd(queue, (long[3]){1}, 16, 0) == 0);
    signal(SIGABRT, remove_queue);
    on_exit((void *)remove_queue, NULL);
    return queue;
}

CALL(msgsnd_message, msgsnd(new_queue(), message(), 16, 0))
CALL(msgrcv_message, msgrcv(new_queue(), message(), 16, 0, 0))

SCENARIO(printed_onto_itself)
{
    char *text = strcpy(malloc(32), "abc");         // <- alloc
    sprintf(text + 3, wrong ? "%s" : "%.3s", text); // <- fault
    free(text);
}

SCENARIO(compared_past_what_was_written)
{
    char *text = memcpy(malloc(32), "hello", 6 - wrong); // <- alloc
    sink = strcmp(text, "hello") + strcmp("\xff", text); // <- fault
    free(text);
}

SCENARIO(number_scanned_into_half_its_size)
{
    long *number = malloc(wrong ? 4 : 8); // <- alloc
    sscanf("1 2", "%*d %ld", number);     // <- fault
    free(number);
}

SCENARIO(copy_that_overlaps)
{
    char *text = strdup("0123456789"); // <- alloc
    memcpy(text + 5 - wrong, text, 5); // <- fault
    free(text);
}

SCENARIO(string_copy_that_overlaps)
{
    char *text = strdup("0123456789"); // <- alloc
    strcpy(text, text + 6 - wrong);    // <- fault
    free(text);
}

SCENARIO(digits_written_backwards)
{
    char *text = calloc(1, 4), *at = text + 3; // <- alloc
    for (int i = 0; i < 3 + wrong; i++)
        *--at = '1';
    puts(at); // <- fault
    free(text);
}

SCENARIO(string_never_written)
{
    char *text = malloc(32); // <- alloc
    if (!wrong)
        text[0] = '\0';
    strcat(text, "x"); // <- fault
    free(text);
}

SCENARIO(string_after_free)
{
    char *text = strdup("text"); // <- alloc
    if (wrong)
        free(text);        // <- free
    printf("%5s\n", text); // <- fault
    free(text);
}

SCENARIO(freed_list_of_parts)
{
    struct iovec *part = calloc(1, sizeof *part); // <- alloc
    if (wrong)
        free(part);     // <- free
    writev(1, part, 1); // <- fault
    free(part);
}

/* The source lies just after the destination, as the next literal often does. */
SCENARIO(appended_to_a_literal)
{
    char array[32] = "Good ";
    char *greeting = wrong ? (char *)"Good \0morning" : array;
    strcat(greeting, (wrong ? greeting : "Good \0morning") + 6); // <- fault
}

/* Nothing ends these bytes, and the searches stop far into them. */
SCENARIO(searches_in_a_long_buffer)
{
    char *text = memset(malloc(1024), 'a', 1024); // <- alloc
    if (!wrong)
        memcpy(text + 505, "needle, 42 ", 11);
    assert(strstr(text, "needle") == text + 505 && strchr(text, ',') == text + 511); // <- fault
    assert(strspn(text, "a") == 505 && atoi(text + 512) == 42 && strtok(text + 256, ",") != NULL);
    free(text);
}

/* Each target is smaller than its conversion allows, so it is diverted. */
SCENARIO(scanned_text_that_fits)
{
    char *word = malloc(8), *line = malloc(8), *some = malloc(8);
    int number = 0, read = 0;
    /* Whether %c is content with fewer characters than its width depends on the version of glibc.
     */
    int takes_fewer = sscanf("x", "%2c", some) == 1;
    FILE *in = stream_of("  a\0b 12 c d\n50%xyz", 19);
    assert(fscanf(in, "%s%d %[^\n]%n %*d%%%20c", word, &number, line, &read, some) ==
           3 + takes_fewer);
    assert(memcmp(word, "a\0b", 4) == 0 && number == 12 && strcmp(line, "c d") == 0 && read == 12);
    assert(!takes_fewer || memcmp(some, "xyz", 3) == 0);
    assert(fscanf(in, "%s", word) == EOF && word[0] == 'a');
    assert(sscanf("a long input, with no digit", "%[0-9]%s", word, line) == 0 && line[0] == 'c');
    fclose(in);
    free(word), free(line), free(some);
}

SCENARIO(calls_that_stop_early)
{
    char *three = memcpy(malloc(3), "a,c", 3);
    char *line = malloc(10);
    char *none = NULL;
    printf("%.3s %.*s %s\n", three, 2, three, none);
    assert(memchr(three, 'c', 1000) == three + 2 && strchr(three, ',') == three + 1);
    assert(strncmp(three, "a,c", 3) == 0 && strcmp(three, "b") < 0 && strcspn(three, ",") == 1);
    assert(fgets(line, 100, stream_of("short\nrest", 10)) == line && strcmp(line, "short\n") == 0);
    assert(fread(line, 2, 100, stream_of("abcde", 5)) == 2 && memcmp(line, "abcde\n", 6) == 0);
    assert(read(input_of("xy", 2), line, 1000) == 2 && memcmp(line, "xycde", 5) == 0);
    assert(snprintf(line, 100, "%d", 42) == 2 && snprintf(line, 10, "%s", outside) == 40);
    assert(sscanf("7", "%d %s", line, three) == 1 && memcpy(three + 3, three, 0));
    assert(memcpy(line, line, 10) && strncpy(line, three, 3));
    free(three);
    free(line);
}

SCENARIO(mutex_never_initialised)
{
    pthread_mutex_t *mutex = malloc(64); // <- alloc
    if (!wrong)
        *mutex = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    for (int round = 0; round < 1000; round++)
        if (pthread_mutex_trylock(mutex) == 0) // <- fault
            pthread_mutex_unlock(mutex);
    free(mutex);
}
