/* Each scenario makes one libc call touch one byte too many of a block of 10. */
#include "scenario.h"

#include <arpa/inet.h>
#include <dirent.h>
#include <poll.h>
#include <strings.h>
#include <sys/msg.h>
#include <sys/random.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <time.h>
#include <wchar.h>

static char *block;
static char outside[64] = "0123456789012345678901234567890123456789";

/* How many bytes to touch, and a string that fills that many with its terminator. */
#define SIZE (10 + wrong)
#define TEXT (wrong ? "0123456789" : "012345678")

static inline __attribute__((always_inline)) void *fresh(void)
{
    return block = malloc(10);
}

/* Digits, with room for a terminator only in the corrected run. */
static char *digits(void)
{
    memcpy(fresh(), TEXT, 10);
    return block;
}

static int input_of(const char *text, size_t size)
{
    int ends[2];
    assert(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0);
    assert(write(ends[1], text, size) == size);
    close(ends[1]);
    return ends[0];
}

static FILE *stream_of(const char *text, size_t size)
{
    return fdopen(input_of(text, size), "r");
}

static int file_of(size_t size)
{
    int file = memfd_create("input", 0);
    assert(write(file, outside, size) == size);
    return file;
}

static int connected(void)
{
    int ends[2];
    assert(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0);
    return ends[0];
}

char *gets(char *);
static char *rest;
static size_t claimed = 100;

#define CALL(name, call)                                                                           \
    SCENARIO(name)                                                                                 \
    {                                                                                              \
        sink = (long)(call);                                                                       \
    }

CALL(memcpy_writes, memcpy(fresh(), outside, SIZE))
CALL(memcpy_reads, memcpy(outside, digits(), SIZE))
CALL(memmove_writes, memmove(fresh(), outside, SIZE))
CALL(mempcpy_writes, mempcpy(fresh(), outside, SIZE))
CALL(memccpy_writes, memccpy(fresh(), TEXT, 0, 64))
CALL(memset_writes, memset(fresh(), 0, SIZE))
CALL(bzero_writes, (bzero(fresh(), SIZE), 0))
CALL(explicit_bzero_writes, (explicit_bzero(fresh(), SIZE), 0))
CALL(bcopy_writes, (bcopy(outside, fresh(), SIZE), 0))
CALL(memcmp_reads, memcmp(outside, digits(), SIZE))
CALL(memchr_reads, memchr(digits(), 0, 1000))
CALL(memrchr_reads, memrchr(digits(), 'x', SIZE))
CALL(memmem_reads, memmem(digits(), SIZE, "x", 1))
CALL(strlen_reads, strlen(digits()))
CALL(strnlen_reads, strnlen(digits(), 1000))
CALL(strcpy_writes, strcpy(fresh(), TEXT))
CALL(strcpy_reads, strcpy(outside, digits()))
CALL(stpcpy_writes, stpcpy(fresh(), TEXT))
CALL(strncpy_writes, strncpy(fresh(), "a", SIZE))
CALL(stpncpy_writes, stpncpy(fresh(), "a", SIZE))
CALL(strcat_writes, strcat(strcpy(fresh(), ""), TEXT))
CALL(strncat_writes, strncat(strcpy(fresh(), ""), outside, SIZE - 1))
CALL(strdup_reads, rest = strdup(digits()))
CALL(strndup_reads, rest = strndup(digits(), 1000))
CALL(strcmp_reads, strcmp(digits(), outside))
CALL(strncmp_reads, strncmp(outside, digits(), 1000))
CALL(strcasecmp_reads, strcasecmp(digits(), outside))
CALL(strncasecmp_reads, strncasecmp(digits(), outside, 1000))
CALL(strcoll_reads, strcoll(digits(), outside))
CALL(strchr_reads, strchr(digits(), 'x'))
CALL(strchrnul_reads, strchrnul(digits(), 'x'))
CALL(strrchr_reads, strrchr(digits(), '0'))
CALL(strstr_reads, strstr(digits(), "xy"))
CALL(strcasestr_reads, strcasestr(digits(), "xy"))
CALL(strpbrk_reads, strpbrk(digits(), "xy"))
CALL(strspn_reads, strspn(digits(), "0123456789"))
CALL(strcspn_reads, strcspn(digits(), "xy"))
CALL(strtok_reads, strtok(digits(), " "))
CALL(strtok_r_reads, strtok_r(digits(), " ", &rest))
CALL(strsep_reads, (rest = digits(), strsep(&rest, " ")))
CALL(atoi_reads, atoi(digits()))
CALL(atol_reads, atol(digits()))
CALL(atoll_reads, atoll(digits()))
CALL(atof_reads, atof(digits()))
CALL(strtol_reads, strtol(digits(), &rest, 10))
CALL(strtoul_reads, strtoul(digits(), NULL, 10))
CALL(strtod_reads, strtod(digits(), &rest))
CALL(printf_reads,
     printf("%d %lld %f %Lf %*.*s %p %s", 1, 2LL, 3.0, 4.0L, 3, 2, "abc", NULL, digits()))
