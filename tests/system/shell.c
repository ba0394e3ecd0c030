/* heapguard shell and heapguard fits. */
#include "tests/support/outcome.h"

#include <stdio.h>
#include <stdlib.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define EXAMPLES "\"$SOURCE\"/examples/arena/"

enum { FIRST, BEST, WORST, POLICIES };
static const char *const policies[] = {"first", "best", "worst"};

static struct outcome shell(const char *flags, const char *script)
{
    write_file("script", script);
    return run("heapguard shell %s < script", flags);
}

/* A number from the table of `s` or of fits. */
static double cell(const char *table, const char *label, int column)
{
    assert_contains(table, label);
    char *at = (char *)strstr(table, label) + strlen(label);
    while (column-- > 0)
        strtod(at, &at);
    return strtod(at, NULL);
}

TEST(the_existing_commands_print_the_existing_lines)
{
    write_file("script", "a20\na 999999\n\na 0\nf 1\nf1\nf 2\nM\ni\no\nl 64\nM\nq\na 1\n");
    struct outcome outcome = run("mem_shell < script");
    assert_silent(outcome);
    ck_assert_str_eq(outcome.out, "Memoire allouee en 16\n"
                                  "Echec de l'allocation\n"
                                  "Memoire allouee en 64\n"
                                  "Memoire liberee\nMemoire liberee\nMemoire liberee\n"
                                  "Zone libre, Adresse : 0, Taille : 48\n"
                                  "Zone occupee, Adresse : 48, Taille : 32\n"
                                  "Zone libre, Adresse : 80, Taille : 127920\n"
                                  "Zone libre, Adresse : 0, Taille : 48\n"
                                  "Zone libre, Adresse : 80, Taille : 127920\n"
                                  "Zone occupee, Adresse : 48, Taille : 32\n"
                                  "Memoire liberee\n"
                                  "Zone libre, Adresse : 0, Taille : 128000\n");
}

TEST(help_goes_to_stderr)
{
    struct outcome outcome = assert_succeeded(shell("", "h"));
    ck_assert_str_eq(outcome.out, "");
    assert_contains(outcome.err, "r N SIZE");
    assert_contains(must_run("heapguard shell --help").out, "r N SIZE");
}

TEST(help_and_quit_may_be_spelt_out)
{
    struct outcome outcome = assert_succeeded(shell("", "Help\nquit\na 1\n"));
    ck_assert_str_eq(outcome.out, "");
    assert_contains(outcome.err, "r N SIZE");
}

TEST(k_gives_zeros_and_n_starts_anew)
{
    const char *out = must_run("printf 'k 2 1\\nm\\nn\\nf 1\\nM' | mem_shell | "
                               "awk '/^\\[/ { $0 = $18 $19 } 1'")
                          .out;
    ck_assert_str_eq(out, "Memoire allouee en 16\n00\nMemoire liberee\n"
                          "Zone libre, Adresse : 0, Taille : 128000\n");
}

TEST(a_script_of_format_1_prints_what_it_did_when_released)
{
    struct outcome outcome = run("heapguard shell \"$SOURCE\"/tests/programs/arena/format1.txt");
    assert_silent(outcome);
    ck_assert_str_eq(outcome.out, read_file(SOURCE_DIR "/tests/programs/arena/format1.out"));
}

TEST(the_dump_has_every_byte)
{
    write_file("script", "a 2\nw 16 1 7\nw 17 1 0xFF\nm\n");
    const char *dump = must_run("heapguard shell script | tail -1 | "
                                "awk '{ print $1, $18, $19, NF - 2, $NF }'")
                           .out;
    ck_assert_str_eq(dump, "[ 7 255 128000 ]\n");
}

TEST(there_is_no_limit_of_128_blocks)
{
    struct outcome outcome = must_run("(yes a1 | head -1000; echo f1000; echo i) | mem_shell");
    assert_contains(outcome.out, "Memoire liberee\nZone libre, Adresse : 31968,");
}

TEST(policies_and_realloc_place_blocks)
{
    const char *script = "a 100\na 1\na 50\na 1\nf 1\nf 3\np Best\na 20\np worst\nr 5 56\nr 5 99\n";
    assert_contains(shell("", script).out,
                    "en 176\nMemoire allouee en 176\nMemoire allouee en 288");
    assert_contains(shell("--fit=worst", "a 1\na 1\nf 1\na 1").out,
                    "liberee\nMemoire allouee en 80");
}

