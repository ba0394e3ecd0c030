#include "tests/support/test.h"

#include <ftw.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { TIMEOUT_SECONDS = 180, OPEN_FOLDERS = 16, MESSAGE_BYTES = 16384 };

static SRunner *runner;
static char scratch[] = "/tmp/heapguard-test-XXXXXX";

static void enter_empty_folder(void)
{
    char folder[] = "XXXXXX";
    ck_assert(chdir(scratch) == 0 && mkdtemp(folder) != NULL && chdir(folder) == 0);
}

void test_register(const char *file, const TTest *test, int count)
{
    static const char *current_file;
    static Suite *suite;
    if (runner == NULL)
        runner = srunner_create(NULL);
    if (current_file == NULL || strcmp(current_file, file) != 0) {
        const char *base = strrchr(file, '/') + 1;
        suite = suite_create(strndup(base, strcspn(base, ".")));
        current_file = file;
        srunner_add_suite(runner, suite);
    }
    /* A case for each test, so that CK_RUN_CASE can choose one. */
    TCase *test_case = tcase_create(test->name);
    tcase_set_timeout(test_case, TIMEOUT_SECONDS);
    tcase_add_checked_fixture(test_case, enter_empty_folder, NULL);
    tcase_add_loop_test(test_case, test, 0, count);
    suite_add_tcase(suite, test_case);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    return remove(path);
}

/* Tests leave their outcomes to the end of their process. */
const char *__asan_default_options(void);
const char *__asan_default_options(void)
{
    return "detect_leaks=0:allocator_may_return_null=1";
}

int main(void)
{
    if (mkdtemp(scratch) == NULL) {
        perror(scratch);
        return EXIT_FAILURE;
    }
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    /* A shell ignores it for a job in the background, and the programs would inherit that. */
    signal(SIGINT, SIG_DFL);
    unsetenv("HEAPGUARD_OPTIONS");
    /* What is expected of heapguard and of the compilers is in English. */
    unsetenv("LANGUAGE");
    unsetenv("LC_ALL");
    unsetenv("LC_MESSAGES");
    setenv("LANG", "C.UTF-8", 1);
    setenv("SOURCE", SOURCE_DIR, 1);
    setenv("BUILT", BUILD_DIR, 1);
    setenv("XDG_CACHE_HOME", scratch, 1);
    setenv("PKG_CONFIG_PATH", BUILD_DIR "/lib/pkgconfig", 1);
    char *path = NULL;
    const char *tested = getenv("TESTED_BIN") != NULL ? getenv("TESTED_BIN") : BUILD_DIR "/bin";
    if (asprintf(&path, "%s:%s", tested, getenv("PATH")) < 0)
        return EXIT_FAILURE;
    setenv("PATH", path, 1);

    check_set_max_msg_size(MESSAGE_BYTES);
    srunner_run_all(runner, CK_ENV);
    nftw(scratch, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    return srunner_ntests_failed(runner) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
