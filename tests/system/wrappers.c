/* The libc wrappers judge each call to the byte, and only by the bytes that it touches. */
#include "base/compiler.h"
#include "tests/support/expectation.h"

#include <stdio.h>

static const char *const calls[] = {
    "memcpy_writes",    "memcpy_reads",     "memmove_writes",   "mempcpy_writes",
    "memccpy_writes",   "memset_writes",    "bzero_writes",     "explicit_bzero_writes",
    "bcopy_writes",     "memcmp_reads",     "memchr_reads",     "memrchr_reads",
    "memmem_reads",     "strlen_reads",     "strnlen_reads",    "strcpy_writes",
    "strcpy_reads",     "stpcpy_writes",    "strncpy_writes",   "stpncpy_writes",
    "strcat_writes",    "strncat_writes",   "strdup_reads",     "strndup_reads",
    "strcmp_reads",     "strncmp_reads",    "strcasecmp_reads", "strncasecmp_reads",
    "strcoll_reads",    "strchr_reads",     "strchrnul_reads",  "strrchr_reads",
    "strstr_reads",     "strcasestr_reads", "strpbrk_reads",    "strspn_reads",
    "strcspn_reads",    "strtok_reads",     "strtok_r_reads",   "strsep_reads",
    "atoi_reads",       "atol_reads",       "atoll_reads",      "atof_reads",
    "strtol_reads",     "strtoul_reads",    "strtod_reads",     "printf_reads",
    "fprintf_reads",    "dprintf_reads",    "asprintf_reads",   "sprintf_writes",
    "snprintf_writes",  "puts_reads",       "fputs_reads",      "fwrite_reads",
    "write_reads",      "pwrite_reads",     "send_reads",       "sendto_reads",
    "writev_reads",     "read_writes",      "pread_writes",     "recv_writes",
    "recvfrom_writes",  "readv_writes",     "fread_writes",     "fgets_writes",
    "gets_writes",      "getline_writes",   "sscanf_reads",     "sscanf_writes",
    "fscanf_writes",    "scanf_writes",     "strftime_writes",  "getcwd_writes",
    "getrandom_writes", "fopen_reads",      "open_reads",       "opendir_reads",
    "stat_reads",       "execvp_reads",     "qsort_reads",      "unlink_reads",
    "mkdir_reads",      "rmdir_reads",      "creat_reads",      "rename_reads",
    "readlink_writes",  "inet_ntop_writes", "realpath_writes",  "sscanf_characters_writes",
    "rawmemchr_reads",  "index_reads",      "strtold_reads",    "strtoimax_reads",
    "perror_reads",     "access_reads",     "remove_reads",     "setenv_reads",
    "openat_reads",     "connect_reads",    "wcstombs_writes"};

/* Unfenced, so that only the wrapper can have noticed. */
static void assert_one_byte_too_many(const char *compiler, const char *name)
{
    json_t *finding = assert_as_expected(
        (struct scenario){.program = "wrappers", .compiler = compiler},
        (struct expectation){name, "--fence=off", "heap-overflow", "at-access", ABORTED, 0, 10});
    const char *verb = strrchr(name, '_');
    ck_assert_str_eq(string_at(finding, "access.type"),
                     strcmp(verb, "_reads") == 0 ? "read" : "write");
    ck_assert_int_eq(number_at(finding, "access.offset"), 0);
    ck_assert_int_eq(number_at(finding, "access.size"), 11);
}

TEST_EACH(one_byte_too_many_is_reported, COUNT_OF(calls))
{
    assert_one_byte_too_many(NULL, calls[_i]);
}

static json_t *assert_caught_in(const char *place, const char *name, const char *kind)
{
    char compiler[64];
    snprintf(compiler, sizeof compiler, "heapguard cc -DIN_%s", place);
    return assert_as_expected(
        (struct scenario){.program = "wrappers", .compiler = compiler},
        (struct expectation){name, "", kind, "at-access", ABORTED, 0, NO_BLOCK});
}