TEST(a_corruption_is_found_and_named_by_script_lines)
{
    ck_assert_str_eq(assert_succeeded(shell("", "a 10\nw 16 10\nc")).out,
                     "Memoire allouee en 16\nNo damage\n");
    struct outcome outcome = shell("", "a 10\nw 16 13\nc\nl 16\nl 16\nw 16 1\n");
    ck_assert_int_eq(outcome.status, 23);
    assert_contains(outcome.err, "stdin:3: heap overflow: 3 bytes changed at offset 26; block #1 "
                                 "has 10 bytes at offset 16, allocated on line 1\n");
    assert_contains(outcome.err, "stdin:5: double free");
    assert_contains(outcome.err, "stdin:6: use after free");
    assert_contains(outcome.err, "freed on line 4");
}

TEST(the_exit_code_option_applies_to_a_scripts_findings)
{
    ck_assert_int_eq(run("echo l16 | HEAPGUARD_OPTIONS=exit-code=7 mem_shell").status, 7);
}

TEST(the_map_shows_blocks_guards_and_holes)
{
    const char *script = "a 24\na 8\na 8\nf 2\nv\n";
    assert_contains(shell("", script).out, "         0 ||111|....||3|......");
    assert_contains(shell("--quarantine=1K", script).out, "||111|~~~~||3|.");
    assert_contains(shell("--color=always", script).out, "m111\033[");
    assert_contains(shell("", "a 127000\nv").out, "A character is 256 bytes");
}

TEST(the_map_shows_a_hole_that_is_smaller_than_a_character)
{
    const char *map = shell("", "a 60000\na 1\na 1\na 1\na 60000\nf 2\nf 4\nv\n").out;
    assert_contains(map, "11.3.55");
}

TEST(statistics_follow_their_definitions)
{
    const char *table = shell("--arena=1024", "a 104\na 104\nf 1\na 232\na 2000\ns").out;
    ck_assert_double_eq(cell(table, "failed requests", 0), 1);
    ck_assert_double_eq(cell(table, "peak live bytes", 0), 336);
    ck_assert_double_eq(cell(table, "peak footprint, bytes", 0), 512);
    ck_assert_double_eq_tol(cell(table, "guards, %", 0), 100.0 * 48 / 512, 0.06);
    ck_assert_double_eq_tol(cell(table, "at peak, %", 0), 100.0 * 128 / 336, 0.06);
    ck_assert_double_eq_tol(cell(table, "fragmentation now, %", 0), 100.0 * 128 / 640, 0.06);
    ck_assert_double_eq(cell(table, "search length", 0), (1 + 1 + 2 + 2) / 4.0);
}

static const char *const bad_lines[][2] = {
    {"z", "\"z\" is not a command"},
    {"alloc 3", "\"alloc\" is not a command"},
    {"\033[2J", "\"\\x1b[2J\" is not a command"},
    {"a", "too few arguments: the form is \"a SIZE\""},
    {"a 1 000", "too many arguments"},
    {"a -5", "\"-5\" is not a whole number"},
    {"a 1,5", "\"1,5\" is not a whole number"},
    {"a 99999999999999999999", "\"99999999999999999999\" is too large"},
    {"f 0", "there is no block 0"},
    {"r 2 1", "there is no block 2"},
    {"p next", "\"next\" is not a policy"},
    {"w 127999 2", "that write would leave the arena"},
    {"w 16 1 256", "256 is not a byte"},
};

TEST_EACH(a_bad_line_gets_its_number_and_cause, COUNT(bad_lines))
{
    char text[100];
    snprintf(text, sizeof text, "a 1\n\n%s\na 1\n", bad_lines[_i][0]);
    struct outcome outcome = shell("", text);
    snprintf(text, sizeof text, "stdin:3: %s", bad_lines[_i][1]);
    assert_contains(outcome.err, text);
    ck_assert_str_eq(outcome.out, "Memoire allouee en 16\nMemoire allouee en 48\n");
    ck_assert_int_eq(outcome.status, 2);
}

static const char *const refusals[][2] = {
    {"yes no | heapguard shell", "stdin:20: too many bad lines"},
    {"heapguard shell /dev/zero", "/dev/zero:1: this is not text"},
    {"heapguard shell absent", "absent: No such file"},
    {"heapguard shell one two", "one script"},
    {"heapguard shell --fit=bets", "best"},
    {"echo a1 | heapguard shell > /dev/full", "No space left"},
    {"heapguard shell --leaks=all", "no effect"},
    {"heapguard fits", "script"},
    {"heapguard fits lua5.4 x.lua", "put -- before it"},
    {"heapguard fits /dev/null", "nothing to replay"},
    {"echo 'l 16' | heapguard fits -", "stdin:1: invalid free"},
    {"echo a1 | heapguard fits --svg=absent/out.svg -", "No such file"},
    {"heapguard fits -- ./absent", "absent"},
};

TEST_EACH(what_cannot_be_done_is_refused_with_the_cause, COUNT(refusals))
{
    struct outcome outcome = run("%s", refusals[_i][0]);
    ck_assert_int_ne(outcome.status, 0);
    assert_contains(outcome.err, refusals[_i][1]);
}

