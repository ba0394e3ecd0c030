#include "base/spelling.h"
#include "cli/capture/capture.h"
#include "cli/commands.h"
#include "cli/flags.h"
#include "cli/folders.h"
#include "cli/results/results.h"
#include "lab/judge/script_calls.h"
#include "lab/judge/verdict.h"

#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DEFAULT_ALIGNMENT = 8, DEFAULT_SEED = 1, MOST_SECONDS = 10 * 60 };

static const char usage[] = N_(
    "Usage: heapguard judge [OPTION]... SOURCE...\n"
    "Tests an allocator that you wrote, and shows the fewest calls that break it. It knows mem.h,\n"
    "malloc, mymalloc.h and the mm.h of the CS:APP lab. Arguments such as -I and -D go to the\n"
    "compiler.\n\n"
    "  --align=N                  pointers must be multiples of N (8)\n"
    "  --threads                  also call it from several threads at once\n"
    "  --skip=RULE,...            leave these rules out\n"
    "  --seed=N                   choose other random calls (1)\n"
    "  --script=FILE              make only these calls: a script of heapguard shell, or a .rep\n"
    "  --arena=SIZE               the arena of mem.h and mymalloc.h (128000)\n"
    "  --color=auto|always|never  colour the report\n");

static _Noreturn void print_help(void)
{
    printf("%s%s\n%s\n", _(usage), _(RESULTS_USAGE), _("The rules:"));
    for (enum rule_id rule = 0; rule < RULE_COUNT; rule++)
        printf("  %-11s %s\n", rule_words[rule].name, _(rule_words[rule].promise));
    puts(
        _("\nThe status is 0 if it keeps every rule, 23 if not, and 2 if it could not be judged."));
    exit(EXIT_SUCCESS);
}

/* NULL for another flag. */
static const char *value_of(const char *word, const char *flag)
{
    size_t length = strlen(flag);
    if (strncmp(word, flag, length) != 0 || (word[length] != '=' && word[length] != '\0'))
        return NULL;
    if (word[length] == '\0' || word[length + 1] == '\0')
        give_up(STATUS_BAD_USAGE, _("%s needs a value after an =. --help shows it"), flag);
    return word + length + 1;
}

static uint64_t number_in(const char *word, const char *digits)
{
    errno = 0;
    uint64_t number = strtoull(digits, NULL, 10);
    if (errno != 0 || digits[strspn(digits, "0123456789")] != '\0')
        give_up(STATUS_BAD_USAGE, _("%s: it needs a whole number from 0 up"), word);
    return number;
}

static unsigned rules_in(const char *list)
{
    unsigned rules = 0;
    for (size_t length; *(list += strspn(list, ", ")) != '\0'; list += length) {
        length = strcspn(list, ", ");
        struct spelling spelling = {.typed = list, .typed_length = length};
        enum rule_id rule = 0;
        for (; rule < RULE_COUNT; rule++) {
            const char *name = rule_words[rule].name;
            if (strlen(name) == length && memcmp(name, list, length) == 0)
                break;
            spelling_offer(&spelling, name, strlen(name));
        }
        if (rule == RULE_COUNT)
            give_up(STATUS_BAD_USAGE, _("--skip: there is no rule '%.*s'. Did you mean '%s'?"),
                    (int)length, list, spelling.nearest);
        rules |= RULE_BIT(rule);
    }
    return rules;
}

/* A compiler has a few flags with two dashes too. Any other is taken for a slip. */
static bool take_flag(struct judge *judge, const char *word)
{
    const char *value = NULL;
    if (flag_is_help(word))
        print_help();
    if (strcmp(word, "--threads") == 0)
        judge->sources.threads = true;
    else if ((value = value_of(word, "--align")) != NULL)
        judge->alignment = number_in(word, value);
    else if ((value = value_of(word, "--seed")) != NULL)
        judge->seed = number_in(word, value);
    else if ((value = value_of(word, "--skip")) != NULL)
        judge->skipped |= rules_in(value);
    else if ((value = value_of(word, "--script")) != NULL)
        judge->script_name = value;
    else if (fnmatch("--@(arena|color|exit-code)?(=*)", word, FNM_EXTMATCH) == 0)
        flag_apply(word);
    else if (fnmatch("--!(std=*|pedantic*|ansi|param=*|sysroot=*|include*|define*)", word,
                     FNM_EXTMATCH) != 0)
        return false;
    else if (word[2] != '\0' && !results_take_flag(word))
        give_up(STATUS_BAD_USAGE, _("judge has no flag %s. --help lists its flags"), word);
    return true;
}

static void read_script(struct judge *judge)
{
    struct script script;
    script_open(&script, judge->script_name);
    judge->script = script_calls(&script);
    script_close(&script);
    if (script.mistakes > 0)
        exit(STATUS_BAD_USAGE);
    if (judge->script.blocks == 0)
        give_up(STATUS_BAD_USAGE, _("%s allocates nothing, so there is nothing to replay"),
                script.name);
}

static struct judge read_request(char **word)
{
    struct judge judge = {.alignment = DEFAULT_ALIGNMENT, .seed = DEFAULT_SEED};
    options_load();
    while (*word != NULL)
        word += take_flag(&judge, *word) ? 1 : sources_take(&judge.sources, word);
    if (judge.alignment == 0 || (judge.alignment & (judge.alignment - 1)) != 0)
        give_up(STATUS_BAD_USAGE, _("--align=%zu: it needs a power of two, such as 16"),
                judge.alignment);
    if (judge.sources.files.count == 0)
        give_up(STATUS_BAD_USAGE,
                _("judge needs your allocator's source, as in: heapguard judge mem.c"));
    for (char **file = judge.sources.files.list; *file != NULL; file++)
        if (access(*file, R_OK) != 0)
            give_up(STATUS_BAD_USAGE, "%s: %s", *file, strerror(errno));
    if (!judge.sources.threads)
        judge.skipped |= RULE_BIT(RULE_THREADS);
    if (judge.script_name != NULL)
        read_script(&judge);
    judge.colored = options_want_color(isatty(STDOUT_FILENO));
    return judge;
}

static void run_job(void *judge)
{
    exit(judge_run(judge));
}

/* As one job of the runner's, so that however it ends, no process and no file is left. */
int command_judge(int argc, char **argv)
{
    (void)argc;
    struct judge judge = read_request(argv + 1);
    capture_prepare();
    for (char **file = judge.sources.files.list; *file != NULL; file++)
        results_refuse_overwrite(*file);
    results_refuse_overwrite(judge.script_name);
    results_begin();
    runner_hold_signals();
    char *folder = folder_make_temporary();
    judge.sources.folder = folder;
    struct run run = runner_run((struct job){
        .work = run_job, .argument = &judge, .place = JOB_CAPTURED, .seconds = MOST_SECONDS});
    if (run.ending == ENDED_BY_EXIT && run.code == STATUS_BAD_USAGE &&
        !build_has_succeeded(&judge.sources))
        verdict_give_unbuilt(judge.sources.files.list[0], run.err.bytes);
    folder_remove(folder);
    runner_release_signals();
    text_write(&run.err, STDERR_FILENO);
    if (!text_write(&run.out, STDOUT_FILENO))
        give_up(EXIT_FAILURE, _("cannot write the output: %s"), strerror(errno));
    if (run.ending == ENDED_BY_EXIT)
        return run.code;
    give_up(STATUS_CANNOT_RUN, _("the allocator could not be judged: %s"),
            capture_ending(&run, MOST_SECONDS));
}
