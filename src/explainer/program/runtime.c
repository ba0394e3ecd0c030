#include "explainer/program/runtime.h"

#include <stdlib.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <unistd.h>

struct question question;

static bool receive(void *bytes, size_t size)
{
    return recv(STDIN_FILENO, bytes, size, MSG_WAITALL) == (ssize_t)size;
}

bool runtime_receive_question(void)
{
    return receive(&question, sizeof question) && question.stamp == conversation_stamp();
}

void runtime_receive(void *bytes, size_t size)
{
    if (!receive(bytes, size))
        exit(EXIT_FAILURE);
}

void runtime_send(enum request_type type, uint64_t about, const void *bytes, size_t size)
{
    struct request request = {type, about, size};
    const struct iovec parts[] = {{&request, sizeof request}, {(void *)bytes, size}};
    if (writev(STDIN_FILENO, parts, COUNT_OF(parts)) != (ssize_t)(sizeof request + size))
        exit(EXIT_FAILURE);
}

void runtime_ask(enum request_type type, uint64_t about, void *reply, size_t size)
{
    runtime_send(type, about, NULL, 0);
    runtime_receive(reply, size);
}
