#include "runtime/leaks/streams.h"

#include "base/pages.h"

enum { MOST_STREAMS = 1 << 16 };

extern FILE *_IO_list_all;

void streams_each(void (*visit)(FILE *stream))
{
    FILE *stream = _IO_list_all;
    for (size_t i = 0; i < MOST_STREAMS && pages_readable((uintptr_t)stream); i++) {
        visit(stream);
        stream = stream->_chain;
    }
}