TEST_EACH(one_byte_past_a_local_is_reported, COUNT_OF(calls))
{
    json_t *finding = assert_caught_in("LOCAL", calls[_i], "local-overflow");
    ck_assert_str_eq(string_at(finding, "variable.name"), "ten");
    ck_assert_int_eq(number_at(finding, "access.size"), 11);
}

static const char *const calls_on_text[] = {
    "strcpy_writes",   "strncpy_writes", "strcat_writes", "strncat_writes", "sprintf_writes",
    "snprintf_writes", "fgets_writes",   "gets_writes",   "scanf_writes",   "sscanf_writes",
    "strlen_reads",    "printf_reads",   "puts_reads",    "strcmp_reads"};

TEST_EACH(one_byte_past_a_global_or_a_member_is_reported, COUNT_OF(calls_on_text))
{
    assert_caught_in("GLOBAL", calls_on_text[_i], "global-overflow");
    assert_caught_in("MEMBER", calls_on_text[_i], "inner-overflow");
}

static const char *const calls_on_bytes[] = {"memcpy_writes", "memset_writes", "memcmp_reads",
                                             "fwrite_reads", "read_writes"};

TEST_EACH(bytes_may_run_from_one_member_into_the_next, COUNT_OF(calls_on_bytes))
{
    assert_silent(run_wrong(
        (struct scenario){"wrappers", calls_on_bytes[_i], .compiler = "heapguard cc -DIN_MEMBER"}));
}

static const char *const fortified_calls[] = {
    "memcpy_writes",  "memmove_writes", "memset_writes",  "strcpy_writes",         "stpcpy_writes",
    "strncpy_writes", "strcat_writes",  "strncat_writes", "printf_reads",          "fprintf_reads",
    "sprintf_writes", "fgets_writes",   "getline_writes", "explicit_bzero_writes", "creat_reads",
    "open_reads",     "strtol_reads",   "sscanf_writes"};

TEST_EACH(fortified_forms_are_checked_too, COUNT_OF(fortified_calls))
{
    const char *name = fortified_calls[_i];
    assert_one_byte_too_many("gcc -O1 -D_FORTIFY_SOURCE=2 -D_FILE_OFFSET_BITS=64", name);
}

static const char *const calls_on_elements[] = {"execv_list",
                                                "stat_result",
                                                "fstat_result",
                                                "pipe_result",
                                                "waitpid_result",
                                                "wcslen_string",
                                                "wcsnlen_string",
                                                "wcscpy_string",
                                                "wcscat_string",
                                                "wcsncpy_string",
                                                "wmemcpy_string",
                                                "mbstowcs_string",
                                                "swprintf_string",
                                                "pipe2_result",
                                                "socketpair_result",
                                                "poll_entries",
                                                "wait_result",
                                                "msgsnd_message",
                                                "msgrcv_message",
                                                "time_result",
                                                "gmtime_r_result",
                                                "ctime_r_result",
                                                "getsockname_result",
                                                "wcsncat_string",
                                                "wmemmove_string",
                                                "clock_gettime_result",
                                                "gettimeofday_result",
                                                "mktime_date",
                                                "ctime_moment",
                                                "localtime_moment",
                                                "sem_init_result",
                                                "pthread_mutex_init_result",
                                                "pthread_mutex_lock_object",
                                                "pthread_create_result"};

TEST_EACH(one_element_too_many_is_reported_at_the_call, COUNT_OF(calls_on_elements))
{
    const char *name = calls_on_elements[_i];
    struct scenario scenario = {.program = "other_calls", .name = name};
    assert_silent(run_corrected(scenario));
    json_t *finding = only_finding(run_wrong(scenario), "heap-overflow");
    ck_assert_str_eq(string_at(finding, "when"), "at-access");
    ck_assert_mem_eq(string_at(finding, "message"), name, (size_t)(strrchr(name, '_') - name));
}

