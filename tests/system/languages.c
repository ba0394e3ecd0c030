/* Messages come in the user's language, whatever locales the machine has. */
#include "tests/support/outcome.h"

#include "base/columns.h"

#include <stdio.h>
#include <stdlib.h>

#define NBSP "\u00a0"
#define LOOP_TOO_FAR                                                                               \
    "int marks[5];\n"                                                                              \
    "for (int i = 1; i <= 5; i++)\n"                                                               \
    "    marks[i] = i;\n"

static void build(const char *compiler, const char *body)
{
    FILE *file = fopen("program.c", "w");
    fprintf(file, "#include <stdlib.h>\nint main(void)\n{\n%s}\n", body);
    fclose(file);
    must_run("%s -g -w program.c", compiler);
}

static const struct {
    const char *variables;
    bool is_french;
} choices[] = {
    {"", false},
    {"LANG=fr_FR.UTF-8", true},
    {"LANG=fr", true},
    {"LANG=fr_BE@euro", true},
    {"LANG=fry_NL", false},
    {"LANG=de_DE.UTF-8", false},
    {"LANG=en_GB.UTF-8 LC_MESSAGES=fr_CA.UTF-8", true},
    {"LANG=fr_FR LC_MESSAGES=fr_FR LC_ALL=en_US", false},
    {"LANG=fr_FR LC_ALL= LANGUAGE=", true},
    {"LANGUAGE=fr", true},
    {"LANGUAGE=de:fr_CH:en LC_ALL=C.UTF-8", true},
    {"LANGUAGE=en:fr LANG=fr_FR", false},
    {"LANGUAGE=fr LC_ALL=C", false},
    {"HEAPGUARD_OPTIONS=lang=fr LANGUAGE=en LC_ALL=C", true},
    {"HEAPGUARD_OPTIONS=lang=en LANGUAGE=fr LANG=fr_FR", false},
};

TEST(the_variables_choose_the_language_of_reports_and_of_the_command)
{
    build("heapguard cc", "free(realloc(malloc(1), 0) + 1);\n");
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        const char *report = run("env -i %s ./a.out", choices[i].variables).err;
        const char *help =
            must_run("env -i %s \"$BUILT\"/bin/heapguard --help", choices[i].variables).out;
        bool is_french = choices[i].is_french;
        ck_assert_msg(strstr(report, is_french ? "libération invalide" : "invalid free") != NULL &&
                          strstr(help, is_french ? "Pour commencer" : "For a start") != NULL,
                      "with %s:\n%s%s", choices[i].variables, report, help);
    }
}

TEST(the_flag_overrides_the_variables_and_is_not_taken_from_the_program)
{
    build("gcc", "malloc(0);\nmalloc(2);\n");
    const char *leaks = run("LANGUAGE=en heapguard run --lang=fr ./a.out").err;
    assert_contains(leaks, "0 octet dans 1 bloc n'a jamais été libéré\n");
    assert_contains(leaks, "2 octets dans 1 bloc n'ont jamais été libérés\n");
    assert_contains(run("LANGUAGE=fr heapguard run --lang=en ./a.out").err, "never freed");
    assert_contains(must_run("heapguard grade --lang=fr --help").out, "Rend un verdict");
    assert_contains(must_run("heapguard explain fuite de mémoire --lang=fr").out, "leak" NBSP ":");
    ck_assert_str_eq(must_run("heapguard run echo --lang=fr").out, "--lang=fr\n");
    struct outcome unknown = run("heapguard run --lang=fra true");
    ck_assert_int_eq(unknown.status, 2);
    assert_contains(unknown.err, "Did you mean lang=fr?");
}

TEST(the_program_and_the_reports_keep_their_own_languages)
{
    build("heapguard cc", "setenv(\"LC_ALL\", \"C\", 1);\n" LOOP_TOO_FAR);
    assert_contains(run("LANG=fr_FR ./a.out").err, "débordement de tableau");
    ck_assert_str_eq(
        must_run("LANGUAGE=de heapguard run --lang=fr --leaks=off printenv LANGUAGE LANG").out,
        "de\nC.UTF-8\n");
}

