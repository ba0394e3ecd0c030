/* What a call of scanf is to store, and where. */
#pragma once

#include "base/formats.h"
#include "runtime/libc/argument_facts.h"

#include <stdarg.h>

/* Text that might not fit goes to a bounce buffer, and is given this width if it has none. */
#define BOUNCE_WIDTH 32000

struct scan_target {
    struct scan_target *next;
    struct conversion conversion;
    uint32_t number; /* of its argument, from 1 */
    char *pointer;
    const struct argument_fact *member;
    const char *lead;   /* the format between the last target and this one */
    bool needs_check;   /* once it is stored */
    size_t bounce_size; /* 0: it needs none */
    char *bounce;
    int read_before, read_after; /* as %n tells them in a rewritten format; else -1 */
};

/* Whether the input can fail to match before it comes to the conversion. */
INLINE bool target_has_literal(const struct scan_target *target)
{
    const char *at = target->lead;
    while (at < target->conversion.text && (unsigned char)*at <= ' ')
        at++;
    return at < target->conversion.text;
}

/* vfscanf or vsscanf. */
typedef int scanner(void *input, const char *format, va_list arguments);

/* Scans by a format that sends text to the targets' bounce buffers, and that tells how far it came
 * past each literal. False, with nothing done, if the format is too long for that. */
bool scan_rewritten(scanner *real, void *input, struct scan_target *targets, int *result);