#define NOW "at-access"

static const struct expectation others[] = {
    {"number_scanned_into_half_its_size", "", "heap-overflow", NOW, ABORTED, MARKS_LIVE, 4},
    {"copy_that_overlaps", "", "overlapping-copy", NOW, ABORTED, MARKS_LIVE, 11},
    {"string_copy_that_overlaps", "", "overlapping-copy", NOW, ABORTED, MARKS_LIVE, 11},
    {"printed_onto_itself", "", "overlapping-copy", NOW, ABORTED, MARKS_LIVE, 32},
    {"compared_past_what_was_written", "", "uninitialized-read", NOW, 0, MARKS_LIVE, 32},
    {"string_never_written", "", "uninitialized-read", NOW, ABORTED, MARKS_LIVE, 32},
    {"mutex_never_initialised", "", "uninitialized-read", NOW, 0, MARKS_LIVE, 64},
    {"string_after_free", "--fence=off", "use-after-free", NOW, ABORTED, MARKS_FREED, 5},
    {"freed_list_of_parts", "", "use-after-free", NOW, ABORTED, MARKS_FREED, 16},
    {"appended_to_a_literal", "", "wild-access", NOW, SEGFAULTED, MARK_FAULT, NO_BLOCK},
    {"searches_in_a_long_buffer", "", "heap-overflow", NOW, ABORTED, MARKS_LIVE, 1024},
};

static const struct expectation under_options[] = {
    {"read_writes", "--fence=all", "heap-overflow", NOW, ABORTED, 0, 10},
    {"read_writes", "--watch=1", "heap-overflow", NOW, ABORTED, 0, 10},
    {"strcpy_writes", "--keep-going", "heap-overflow", NOW, FINDINGS_STATUS, 0, 10},
};

TEST_EACH(other_mistakes_in_calls_are_reported, COUNT_OF(others))
{
    assert_as_expected((struct scenario){.program = "other_calls"}, others[_i]);
}

TEST_EACH(options_do_not_hide_an_overflow, COUNT_OF(under_options))
{
    assert_as_expected((struct scenario){.program = "wrappers"}, under_options[_i]);
}

TEST(a_call_that_reads_what_was_written_outside_points_to_the_earlier_line)
{
    struct scenario scenario = {.program = "other_calls"};
    assert_as_expected(scenario,
                       (struct expectation){"digits_written_backwards", "", "heap-underflow", NOW,
                                            ABORTED, MARKS_LIVE, 4});
    scenario.name = "digits_written_backwards";
    assert_contains(run_wrong(scenario).err, "An earlier line wrote before the start");
}

static const char *const searches[] = {"strchr_reads",  "strstr_reads",  "strcasestr_reads",
                                       "strpbrk_reads", "strcspn_reads", "strtok_reads"};

TEST_EACH(a_fence_does_not_change_what_is_said_of_a_search, COUNT_OF(searches))
{
    struct scenario scenario = {
        .program = "wrappers", .name = searches[_i], .options = "--fence=all"};
    json_t *finding = only_finding(run_wrong(scenario), "heap-overflow");
    ck_assert_int_eq(number_at(finding, "access.size"), 11);
    ck_assert_str_eq(string_at(finding, "hints.0.id"), "missing-terminator");
}

TEST(text_that_is_scanned_by_way_of_a_bounce_arrives_unchanged)
{
    assert_silent(run_corrected(
        (struct scenario){.program = "other_calls", .name = "scanned_text_that_fits"}));
}

TEST(calls_that_stop_early_are_not_judged_by_their_limit)
{
    struct outcome outcome =
        run_corrected((struct scenario){.program = "other_calls", .name = "calls_that_stop_early"});
    assert_silent(outcome);
    ck_assert_str_eq(outcome.out, "a,c a, (null)\n");
}
