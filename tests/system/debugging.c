/* Reports in a full-screen program, in an editor, and under gdb. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

#include <unistd.h>

#define MAIN_SCREEN "\033[?1049l"

/* What the terminal was sent, and then its mode. */
static const char *screen_of(const char *arguments)
{
    if (access("../screen", X_OK) != 0)
        must_run("heapguard cc \"$SOURCE/tests/programs/screen.c\" -o ../screen");
    return run("SHELL=/bin/sh script -qc 'trap : INT; ../screen %s; stty -a' /dev/null", arguments)
        .out;
}

TEST_EACH(a_report_comes_on_the_main_screen_of_a_terminal_that_is_in_order, 4)
{
    static const char *const runs[] = {"error tidily", "warning tidily", "warning carelessly",
                                       "warning interrupted"};
    const char *screen = screen_of(runs[_i]);
    assert_contains(screen, MAIN_SCREEN);
    assert_contains(screen, "\033[?25h");
    const char *rest = strstr(screen, MAIN_SCREEN);
    assert_contains(rest, "heapguard: ");
    ck_assert_ptr_eq(strstr(screen, "heapguard: "), strstr(rest, "heapguard: "));
    for (const char *feed = rest; (feed = strchr(feed + 1, '\n')) != NULL;)
        ck_assert_int_eq(feed[-1], '\r');
    assert_contains(rest, " icanon");
    assert_contains(rest, " echo ");
}

TEST(the_terminal_of_a_correct_program_is_left_alone)
{
    const char *screen = screen_of("nothing carelessly");
    assert_lacks(screen, MAIN_SCREEN);
    assert_contains(screen, "-icanon");
}

static const char mistakes[] = "#include <stdlib.h>\n"
                               "int main(int argc, char **argv) {\n"
                               "    int unused, days = 30000 * argc;\n"
                               "    long seconds = days * 86400;\n"
                               "    char *volatile name = malloc(4);\n"
                               "    free(name);\n"
                               "    if (argc > 1) free(name);\n"
                               "    name = malloc(5), name = NULL;\n"
                               "    return seconds == 0;\n"
                               "}\n";

/* Runs the task on a file as VS Code would, and lists what its pattern finds. */
static const char task_runner[] =
    "import json, os, re, subprocess, sys\n"
    "task = json.load(open(sys.argv[1]))['tasks'][0]\n"
    "names = {'file': os.path.abspath(sys.argv[2]), 'fileDirname': os.getcwd(),\n"
    "         'fileBasenameNoExtension': sys.argv[2][:-2]}\n"
    "words = [re.sub(r'\\$\\{(\\w+)\\}', lambda m: names[m[1]], word) for word in task['args']]\n"
    "pattern = task['problemMatcher']['pattern']\n"
    "for line in subprocess.run([task['command'], *words], capture_output=True,\n"
    "                           text=True).stderr.splitlines():\n"
    "    if found := re.match(pattern['regexp'], line):\n"
    "        assert found[pattern['file']] == names['file']\n"
    "        print(*(found[pattern[part]] for part in ('line', 'severity', 'code', 'message')))\n";

TEST(the_vs_code_task_lists_each_finding_with_its_hint)
{
    write_file("my $marks.c", mistakes);
    write_file("task.py", task_runner);
    const char *problems =
        must_run("python3 task.py \"$SOURCE/examples/vscode/tasks.json\" 'my $marks.c'").out;
    assert_contains(problems, "3 warning -Wunused-variable unused variable");
    assert_contains(problems, "\n4 warning integer-overflow 30000 * 86400 is 2592000000");
    assert_contains(problems, "Hint: the result is worked out in the type int");
    assert_contains(problems, "\n8 error leak 5 bytes");
}

TEST_EACH(gdb_stops_in_the_users_own_frame, 2)
{
    static const char *const runs[][2] = {
        {"-ex 'run twice'", "\n7\t"},
        {"-ex 'set environment HEAPGUARD_OPTIONS uninit=error,undefined=error,threads=error' "
         "-ex 'run twice'",
         "\n4\t"},
    };
    write_file("a.c", mistakes);
    must_run("heapguard cc -w a.c");
    const char *out = run("gdb -q -nx -batch -iex 'set debuginfod enabled off' %s -ex 'print days' "
                          "-ex bt -ex c -ex c -ex c ./a.out",
                          runs[_i][0])
                          .out;
    assert_contains(out, runs[_i][1]);
    assert_contains(out, "$1 = 60000");
    assert_contains(out, "\n#0  ");
    assert_lacks(out, "\n#1  ");
    assert_contains(out, "terminated with signal SIGABRT");
}
