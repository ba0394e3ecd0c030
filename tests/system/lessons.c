/* The examples of `heapguard explain` that need more than plain `run` do what their pages say. */
#include "tests/support/outcome.h"

#include "base/compiler.h"

#include <stdio.h>

#define FLAGS                                                                                      \
    "-g -w -include assert.h -include stdio.h -include stdlib.h -include string.h example.c"
#define REBUILT "heapguard cc " FLAGS " && ./a.out"
#define STRICT "heapguard cc " FLAGS " && heapguard run --undefined=error ./a.out"
#define THREADED                                                                                   \
    "heapguard cc -include pthread.h -include unistd.h " FLAGS                                     \
    " && heapguard run --threads=error ./a.out"
#define UNDER_RUN(compiler, options) compiler " " FLAGS " && heapguard run " options " ./a.out"

static const struct {
    const char *kind, *command;
} lessons[] = {
    {"local-overflow", REBUILT},
    {"local-underflow", REBUILT},
    {"global-overflow", REBUILT},
    {"global-underflow", REBUILT},
    {"inner-overflow", REBUILT},
    {"use-after-return", REBUILT},
    {"use-after-scope", REBUILT},
    {"integer-overflow", STRICT},
    {"bad-shift", STRICT},
    {"format-mismatch", STRICT},
    {"bad-array-length", STRICT},
    {"container-misuse", "heapguard c++ -include vector " FLAGS " && ./a.out"},
    {"data-race", THREADED},
    {"deadlock", THREADED},
    {"lock-order", THREADED},
    {"lock-misuse", THREADED},
    {"mismatched-free", UNDER_RUN("g++", "")},
    {"division-by-zero", UNDER_RUN("gcc", "")},
    {"failed-assertion", UNDER_RUN("gcc", "")},
    {"fatal-signal", UNDER_RUN("gcc", "")},
    {"hang", UNDER_RUN("gcc", "--timeout=1")},
    {"descriptor-leak", UNDER_RUN("gcc", "--handles")},
    {"allocator-fault", "heapguard judge --skip=reclaims --json=.findings " FLAGS},
};

static struct outcome run_example(int lesson, const char *label)
{
    const char *code =
        must_run("heapguard explain %s | sed -n '/^%s:/,/^$/{/^ /p}'", lessons[lesson].kind, label)
            .out;
    FILE *file = fopen("example.c", "w");
    fprintf(file, strstr(code, "\n    {\n") != NULL ? "%s" : "int main(void)\n{\n%s}\n", code);
    fclose(file);
    return run("%s", lessons[lesson].command);
}

TEST_EACH(the_wrong_example_has_its_kind_and_the_right_one_passes, COUNT_OF(lessons))
{
    struct outcome wrong = run_example(_i, "Wrong");
    ck_assert_int_ne(wrong.status, 0);
    assert_contains(json_dumps(wrong.findings, 0), lessons[_i].kind);
    ck_assert_str_eq(assert_succeeded(run_example(_i, "Right")).err, "");
}
