/* The heapguard command, and `heapguard run`: its options, and the programs that it refuses. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

#define LEAKY                                                                                      \
    "echo 'void *malloc(unsigned long); int main(void) { return !malloc(5); }' > leaky.c && "
#define BUILD_LEAKY(flags) LEAKY "gcc -g -w -fno-builtin leaky.c -o leaky " flags

static const struct {
    const char *command;
    int status;
    const char *words;
} refusals[] = {
    {"heapguard", 2, "Usage: heapguard COMMAND"},
    {"heapguard rnu true", 2, "Did you mean 'run'?"},
    {"heapguard ./program", 2, "heapguard run ./program"},
    {"heapguard run --stats --", 2, "needs a program"},
    {"heapguard run --leak=off echo started", 2, "Did you mean --leaks?"},
    {"HEAPGUARD_OPTIONS=fence=al heapguard run echo started", 2, "Did you mean fence=all?"},
    {"HEAPGUARD_OPTIONS=fence=al LD_PRELOAD=libheapguard.so.0 LD_LIBRARY_PATH=$BUILT/lib /bin/echo "
     "x",
     2, "in HEAPGUARD_OPTIONS, fence=al"},
    {"heapguard run no-such-program", 127, "no-such-program: command not found"},
    {"heapguard run \"$(printf './a\\033b')\"", 127, "./a\\x1bb: No such file"},
    {"cp /bin/true mine && heapguard run mine", 127, "Did you mean ./mine?"},
    {"heapguard run /", 126, "is a directory"},
    {LEAKY "heapguard run leaky.c", 126, "not executable: permission denied. Compile it"},
    {BUILD_LEAKY("-c") " && chmod +x leaky && heapguard run ./leaky", 126, "object file"},
    {"head -c 100 /bin/true > cut && chmod +x cut && heapguard run ./cut", 126, "damaged"},
    {"printf 'MZ\\0' > a.exe && chmod +x a.exe && heapguard run ./a.exe", 126, "neither"},
    {BUILD_LEAKY("-static") " && heapguard run ./leaky", 126, "statically linked"},
    {BUILD_LEAKY("-static-pie -s") " && PATH=.:$PATH heapguard run leaky", 126, "statically"},
    {BUILD_LEAKY("-fsanitize=address -s") " && heapguard run ./leaky", 126, "AddressSanitizer"},
    {BUILD_LEAKY("-fsanitize=address -static-libasan") " && heapguard run ./leaky", 126,
     "=address"},
    {BUILD_LEAKY("-fsanitize=thread") " && heapguard run ./leaky", 126, "ThreadSanitizer"},
    {LEAKY "clang -w -fsanitize=memory leaky.c && heapguard run ./a.out", 126, "MemorySanitizer"},
    {BUILD_LEAKY("-Wl,-I/lib/ld-musl.so.1") " && heapguard run ./leaky", 126, "musl"},
    {BUILD_LEAKY("-Wl,-I/no/loader") " && heapguard run ./leaky", 127, "needs a loader"},
    {"cp /bin/true old && printf '\\1' | dd of=old bs=1 seek=4 conv=notrunc status=none && "
     "heapguard run ./old",
     126, "another architecture"},
    /* Root can give a file away; anyone else has su. */
    {"cp /bin/true su && chown 1 su 2>&- && chmod u+s su && PATH=.:$PATH; heapguard run su --help",
     126, "set-uid"},
    {BUILD_LEAKY("-static") " && echo '#!./leaky' > s && chmod +x s && heapguard run ./s", 126,
     "./leaky (the interpreter of ./s) is statically linked"},
    {BUILD_LEAKY("-static") " && echo '#!/usr/bin/env leaky' > s && chmod +x s && "
                            "PATH=.:$PATH heapguard run ./s",
     126, "statically linked"},
    {"printf '#!/bin/sh\\r\\n' > s && chmod +x s && heapguard run ./s", 127, "Unix line endings"},
    {"mkdir bin && cp \"$BUILT/bin/heapguard\" bin && bin/heapguard run echo started", 126,
     "cannot read my library"},
};

