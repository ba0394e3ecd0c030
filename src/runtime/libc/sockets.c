/* Calls that take a socket's address, or give one, with its length. */
#include "runtime/libc/bounce_buffer.h"
#include "runtime/libc/unset.h"

#include "base/pages.h"
#include "runtime/leaks/descriptors.h"

#include <netdb.h>
#include <sys/socket.h>

/* The kernel reads all of an address, but only some of it matters. */
static void check_address(const char *call, const struct sockaddr_in *address, socklen_t length)
{
    if (length <= sizeof(struct sockaddr_storage) && check_read(call, address, length) &&
        marks_count() && length >= sizeof *address && pages_readable((uintptr_t)address) &&
        CHECK_MEMBER(call, address, sin_family) && address->sin_family == AF_INET &&
        CHECK_MEMBER(call, address, sin_port))
        CHECK_MEMBER(call, address, sin_addr.s_addr);
}

#define REPLACE_ADDRESS_READER(name)                                                               \
    REPLACE(int, name, int descriptor, const void *address, socklen_t length)                      \
    {                                                                                              \
        check_address(#name, address, length);                                                     \
        return REAL(name)(descriptor, address, length);                                            \
    }

REPLACE_ADDRESS_READER(bind)
REPLACE_ADDRESS_READER(connect)

REPLACE(int, getaddrinfo, const char *host, const char *service, const struct addrinfo *hints,
        struct addrinfo **found)
{
    check_name("getaddrinfo", host);
    check_name("getaddrinfo", service);
    if (hints != NULL)
        CHECK_NUMBERS("getaddrinfo", &hints->ai_flags, &hints->ai_family, &hints->ai_socktype,
                      &hints->ai_protocol);
    return REAL(getaddrinfo)(host, service, hints, found);
}

/* The program says in `*length` how much room there is, which it is apt to forget. */
static struct bounce_buffer open_address(const char *call, void *address, const socklen_t *length)
{
    size_t room = 0;
    if (address != NULL && is_watched(address) && pages_readable((uintptr_t)length)) {
        check_value(call, length, sizeof *length);
        room = min_size(*length, sizeof(struct sockaddr_storage));
    }
    return bounce_open(call, address, room, NULL);
}

static ssize_t close_address(const struct bounce_buffer *bounce, const socklen_t *length,
                             ssize_t result)
{
    bounce_close(bounce, result >= 0 && bounce->size > 0 ? *length : 0, false);
    return result;
}

/* `parameters` are those after the length, each after its comma. */
#define REPLACE_ADDRESS_WRITER(name, opens, parameters, values)                                    \
    REPLACE(int, name, int descriptor, void *address, socklen_t *length UNPACK parameters)         \
    {                                                                                              \
        struct bounce_buffer bounce = open_address(#name, address, length);                        \
        int result = REAL(name)(descriptor, bounce.buffer, length UNPACK values);                  \
        if (opens)                                                                                 \
            descriptors_note(result, NULL, #name, &CALLER());                                      \
        return (int)close_address(&bounce, length, result);                                        \
    }

REPLACE_ADDRESS_WRITER(accept, true, (), ())
REPLACE_ADDRESS_WRITER(accept4, true, (, int flags), (, flags))
REPLACE_ADDRESS_WRITER(getsockname, false, (), ())
REPLACE_ADDRESS_WRITER(getpeername, false, (), ())

INLINE ssize_t receive(int descriptor, void *to, size_t size, int flags, void *address,
                       socklen_t *length);

REPLACE(ssize_t, recvfrom, int descriptor, void *to, size_t size, int flags, void *address,
        socklen_t *length)
{
    return receive(descriptor, to, size, flags, address, length);
}

PROVIDE(ssize_t, __recvfrom_chk, int descriptor, void *to, size_t size, size_t capacity, int flags,
        void *address, socklen_t *length)
{
    check_capacity("recvfrom", to, size, capacity);
    return receive(descriptor, to, size, flags, address, length);
}

INLINE ssize_t receive(int descriptor, void *to, size_t size, int flags, void *address,
                       socklen_t *length)
{
    struct bounce_buffer sender = open_address("recvfrom", address, length);
    return close_address(
        &sender, length,
        LAND_BYTES("recvfrom", size,
                   REAL(recvfrom)(descriptor, to, size, flags, sender.buffer, length), result));
}
