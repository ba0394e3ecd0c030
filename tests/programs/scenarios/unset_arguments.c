/* Objects that are given to libc before they are complete. */
#include "scenario.h"

#include <netdb.h>
#include <poll.h>

SCENARIO(arguments_with_no_room_for_null)
{
    char *arguments[3 - wrong];
    memcpy(arguments, (char *[]){"ls", "-l", NULL}, sizeof arguments);
    execv("/missing", arguments);
}

SCENARIO(arguments_that_never_end)
{
    char *arguments[8];
    arguments[0] = "ls";
    arguments[1 + wrong] = NULL;
    execv("/missing", arguments);
}

SCENARIO(condition_never_initialised)
{
    struct {
        int count;
        pthread_cond_t ready;
    } queue;
    if (!wrong)
        pthread_cond_init(&queue.ready, NULL);
    /* The wrong one may wait for ever. */
    signal(SIGALRM, _exit);
    alarm(1);
    pthread_cond_signal(&queue.ready);
}

SCENARIO(action_with_no_flags)
{
    struct sigaction action;
    action.sa_handler = SIG_IGN;
    sigemptyset(&action.sa_mask);
    if (!wrong)
        action.sa_flags = 0;
    sigaction(SIGUSR1, &action, NULL);
}

SCENARIO(date_with_no_summer_time)
{
    struct tm date;
    date.tm_year = date.tm_mon = date.tm_mday = date.tm_hour = date.tm_min = date.tm_sec = 1;
    if (!wrong)
        date.tm_isdst = -1;
    sink = mktime(&date);
}

SCENARIO(date_printed_with_no_month)
{
    struct tm date;
    char text[16];
    date.tm_year = date.tm_mday = 1;
    strftime(text, sizeof text, wrong ? "%d/%m/%Y" : "%d %%m %Y%", &date);
}

SCENARIO(date_printed_with_no_weekday)
{
    struct tm date;
    date.tm_year = date.tm_mon = date.tm_mday = date.tm_hour = date.tm_min = date.tm_sec = 1;
    if (!wrong)
        date.tm_wday = 0;
    asctime(&date);
}

SCENARIO(poll_with_no_events)
{
    struct pollfd entries[2];
    entries[0].fd = -1;
    entries[1].fd = 1;
    if (!wrong)
        entries[1].events = POLLOUT;
    poll(entries, 2, 0);
}

SCENARIO(signals_never_emptied)
{
    sigset_t blocked;
    if (!wrong)
        sigemptyset(&blocked);
    sigaddset(&blocked, SIGINT);
    sigprocmask(SIG_BLOCK, &blocked, NULL);
}

SCENARIO(sleep_with_no_seconds)
{
    struct timespec span;
    span.tv_nsec = 1;
    if (!wrong)
        span.tv_sec = 0;
    nanosleep(&span, NULL);
}

SCENARIO(address_with_no_port)
{
    struct sockaddr_in address;
    address.sin_family = AF_INET;
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    if (!wrong)
        address.sin_port = 0;
    bind(-1, (struct sockaddr *)&address, sizeof address);
}

SCENARIO(hints_not_cleared)
{
    struct addrinfo hints;
    if (!wrong)
        memset(&hints, 0, sizeof hints);
    hints.ai_family = AF_INET;
    getaddrinfo(NULL, NULL, &hints, &(struct addrinfo *){NULL});
}

SCENARIO(length_not_given)
{
    struct sockaddr_in address;
    socklen_t length;
    if (!wrong)
        length = sizeof address;
    getsockname(-1, (struct sockaddr *)&address, &length);
}