TEST_EACH(a_refusal_names_its_cause_and_starts_nothing, COUNT_OF(refusals))
{
    struct outcome outcome = run("%s", refusals[_i].command);
    assert_contains(outcome.err, refusals[_i].words);
    ck_assert_int_eq(outcome.status, refusals[_i].status);
    ck_assert_str_eq(outcome.out, "");
}

TEST(every_command_has_help)
{
    assert_contains(must_run("heapguard --version").out, "heapguard " HEAPGUARD_VERSION);
    assert_contains(must_run("heapguard run --help").out, "--quarantine=SIZE");
    const char *names = must_run("heapguard --help | sed -n 's/^  \\([a-z]*\\) .*/\\1/p'").out;
    ck_assert_uint_gt(strlen(names), 0);
    for (char *name = strtok(strdup(names), "\n"); name != NULL; name = strtok(NULL, "\n"))
        assert_contains(must_run("heapguard %s --help", name).out, "Usage: heapguard");
}

TEST(the_program_keeps_its_process_arguments_and_status)
{
    write_file("script", "[ $$ = $1 ] && echo \"$2\"; exit 7\n");
    struct outcome outcome =
        run("chmod +x script && exec heapguard run --leaks=off ./script $$ '--a b'");
    ck_assert_str_eq(outcome.out, "--a b\n");
    ck_assert_int_eq(outcome.status, 7);
}

TEST(flags_win_over_the_variable_and_keep_the_rest)
{
    must_run(BUILD_LEAKY(""));
    const char *variable = "HEAPGUARD_OPTIONS=$HEAPGUARD_OPTIONS:leaks=off,exit-code=9";
    assert_silent(run("%s heapguard run ./leaky", variable));
    struct outcome outcome = run("%s heapguard run --leaks=lost ./leaky", variable);
    only_finding(outcome, "leak");
    ck_assert_int_eq(outcome.status, 9);
}

TEST(an_awkward_relative_path_holds_for_a_child_elsewhere)
{
    must_run(BUILD_LEAKY("") " && mkdir inner");
    run("heapguard run '--log=a,b:c\\ ' sh -c 'cd inner && exec ../leaky'");
    assert_contains(read_file("a,b:c\\ "), "5 bytes");
}

TEST(an_earlier_preload_stays)
{
    struct outcome outcome =
        must_run("LD_PRELOAD=libm.so.6 heapguard run --leaks=off cat /proc/self/maps");
    assert_contains(outcome.out, "libm.so.6");
    assert_contains(outcome.out, "libheapguard.so");
}

TEST(the_command_works_through_a_link_from_an_awkward_folder)
{
    must_run(
        BUILD_LEAKY("") " && mkdir 'a b:$c' && cp -R \"$BUILT/bin\" \"$BUILT/lib\" 'a b:$c' && "
                        "ln -s 'a b:$c/bin/heapguard' link");
    struct outcome preloaded = run("./link run ./leaky");
    struct outcome rebuilt = run("./link cc -w leaky.c && ./a.out");
    must_run("find /tmp/heapguard-$(id -u) -lname \"$PWD/*\" -delete");
    ck_assert_int_eq(number_at(only_finding(preloaded, "leak"), "stacks.alloc.0.line"), 1);
    only_finding(rebuilt, "leak");
}

TEST(a_program_with_its_own_malloc_runs_after_a_warning)
{
    write_file("own.c", "void *malloc(unsigned long size) { return 0; }\n"
                        "int main(void) { return 0; }\n");
    assert_contains(must_run("gcc own.c && heapguard run ./a.out").err, "defines its own malloc");
}

TEST(a_program_that_holds_the_library_gets_no_second_one)
{
    must_run(BUILD_LEAKY("-s \"$BUILT/lib/libheapguard.a\""));
    struct outcome outcome = run("heapguard run --exit-code=9 ./leaky");
    only_finding(outcome, "leak");
    assert_lacks(outcome.err, "warning");
    ck_assert_int_eq(outcome.status, 9);
}
