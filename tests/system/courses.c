/* The teaching interfaces, as their clients use them. */
#include "tests/support/outcome.h"

#include <stdio.h>
#include <stdlib.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define PROGRAMS "\"$SOURCE\"/tests/programs/arena/"
#define STRICT "-Wall -Wextra -Werror -Wshadow -ansi -pedantic"
#define ARENA "$(pkg-config --cflags --libs heapguard-arena)"
#define WITH(setting) "HEAPGUARD_OPTIONS=$HEAPGUARD_OPTIONS," setting " "
#define VALGRIND "valgrind -q --error-exitcode=9 "

static void build(const char *program, const char *flags)
{
    must_run("cc -g %s " PROGRAMS "%s.c -o client " ARENA, flags, program);
}

static long allocating_line(void)
{
    return atol(must_run("grep -n -e '<- alloc' " PROGRAMS "misuse.c").out);
}

TEST(strict_ansi_clients_run_from_the_installed_package)
{
    static const char *const clients[] = {
        "course.c",
        "course.c -DOWN_SPACE=0",
        "course.c -DOWN_SPACE=3",
        "pool.c",
    };
    must_run("make -C \"$SOURCE\" install BUILD=\"$BUILT\" $BUILT_WITH PREFIX=\"$PWD/prefix\"");
    setenv("PKG_CONFIG_PATH", "prefix/lib/pkgconfig", 1);
    for (size_t i = 0; i < COUNT(clients); i++) {
        assert_silent(run("cc " STRICT " " PROGRAMS "%s " ARENA " && ./a.out", clients[i]));
        assert_silent(run("c++ " STRICT " -xc++ " PROGRAMS "%s " ARENA " && ./a.out", clients[i]));
    }
    must_run("cc " STRICT " " PROGRAMS "accessors.c -Iprefix/include/heapguard -Lprefix/lib "
             "-lmyalloc && ./a.out");
}

TEST(each_header_stands_alone)
{
    must_run("for header in \"$SOURCE\"/include/heapguard/*.h; do for language in c c++; do "
             "cc " STRICT " -fsyntax-only -x $language \"$header\" || exit; done; done");
}

TEST(a_static_link_takes_the_programs_own_space)
{
    must_run("cc -DOWN_SPACE=9 -I\"$SOURCE\"/include/heapguard " PROGRAMS "course.c "
             "\"$BUILT\"/lib/libheapguard-arena.a");
    ck_assert_str_eq(must_run("./a.out").out, "20001\n");
}

TEST(hidden_visibility_does_not_hide_the_programs_own_space)
{
    build("course", "-DOWN_SPACE=1 -fvisibility=hidden");
    ck_assert_str_eq(must_run("./client").out, "20001\n");
}

TEST(the_arena_option_sets_the_size)
{
    build("course", "");
    ck_assert_str_eq(must_run("./client").out, "128000\n");
    ck_assert_str_eq(must_run(WITH("arena=64K") "./client").out, "65536\n");
    struct outcome outcome = run("ulimit -v 200000; " WITH("arena=1G") "./client");
    ck_assert_int_eq(outcome.status, 2);
    assert_contains(outcome.err, "no memory for an arena of 1073741824 bytes");
}

TEST(debug_prints_only_when_asked)
{
    write_file("debug.c", "#include <mem_space.h>\nint main(void) { debug(\"%d!\", 7); }\n");
    assert_silent(run("cc -std=c99 -pedantic -Wall -Werror debug.c " ARENA " && ./a.out"));
    ck_assert_str_eq(must_run("cc -DDEBUG debug.c " ARENA " && ./a.out").err, "7!");
}

static const struct {
    const char *misuse, *kind;
    long offset;
} misuses[] = {
    {"overflow", "heap-overflow", 10},   {"run-on", "heap-overflow", 10},
    {"underflow", "heap-underflow", -1}, {"header", "corrupted-header", -16},
    {"interior", "invalid-free", 1},     {"twice", "double-free", 0},
    {"late-write", "use-after-free", 0}, {"link", "corrupted-free-list", -8},
};

TEST(misuse_aborts_with_the_block_and_its_line)
{
    build("misuse", "");
    assert_silent(run("./client nothing"));
    for (size_t i = 0; i < COUNT(misuses); i++) {
        struct outcome outcome = run("./client %s", misuses[i].misuse);
        json_t *finding = only_finding(outcome, misuses[i].kind);
        ck_assert_int_eq(outcome.status, ABORTED);
        ck_assert_int_eq(number_at(finding, "block.size"), 10);
        ck_assert_int_eq(number_at(finding, "stacks.alloc.0.line"), allocating_line());
        /* A zero may happen to match a byte of a header or a link. */
        long slack = misuses[i].offset <= -8 ? 2 : 0;
        if (member(finding, "access.offset") != NULL || misuses[i].offset != 0)
            ck_assert_int_le(labs(number_at(finding, "access.offset") - misuses[i].offset), slack);
    }
    only_finding(run("./client pool-overflow"), "heap-overflow");
    assert_contains(run("./client free-header").err, "at the start of a free block");
}