CALL(fprintf_reads, fprintf(stdout, "%.*s", SIZE, digits()))
CALL(dprintf_reads, dprintf(1, digits()))
CALL(asprintf_reads, asprintf(&rest, "%s", digits()))
CALL(sprintf_writes, sprintf(fresh(), "%s", TEXT))
CALL(snprintf_writes, snprintf(fresh(), 1000, "%s", TEXT))
CALL(puts_reads, puts(digits()))
CALL(fputs_reads, fputs(digits(), stdout))
CALL(fwrite_reads, fwrite(digits(), 1, SIZE, stdout))
CALL(write_reads, write(1, digits(), SIZE))
CALL(pwrite_reads, pwrite(file_of(0), digits(), SIZE, 0))
CALL(send_reads, send(connected(), digits(), SIZE, 0))
CALL(sendto_reads, sendto(connected(), digits(), SIZE, 0, NULL, 0))
CALL(writev_reads, writev(1, &(struct iovec){digits(), SIZE}, 1))
CALL(read_writes, read(input_of(outside, SIZE), fresh(), 1000))
CALL(pread_writes, pread(file_of(SIZE), fresh(), 1000, 0))
CALL(recv_writes, recv(input_of(outside, SIZE), fresh(), 1000, 0))
CALL(recvfrom_writes, recvfrom(input_of(outside, SIZE), fresh(), 1000, 0, NULL, NULL))
CALL(readv_writes,
     readv(input_of(outside, SIZE + 2), (struct iovec[]){{outside, 2}, {fresh(), 99}}, 2))
CALL(fread_writes, fread(fresh(), 4, 1000, stream_of(outside, SIZE)))
CALL(fgets_writes, fgets(fresh(), 1000, stream_of("\0\0\0\0\0\0\0\0\0\0", SIZE - 1)))
CALL(gets_writes, (dup2(input_of(outside, SIZE - 1), 0), gets(fresh())))
CALL(getline_writes, (fresh(), getline(&block, &claimed, stream_of(outside, SIZE - 1))))
CALL(sscanf_reads, sscanf(digits(), "%*d"))
CALL(sscanf_writes, sscanf(TEXT, "%[^]x]", fresh()))
CALL(fscanf_writes, fscanf(stream_of(outside, SIZE), "%c%s", outside, fresh()))
CALL(scanf_writes, (dup2(input_of(outside, SIZE - 1), 0), scanf("%s", fresh())))

CALL(strftime_writes, strftime(fresh(), 1000, TEXT, &(struct tm){0}))
CALL(inet_ntop_writes, inet_ntop(AF_INET, (char[]){10, 10, 1, 9 + wrong}, fresh(), 1000))
CALL(realpath_writes, realpath(wrong ? "/usr/share" : "/usr", fresh()))
CALL(getcwd_writes, (chdir(wrong ? "/usr/share" : "/usr"), getcwd(fresh(), 1000)))
CALL(getrandom_writes, getrandom(fresh(), SIZE, 0))
CALL(fopen_reads, fopen(digits(), "r"))
CALL(open_reads, open(digits(), O_WRONLY | O_CREAT, 0600))
CALL(opendir_reads, opendir(digits()))
CALL(unlink_reads, unlink(digits()))
CALL(mkdir_reads, mkdir(digits(), 0700))
CALL(rmdir_reads, rmdir(digits()))
CALL(creat_reads, creat(digits(), 0600))
CALL(rename_reads, rename("missing", digits()))
CALL(readlink_writes,
     (unlink("link"), symlink(outside + 30 - wrong, "link"), readlink("link", fresh(), 1000)))
CALL(stat_reads, stat(digits(), &(struct stat){0}))
CALL(execvp_reads, execvp("/missing", (char *[]){digits(), NULL}))
CALL(qsort_reads, (qsort(digits(), SIZE, 1, (__compar_fn_t)getpid), 0))

/* These get a block that is one element short. */
#define SHORT(type, count) ((type *)(block = calloc((count)-wrong, sizeof(type))))

CALL(execv_list, (rest = *SHORT(char *, 2) = "name", execv("/missing", (char **)block)))
CALL(stat_result, stat("/", (struct stat *)SHORT(char, sizeof(struct stat))))
CALL(fstat_result, fstat(0, (struct stat *)SHORT(char, sizeof(struct stat))))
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
