/* Objects that a call reads, and of which only some members matter. None of them is NULL. */
#pragma once

#include "runtime/libc/unset.h"

#include <netdb.h>
#include <poll.h>
#include <sys/uio.h>
#include <time.h>

/* One number, or a struct of longs. */
void check_numbers(const char *call, const void *object, size_t size);

/* Whatever initialises such an object sets its first word. */
void check_prepared(const char *call, const void *object, size_t size);

/* The members that strftime's `format` prints; and those that mktime goes by. */
void check_date(const char *call, const char *format, const struct tm *date);
void check_calendar(const char *call, const struct tm *date);

void check_entries(const char *call, const struct pollfd *entries, nfds_t count);
void check_hints(const char *call, const struct addrinfo *hints);
void check_address(const char *call, const struct sockaddr_in *address, socklen_t length);

/* How much room the program says that a buffer has. It is apt to forget to. */
size_t room_given(const char *call, const void *buffer, const socklen_t *length);

/* Whether the parts for readv or writev can be looked at. */
bool check_parts(const char *call, const struct iovec *parts, int count);
void check_sent_parts(const char *call, const struct iovec *parts, int count);
