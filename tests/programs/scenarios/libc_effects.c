/* What calls of libc store, and what they need to have been stored. */
#include "scenario.h"

#include <arpa/inet.h>
#include <spawn.h>
#include <sys/stat.h>

SCENARIO(actions_never_initialised)
{
    posix_spawn_file_actions_t actions;
    char *words[] = {"true", NULL};
    pid_t child;
    if (!wrong)
        posix_spawn_file_actions_init(&actions);
    if (posix_spawnp(&child, words[0], &actions, NULL, words, environ) == 0) // <- fault
        sink = status_of(child);
}

SCENARIO(stored_or_not)
{
    int first, second, length;
    char bytes[8];
    struct stat facts;
    sscanf(wrong ? "1" : "1 2", "%2$d %1$d%3$n", &second, &first, &length);
    sink = first > 0;
    sink = second > 0;
    sink = length > 0;
    read(open("/dev/zero", O_RDONLY), bytes, 4 - wrong);
    sink = bytes[3] > 0;
    stat(wrong ? "/none" : "/", &facts);
    sink = facts.st_size > 0;
}

SCENARIO(received_and_discarded)
{
    struct sockaddr_in here = {AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t length = sizeof here;
    int listener = socket(AF_INET, SOCK_STREAM, 0), sender = socket(AF_INET, SOCK_STREAM, 0);
    assert(bind(listener, &here, length) == 0 && listen(listener, 1) == 0);
    assert(getsockname(listener, &here, &length) == 0 && connect(sender, &here, length) == 0);
    send(sender, "unwanted", 8, 0);
    char *byte = malloc(1);
    assert(recv(accept(listener, NULL, NULL), byte, 8, MSG_WAITALL | (wrong ? 0 : MSG_TRUNC)) == 8);
    free(byte);
}