TEST(keep_going_lets_a_double_free_through)
{
    build("misuse", "");
    struct outcome outcome = run(WITH("keep-going") "./client twice");
    only_finding(outcome, "double-free");
    ck_assert_str_eq(outcome.out, "done\n");
    ck_assert_int_eq(outcome.status, 23);
    only_finding(must_run(WITH("keep-going,exit-code=0") "./client twice"), "double-free");
}

TEST(arena_leaks_count_only_when_asked_and_after_destructors)
{
    build("misuse", "");
    assert_silent(run("./client leak"));
    assert_silent(run(WITH("leaks=off") "./client leak"));
    assert_silent(run(WITH("leaks=all") "./client nothing"));
    struct outcome outcome = run(WITH("leaks=all") "./client leak");
    json_t *leak = only_finding(outcome, "leak");
    ck_assert_int_eq(number_at(leak, "leak.bytes"), 10);
    ck_assert_int_eq(number_at(leak, "stacks.alloc.0.line"), allocating_line());
    ck_assert_str_eq(outcome.out, "done\n");
    ck_assert_int_eq(outcome.status, 23);
}

TEST(arena_leaks_are_grouped_by_line_and_the_largest_comes_first)
{
    build("misuse", "");
    json_t *leaks = run(WITH("leaks=lost") "./client many-leaks").findings;
    ck_assert_uint_eq(json_array_size(leaks), 2);
    ck_assert(number_at(leaks, "0.leak.bytes") == 300 && number_at(leaks, "0.leak.blocks") == 3);
    ck_assert_int_eq(number_at(leaks, "1.leak.bytes"), 3);
}

TEST(a_client_also_runs_under_heapguard_run)
{
    build("misuse", "");
    assert_silent(run("heapguard run ./client hold-the-only-pointer"));
    only_finding(run("heapguard run ./client overflow"), "heap-overflow");
}

TEST(the_process_heap_holds_nothing_of_the_arenas_against_a_client)
{
    build("misuse", "");
    write_file("known", "leak:elsewhere\n");
    assert_silent(run("heapguard run --suppressions=known ./client nothing"));
    assert_silent(run("heapguard run --leaks=all ./client nothing"));
    assert_contains(must_run("heapguard faults ./client nothing").err, " handled, 0 not.");
}

TEST(a_wrong_choice_by_a_fit_handler_is_explained_and_fails)
{
    build("misuse", "");
    struct outcome outcome = must_run("./client careless-fit");
    assert_contains(outcome.out, "(nil) (nil)");
    assert_contains(outcome.err, "which is not a free block");
    assert_contains(outcome.err, "with room for only 72");
}

TEST(logging_shows_each_call)
{
    build("misuse", "");
    ck_assert_str_eq(must_run("./client logging 2>&1 | sed 's/0x[0-9a-f]*/P/g'").out,
                     "mem_alloc(5) = P\nmem_realloc(P, 7) = P\nmem_free(P)\ndone\n");
    assert_contains(must_run(WITH("fail=5") "./client logging").err, ", 7) = (nil)");
}

TEST(myfree_reports_a_bad_pointer_and_returns)
{
    build("pool", "");
    struct outcome outcome = must_run("./client badly");
    ck_assert_uint_eq(json_array_size(outcome.findings), 3);
    ck_assert_str_eq(string_at(outcome.findings, "0.kind"), "double-free");
    ck_assert_str_eq(string_at(outcome.findings, "1.kind"), "invalid-free");
    assert_contains(outcome.err, "mymalloc(1) gives NULL: there is no pool");
    assert_contains(outcome.err, "mymalloc(-1) gives NULL: a size cannot be negative");
    assert_contains(outcome.err, "mymalloc(4096) gives NULL: not enough memory");
}

TEST(myalloc_draws_the_heap_and_refuses_what_is_not_allocated)
{
    struct outcome outcome = must_run("cc -I\"$SOURCE\"/include/heapguard " PROGRAMS "accessors.c "
                                      "$(pkg-config --libs heapguard) && ./a.out");
    assert_contains(outcome.out, " 6  |he.lo.|\n");
    assert_contains(outcome.err, "myalloc_write refused 6 bytes at offset 1 of block #");
    assert_contains(outcome.err, "which has been freed");
    assert_contains(outcome.err, "which is in no heap block");
    ck_assert_uint_eq(json_array_size(outcome.findings), 0);
}

TEST(threads_and_forks_share_the_arena)
{
    build("threads", "-pthread");
    assert_silent(run("./client"));
}

