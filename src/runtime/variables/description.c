#include "runtime/variables/description.h"

/* No frame is this large, so sums of offsets and sizes cannot overflow. */
#define LARGEST_NUMBER ((size_t)1 << 48)

struct reader {
    const char *at, *end;
};

/* Also takes the space after it. */
static bool read_number(struct reader *reader, size_t *number)
{
    const char *start = reader->at;
    for (*number = 0; reader->at < reader->end && *reader->at >= '0' && *reader->at <= '9';) {
        *number = *number * 10 + (size_t)(*reader->at++ - '0');
        if (*number > LARGEST_NUMBER)
            return false;
    }
    if (reader->at == start)
        return false;
    reader->at += reader->at < reader->end && *reader->at == ' ';
    return true;
}

/* A label is "name:line" or just a name. A temporary's is "<unknown>" from gcc. clang adds
 * suffixes, such as ".i" once the function is inlined. */
static void read_label(struct reader label, struct variable_facts *variable)
{
    const char *start = label.at;
    while (label.at < label.end && *label.at != ':' && *label.at != '.' && *label.at != '<')
        label.at++;
    if (label.at > start)
        variable->name = (struct name){start, (size_t)(label.at - start)};
    while (label.at < label.end && *label.at++ != ':') {
    }
    size_t line = 0;
    if (read_number(&label, &line))
        variable->line = (uint32_t)line;
}

static bool read_variable(struct reader *reader, uintptr_t base, struct variable_facts *variable)
{
    size_t offset = 0;
    size_t size = 0;
    size_t length = 0;
    if (!read_number(reader, &offset) || !read_number(reader, &size) ||
        !read_number(reader, &length) || length > (size_t)(reader->end - reader->at))
        return false;
    *variable = (struct variable_facts){STORAGE_LOCAL, .address = base + offset, .size = size};
    read_label((struct reader){reader->at, reader->at + length}, variable);
    reader->at += length;
    reader->at += reader->at < reader->end;
    return true;
}

size_t description_nearest(const char *text, size_t length, uintptr_t base, uintptr_t address,
                           struct variable_facts *variable)
{
    struct reader reader = {text, text + length};
    size_t count = 0;
    size_t extent = 0;
    size_t least = SIZE_MAX;
    if (!read_number(&reader, &count))
        return 0;
    while (count-- > 0) {
        struct variable_facts each;
        if (!read_variable(&reader, base, &each))
            return 0;
        extent = max_size(extent, variable_bytes(&each).end - base);
        if (variable_remoteness(variable_bytes(&each), address) <= least) {
            least = variable_remoteness(variable_bytes(&each), address);
            *variable = each;
        }
    }
    return extent;
}