TEST(a_script_saved_on_windows_behaves_as_a_clean_one)
{
    const char *clean = shell("", "a 20\nf 1\nM\n").out;
    write_file("messy", "\xEF\xBB\xBF# été\r\n\r\n  a\xC2\xA0"
                        "20  # one\r\n\tf1\r\nM");
    ck_assert_str_eq(must_run("heapguard shell messy").out, clean);
    ck_assert_str_eq(must_run("iconv -f UTF-8 -t UTF-16BE messy | heapguard shell").out, clean);
}

TEST_EACH(each_policy_has_a_script_where_it_alone_succeeds, POLICIES)
{
    const char *table = must_run("heapguard fits " EXAMPLES "%s-wins.txt", policies[_i]).out;
    for (int policy = 0; policy < POLICIES; policy++)
        ck_assert_double_eq(cell(table, "failed requests", policy), policy != _i);
}

TEST_EACH(each_policy_has_a_script_that_fragments_it_alone, POLICIES)
{
    const char *table = must_run("heapguard fits " EXAMPLES "%s-fragments.txt", policies[_i]).out;
    const char *measure = _i == BEST ? "fragmentation now, %" : "at peak, %";
    for (int policy = 0; policy < POLICIES; policy++) {
        ck_assert_double_eq(cell(table, "failed requests", policy), policy == _i);
        ck_assert_int_eq(cell(table, measure, policy) > 50, policy == _i);
    }
}

TEST(an_offset_names_the_same_block_under_every_policy)
{
    const char *table =
        must_run("printf 'a 99\\na 1\\nf 1\\na 50\\nr 3 60\\nl 16\\nf 2\\n' | heapguard fits -")
            .out;
    for (int policy = 0; policy < POLICIES; policy++)
        ck_assert_double_eq(cell(table, "largest free block", policy), 128000);
}

TEST(a_resize_through_a_reused_pointer_replaces_the_block_that_is_there)
{
    write_file("script", "a 10\nl 16\na 10\nr 1 20\nl 16\n");
    const char *table = must_run("heapguard fits script").out;
    ck_assert_double_eq(cell(table, "peak live bytes", FIRST), 20);
    ck_assert_double_eq(cell(table, "free bytes now", FIRST), 128000);
}

TEST(the_picture_has_a_panel_for_each_policy_and_keeps_a_name_as_text)
{
    must_run("cp " EXAMPLES "best-wins.txt '<a>&\033' && heapguard fits --svg=out.svg '<a>&\033'");
    const char *picture = read_file("out.svg");
    assert_contains(picture, ">&#60;a&#62;&#38;\\x1b in an arena of 128000 bytes<");
    assert_contains(picture, ">worst fit<");
    ck_assert_str_eq(must_run("grep -c \"class='failure'\" out.svg").out, "2\n");
}

TEST(the_picture_numbers_blocks_and_calls_and_explains_its_shares)
{
    must_run("heapguard fits --svg=out.svg " EXAMPLES "worst-fragments.txt");
    const char *numbers =
        must_run("sed -n \"/worst fit/,\\$ s/.*class='number'.*>\\(.*\\)<.*/\\1/p\" out.svg | sort "
                 "-n | xargs")
            .out;
    ck_assert_str_eq(numbers, "1 2 3 4 5 6 7 8 9 10\n");
    ck_assert_str_eq(must_run("grep -c \"class='call'.*>16<\" out.svg").out, "3\n");
    assert_contains(read_file("out.svg"), "390.9% of the peak live bytes");
}

TEST(a_program_that_fails_is_replayed_from_its_last_exec)
{
    write_file("two.c", "#include <stdlib.h>\n"
                        "int main(void) { free(aligned_alloc(256, 512)); return 3; }\n");
    struct outcome outcome =
        must_run("cc -fno-builtin two.c && heapguard fits -- sh -c 'exec ./a.out'");
    assert_contains(outcome.out, "2 calls in an arena of 128000 bytes");
    ck_assert_double_eq(cell(outcome.out, "peak footprint, bytes", BEST), 256 + 512 + 16);
    assert_contains(outcome.err, "ended with status 3");
}

TEST(a_real_program_is_replayed)
{
    const char *table = must_run("heapguard fits --svg=out.svg -- lua5.4 "
                                 "\"$SOURCE\"/tests/programs/arena/tables.lua")
                            .out;
    ck_assert_double_gt(cell(table, "peak live bytes", FIRST), 500000);
    ck_assert_double_eq(cell(table, "peak live bytes", FIRST),
                        cell(table, "peak live bytes", BEST));
    ck_assert_double_eq(cell(table, "failed requests", BEST), 0);
    ck_assert_double_lt(cell(table, "at peak, %", BEST), cell(table, "at peak, %", WORST));
    assert_contains(read_file("out.svg"), "</svg>\n");
}
