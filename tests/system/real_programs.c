/* Programs that are correct print under heapguard what they print under glibc. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

#define WORKLOADS "\"$SOURCE\"/bench/workloads/"

static const char *const commands[] = {
    "sort -r --parallel=2 numbers",
    "awk '{ seen[$1 % 97] = seen[$1 % 97] $1 } END { print length(seen[5]) }' numbers",
    "sed -E 's/(1+)(2|3)/\\2\\1/g' numbers",
    "bash -c 'for i in {1..300}; do a[i]=$(echo $i); done; echo ${a[@]//1/x} | tr x y'",
    "sh -c 'rm -rf r; git init -q r; cd r; cp ../numbers .; git add .; git diff --cached --stat'",
    "gcc -O2 -S -o - " WORKLOADS "speller.c",
    "jq -s 'map({n: ., s: tostring}) | group_by(.n % 7) | map(length)' numbers",
    "sh -c 'xz -T2 -1 --block-size=16K < numbers | xz -d -T2'",
    "/usr/bin/python3 -c 'from concurrent.futures import ThreadPoolExecutor as T; "
    "print(sum(T(4).map(lambda n: len({str(i): [i] for i in range(n)}), range(500))))'",
    "lua5.4 " WORKLOADS "trees.lua",
    "perl " WORKLOADS "words.pl",
    "/usr/bin/python3 " WORKLOADS "records.py",
    "sqlite3 :memory: < " WORKLOADS "orders.sql",
};

static void assert_unchanged(const char *plain, const char *flags, const char *command)
{
    must_run("%s > plain", plain);
    assert_silent(run("PYTHONMALLOC=malloc heapguard run %s %s > guarded", flags, command));
    must_run("test -s plain && cmp plain guarded");
}

TEST_EACH(a_tool_runs_unchanged, COUNT_OF(commands))
{
    must_run("seq 20000 > numbers");
    assert_unchanged(commands[_i], "--leaks=off", commands[_i]);
}

static const char *const workloads[] = {"churn", "matrix", "search_tree", "speller", "tiny"};

TEST_EACH(a_workload_runs_unchanged_and_rebuilt, COUNT_OF(workloads))
{
    must_run("cp " WORKLOADS
             "%s.c a.c && gcc -g a.c -pthread && heapguard cc -O2 a.c -o rebuilt -pthread",
             workloads[_i]);
    assert_unchanged("./a.out", "", "./a.out");
    assert_silent(run("./rebuilt | cmp - plain"));
}

TEST(cxx_exceptions_still_unwind)
{
    write_file("a.cc", "#include <cstdio>\n#include <stdexcept>\n#include <vector>\n"
                       "int main() {\n"
                       "    try { return std::vector<int>(3).at(3); }\n"
                       "    catch (const std::out_of_range &error) { std::puts(error.what()); }\n"
                       "}\n");
    must_run("g++ a.cc && HEAPGUARD_CC=g++ heapguard cc a.cc -o rebuilt");
    assert_unchanged("./a.out", "", "./a.out");
    assert_silent(run("./rebuilt | cmp - plain"));
}
