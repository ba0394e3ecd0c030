/* Where the templates of libstdc++ come to heapguard. */
#include "protocol/declarations.h"
#include "runtime/libc/checks.h"
#include "runtime/report/report.h"

/* std::__glibcxx_assert_fail. The template cannot go on, whatever the options say. */
PROVIDE(void, _ZSt21__glibcxx_assert_failPKciS0_S0_, const char *file, int line,
        const char *function, const char *condition)
{
    report_finding(&(struct finding){
        .kind = KIND_CONTAINER_MISUSE,
        .evidence = EVIDENCE_DEATH,
        .assertion = {{condition, 0}, {file, 0}, {function, 0}, (uint32_t)line},
    });
    debugger_abort();
}

/* A stream's virtual base, std::ios_base, as far as its state. */
struct ios_base {
    const ptrdiff_t *virtual_table;
    ptrdiff_t precision, width;
    int format, exceptions, state;
};

static bool has_failed(const void *stream)
{
    enum { BASE_OFFSET = -3, BAD_OR_FAILED = 1 | 4 };
    ptrdiff_t offset = (*(const ptrdiff_t *const *)stream)[BASE_OFFSET];
    return ((const struct ios_base *)((const char *)stream + offset))->state & BAD_OR_FAILED;
}

/* A word that is too long is cut off one byte past the end, which harms only a guard. A large
 * array is judged afterwards, as measuring it for each word would be slow. */
void __heapguard_extract(void *stream, char *word, ptrdiff_t limit, extractor *extract)
{
    enum { MEASURED = 4096 };
    size_t room = reach_of(word, MEASURED, NULL);
    if (room == 0)
        check_write(">>", word, 1);
    else if (room < MEASURED)
        limit = (ptrdiff_t)min_size((size_t)limit, room + 1);
    extract(stream, word, limit);
    if (room != 0 && !has_failed(stream))
        check_write(">>", word, plain_strlen(word) + 1);
}