TEST(what_scripts_and_editors_read_stays_the_same)
{
    build("heapguard cc", LOOP_TOO_FAR);
    struct outcome english = run("heapguard run --editor ./a.out");
    struct outcome french = run("heapguard run --editor --lang=fr ./a.out");
    ck_assert_int_eq(french.status, english.status);
    assert_contains(french.err, "/program.c:6: error: le programme a écrit");
    assert_contains(french.err, " [local-overflow]\n");
    json_t *one = only_finding(english, "local-overflow");
    json_t *other = only_finding(french, "local-overflow");
    ck_assert_uint_eq(json_object_size(other), json_object_size(one));
    ck_assert_str_eq(string_at(other, "hints.0.id"), string_at(one, "hints.0.id"));
    assert_contains(string_at(other, "message"), "le programme a écrit");
}

TEST(grade_gives_its_verdict_and_its_page_in_french)
{
    build("heapguard cc", LOOP_TOO_FAR);
    struct outcome graded =
        run("mkdir tests && touch tests/one.in && "
            "LANG=fr_FR heapguard grade --tests=tests --html=page.html ./a.out");
    ck_assert_int_eq(graded.status, 23);
    assert_contains(graded.out, "ÉCHEC   one" NBSP ": débordement de tableau");
    assert_contains(read_file("page.html"), "Rapport heapguard");
}

TEST(the_judge_passes_its_language_on_to_the_allocator)
{
    write_file("mine.c", "char pool[64];\n"
                         "void *malloc(unsigned long size) { pool[size] = 0; return pool; }\n"
                         "void free(void *block) {}\n");
    write_file("calls", "a 64\n");
    const char *verdict = run("heapguard judge --script=calls mine.c --lang=fr").out;
    assert_contains(verdict, "ÉCHEC   survives");
    assert_contains(verdict, "le programme a écrit dans pool[64]");
}

TEST(a_line_is_wrapped_by_its_characters)
{
    enum { PAGE_WIDTH = 80 };
    build("heapguard cc", LOOP_TOO_FAR);
    char *hint = strdup(strstr(run("LANG=fr_FR ./a.out").err, "conseil"));
    const char *first = strsep(&hint, "\n");
    ck_assert_uint_gt(strlen(first), PAGE_WIDTH);
    ck_assert_int_le(columns_of(first), PAGE_WIDTH);
    free((char *)first);
}

/* To open a pipe that has no writer is to wait for ever. */
TEST(no_catalogue_is_opened_before_a_message_is_due)
{
    must_run("mkdir -p bin share/locale/fr/LC_MESSAGES && cp \"$BUILT\"/bin/heapguard bin && "
             "ln -s \"$BUILT\"/lib lib && mkfifo share/locale/fr/LC_MESSAGES/heapguard.mo");
    assert_silent(run("LANG=fr_FR timeout 20 bin/heapguard run true"));
    ck_assert_int_eq(run("LANG=fr_FR timeout 0.3 bin/heapguard --help").status, 124);
}

TEST(the_check_of_a_catalogue_names_what_it_lacks_and_a_format_that_differs)
{
    must_run("mkdir src && sed '/^$/q' \"$SOURCE\"/po/fr.po > fr.po");
    write_file("src/a.c", "printf(_(\"%d apples\"), 2);\n");
    const char *check = "\"$SOURCE\"/po/update --check fr.po";
    struct outcome lacking = run("%s", check);
    ck_assert_int_eq(lacking.status, 1);
    assert_contains(lacking.out, "%d apples");
    must_run("printf '%%s\\n' 'msgid \"%%d apples\"' 'msgstr \"%%s pommes\"' >> fr.po");
    ck_assert_int_eq(run("%s", check).status, 1);
    must_run("sed -i 's/%%s pommes/%%d pommes/' fr.po && %s", check);
}

TEST(every_message_is_translated_with_the_same_format)
{
    struct outcome check = run("cd \"$SOURCE\" && po/update --check");
    ck_assert_msg(check.status == 0, "run `make translations`:\n%.2000s%.1000s", check.out,
                  check.err);
}
