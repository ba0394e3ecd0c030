/* Where the templates of libstdc++ come to heapguard. */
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
