/* Goes through the table of libc, and calls each function with values that its row suggests. */
#define _GNU_SOURCE
#include "protocol/libc.h"
#include "scenario.h"

#include <dlfcn.h>
#include <netinet/in.h>
#include <sys/epoll.h>
#include <sys/socket.h>

#define CUSTOM(name, traits, ...) #__VA_ARGS__,
#define PLAIN(type, name, traits, ...) #__VA_ARGS__,
#define FORTIFIED PLAIN
#define UNCHECKED(name, traits) "",
static const char *const rows[] = {
#include "protocol/libc.def"
};

/* Calls that these values cannot bring to touch that argument. */
static const char left_out[] = " accept:1 accept4:1 mq_receive:1 mq_receive:3 msgrcv:1 nanosleep:1"
                               " tcgetattr:1 recvfrom:4 strsep:1 ";

/* A name, a number, an address and a format. */
static char text[16] = "127.0.0.1";

static int compare(void)
{
    return 0;
}

static long ready_socket(void)
{
    int ends[2];
    assert(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0 && write(ends[1], "some\nmore", 9) == 9);
    return ends[0];
}

static long ready_set(void)
{
    int set = epoll_create1(0);
    epoll_ctl(set, EPOLL_CTL_ADD, ready_socket(), &(struct epoll_event){EPOLLIN});
    return set;
}

static long ended_child(void)
{
    if (fork() == 0)
        _exit(0);
    return -1;
}

static long sample(const char *row, const char *argument, int role)
{
    static long zeros[LIBC_MOST_ARGUMENTS][512], used;
    static socklen_t length = 16;
#define IS(word) (strstr(argument, word) != NULL)
    if (IS("STATUS"))
        ended_child();
    if (IS("stream)"))
        return (long)fmemopen("some\nmore", 9, "r");
    if (IS("descriptor)") && role == LIBC_VALUE)
        return strstr(row, "offset")  ? open("/dev/zero", O_RDONLY)
               : strstr(row, "epoll") ? ready_set()
                                      : ready_socket();
    if (role == LIBC_VALUE)
        return IS("order")                       ? (long)compare
               : IS("folder")                    ? AT_FDCWD
               : IS("child")                     ? -1
               : IS("size") || IS("most")        ? 200
               : IS("family") || IS("count")     ? AF_INET
               : IS("length") || IS("alignment") ? 16
               : IS("option")                    ? SO_TYPE
                              : IS("domain") || IS("type") || IS("level") || IS("clock");
    if (IS("socklen_t") || strcmp(argument, "length") == 0)
        return (long)&length;
    if (IS("(service") || IS("(mode"))
        return IS("(mode") ? (long)"r" : (long)"80";
    if (IS("(format") && strstr(row, "check_date") != NULL)
        return (long)"%d";
    if (IS("WIDE_STRING"))
        return (long)L"wide";
    return role == LIBC_STRING || role >= LIBC_PRINT_FORMAT ? (long)text : (long)zeros[used++];
}

/* The next argument of a row. The length of an ADDRESS has no text of its own. */
static char *next_argument(const char **row, const char *previous)
{
    if (strstr(previous, "ADDRESS") != NULL)
        return "length";
    const char *start = *row;
    for (int depth = 0; **row != '\0' && (**row != ',' || depth > 0); ++*row)
        depth += (**row == '(') - (**row == ')');
    char *argument = strndup(start, *row - start);
    *row += **row == ',';
    return argument;
}

static void call_with_freed_block(size_t index, int spoiled)
{
    const struct libc_function *function = &libc_functions[index];
    const char *rest = rows[index], *argument = "";
    long values[LIBC_MOST_ARGUMENTS] = {0}, *value = values;
    for (int i = 0; function->roles[i] != LIBC_NO_ARGUMENT; i++) {
        argument = next_argument(&rest, argument);
        *value = sample(rows[index], argument, function->roles[i]);
        if (i == spoiled)
            free((void *)(*value = (long)malloc(512)));
        value += !IS("VALUE(double") && !IS("VALUE(float");
    }
    int (*call)(long, ...) = dlsym(RTLD_DEFAULT, function->name);
    (*call)(values[0], values[1], values[2], values[3], values[4], values[5], values[6]);
}

/* Prints the name of each call, which then has to be stopped. */
SCENARIO(every_argument)
{
    symlink(".", text);
    dup2(ready_socket(), STDIN_FILENO);
    for (size_t index = 0; index < libc_function_count; index++)
        for (int i = 0; libc_functions[index].roles[i] != LIBC_NO_ARGUMENT; i++) {
            char label[64];
            int role = libc_functions[index].roles[i];
            snprintf(label, sizeof label, " %s:%d ", libc_functions[index].name, i);
            if (role <= LIBC_HANDLE || role == LIBC_UNSEEN || strstr(left_out, label) != NULL)
                continue;
            pid_t child = fork();
            if (child == 0) {
                alarm(5);
                call_with_freed_block(index, i);
                _exit(0);
            }
            dprintf(STDOUT_FILENO, "%s%s\n", label + 1,
                    status_of(child) == 128 + SIGABRT ? "stopped" : "missed");
        }
}