TEST(a_program_may_build_its_malloc_on_the_arena)
{
    build("own_malloc", "-pthread");
    struct outcome outcome = run("timeout 20 ./client");
    assert_silent(outcome);
    ck_assert_str_eq(outcome.out, "text 5\n");
    /* With no abort, at which `make coverage` would call that malloc on the damaged arena. */
    outcome = run("HEAPGUARD_OPTIONS=$HEAPGUARD_OPTIONS,keep-going timeout 20 ./client overflow");
    json_t *finding = only_finding(outcome, "heap-overflow");
    ck_assert_str_eq(string_at(finding, "stacks.alloc.0.function"), "malloc");
}

TEST(real_programs_run_on_a_preloaded_malloc_stub)
{
    must_run("cc -shared -fPIC " PROGRAMS "stub.c " ARENA " -o stub.so");
    /* A library of each calls malloc before the arena's own has started. */
    assert_silent(run(WITH("arena=64M") "LD_PRELOAD=./stub.so cmake --version"));
    assert_silent(run(WITH("arena=64M") "LD_PRELOAD=./stub.so gdb --version"));
}

TEST(myalloc_h_is_found_without_its_folder)
{
    write_file("client.c", "#include \"myalloc.h\"\nint main(void) { free(malloc(8)); }\n");
    assert_silent(run("cc client.c $(pkg-config --cflags --libs heapguard) && ./a.out"));
    assert_silent(run("heapguard cc client.c && ./a.out"));
}

TEST(fits_replays_the_calls_of_a_client_in_an_arena_of_its_size)
{
    write_file("client.c", "#include <mem.h>\n#include <mem_os.h>\n#include <stdio.h>\n"
                           "int main(void) {\n"
                           "    mem_init();\n"
                           "    mem_free(mem_realloc(mem_alloc(100), 700));\n"
                           "    mem_alloc(50), mem_alloc(9000), mem_init(), mem_alloc(8);\n"
                           "    puts(\"done\");\n"
                           "}\n");
    const char *table = must_run("cc client.c " ARENA
                                 " && " WITH("arena=4096") "heapguard fits -- ./a.out | tr -s ' '")
                            .out;
    assert_contains(table, "7 calls in an arena of 4096 bytes");
    assert_contains(table, "failed requests 1 1 1\npeak live bytes 700 700 700\n");
    assert_contains(table, "free bytes now 4064 4064 4064\n");
    build("pool", "");
    assert_contains(must_run("heapguard fits -- ./client").out,
                    "7 calls in an arena of 4096 bytes");
}

TEST(exit_leaves_alone_a_space_that_may_be_gone)
{
    build("brief_space", "");
    assert_silent(run("./client"));
}

TEST(a_space_on_the_stack_leaves_no_poison_for_later_frames)
{
    build("brief_space", "-fsanitize=address");
    assert_silent(run("ASAN_OPTIONS=detect_stack_use_after_return=0 ./client"));
}

TEST(valgrind_follows_arena_blocks)
{
    build("course", "-DOWN_SPACE=3");
    assert_silent(run(VALGRIND "./client"));
    build("pool", "");
    ck_assert_uint_eq(json_array_size(must_run(VALGRIND "./client badly").findings), 3);
    build("misuse", "");
    assert_silent(run(VALGRIND "./client nothing"));
    struct outcome outcome = run(VALGRIND "./client over-read");
    ck_assert_int_eq(outcome.status, 9);
    assert_contains(outcome.err, "Invalid read of size 1");
    assert_contains(outcome.err, "0 bytes after a block of size 10");
}

TEST(address_sanitizer_follows_arena_blocks)
{
    build("course", "-fsanitize=address -DOWN_SPACE=3");
    assert_silent(run("./client"));
    build("pool", "-fsanitize=address");
    assert_lacks(must_run("./client badly").err, "Sanitizer");
    build("misuse", "-fsanitize=address");
    assert_silent(run("./client hold-the-only-pointer"));
    for (int late = 0; late < 2; late++) {
        struct outcome outcome = run("./client %s", late ? "late-read" : "over-read");
        assert_contains(outcome.err, "AddressSanitizer: use-after-poison");
        assert_contains(outcome.err, "READ of size 1");
    }
}

TEST_EACH(lua_runs_on_the_arena_under_each_policy, 3)
{
    static const char *const policies[] = {"first", "best", "worst"};
    struct outcome outcome =
        run("heapguard run --arena=16M --fit=%s lua5.4 " PROGRAMS "tables.lua", policies[_i]);
    assert_silent(outcome);
    ck_assert_str_eq(outcome.out, must_run("lua5.4 " PROGRAMS "tables.lua").out);
    assert_contains(
        run("heapguard run --arena=200K --fit=%s lua5.4 " PROGRAMS "tables.lua", policies[_i]).err,
        "not enough memory");
}
