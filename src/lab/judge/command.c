#include "base/spelling.h"
#include "cli/checked/checked.h"
#include "cli/commands.h"
#include "cli/complain.h"
#include "cli/flags.h"
#include "cli/results/results.h"
#include "lab/judge/hearing.h"
#include "lab/judge/rule.h"
#include "lab/judge/verdict.h"
#include "lab/judge/written.h"

#include <errno.h>
#include <fnmatch.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DEFAULT_ALIGNMENT = 8, DEFAULT_SEED = 1, MOST_MILLISECONDS = 10 * 60 * 1000 };

static const char usage[] =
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
    "  --color=auto|always|never  colour the report\n" RESULTS_USAGE "\nThe rules:\n";

static _Noreturn void print_help(void)
{
    fputs(usage, stdout);
    for (enum rule_id rule = 0; rule < RULE_COUNT; rule++)
        printf("  %-11s %s\n", rule_words[rule].name, rule_words[rule].promise);
    puts("\nThe status is 0 if it keeps every rule, 23 if not, and 2 if it could not be judged.");
    exit(EXIT_SUCCESS);
}

/* NULL for another flag. */
static const char *value_of(const char *word, const char *flag)
{
    size_t length = strlen(flag);
    if (strncmp(word, flag, length) != 0 || (word[length] != '=' && word[length] != '\0'))
        return NULL;
    if (word[length] == '\0' || word[length + 1] == '\0')
        give_up(STATUS_BAD_USAGE, "%s needs a value after an =. --help shows it", flag);
    return word + length + 1;
}

static uint64_t number_in(const char *word, const char *digits)
{
    errno = 0;
    uint64_t number = strtoull(digits, NULL, 10);
    if (errno != 0 || digits[strspn(digits, "0123456789")] != '\0')
        give_up(STATUS_BAD_USAGE, "%s: it needs a whole number from 0 up", word);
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
            give_up(STATUS_BAD_USAGE, "--skip: there is no rule '%.*s'. Did you mean '%s'?",
                    (int)length, list, spelling.nearest);
        rules |= RULE_BIT(rule);
    }
    return rules;
}

/* A compiler has a few flags with two dashes too. Any other is taken for a slip. */
static bool take_flag(struct hearing *hearing, const char *word)
{
    const char *value = NULL;
    if (flag_is_help(word))
        print_help();
    if (strcmp(word, "--threads") == 0)
        hearing->sources.threads = true;
    else if ((value = value_of(word, "--align")) != NULL)
        hearing->alignment = number_in(word, value);
    else if ((value = value_of(word, "--seed")) != NULL)
        hearing->seed = number_in(word, value);
    else if ((value = value_of(word, "--skip")) != NULL)
        hearing->skipped |= rules_in(value);
    else if ((value = value_of(word, "--script")) != NULL)
        hearing->script_name = value;
    else if (fnmatch("--@(arena|color|exit-code)?(=*)", word, FNM_EXTMATCH) == 0)
        flag_apply(word);
    else if (fnmatch("--!(std=*|pedantic*|ansi|param=*|sysroot=*|include*|define*)", word,
                     FNM_EXTMATCH) != 0)
        return false;
    else if (word[2] != '\0' && !results_take_flag(word))
        give_up(STATUS_BAD_USAGE, "judge has no flag %s. --help lists its flags", word);
    return true;
}

static void read_script(struct hearing *hearing)
{
    struct script script;
    script_open(&script, hearing->script_name);
    hearing->script = written_calls(&script);
    script_close(&script);
    if (script.mistakes > 0)
        exit(STATUS_BAD_USAGE);
    if (hearing->script.blocks == 0)
        give_up(STATUS_BAD_USAGE, "%s allocates nothing, so there is nothing to replay",
                script.name);
}

static struct hearing read_request(char **word)
{
    struct hearing hearing = {.alignment = DEFAULT_ALIGNMENT, .seed = DEFAULT_SEED};
    options_load();
    while (*word != NULL)
        word += take_flag(&hearing, *word) ? 1 : sources_take(&hearing.sources, word);
    if (hearing.alignment == 0 || (hearing.alignment & (hearing.alignment - 1)) != 0)
        give_up(STATUS_BAD_USAGE, "--align=%zu: it needs a power of two, such as 16",
                hearing.alignment);
    if (hearing.sources.files.count == 0)
        give_up(STATUS_BAD_USAGE,
                "judge needs your allocator's source, as in: heapguard judge mem.c");
    for (const char **file = hearing.sources.files.words; *file != NULL; file++)
        if (access(*file, R_OK) != 0)
            give_up(STATUS_BAD_USAGE, "%s: %s", *file, strerror(errno));
    if (!hearing.sources.threads)
        hearing.skipped |= RULE_BIT(RULE_THREADS);
    if (hearing.script_name != NULL)
        read_script(&hearing);
    hearing.colored = options_want_color(isatty(STDOUT_FILENO));
    return hearing;
}

static void hold(void *hearing)
{
    exit(hearing_hold(hearing));
}

static int remove_entry(const char *path, const struct stat *facts, int type, struct FTW *place)
{
    (void)facts, (void)type, (void)place;
    remove(path);
    return 0;
}

/* As one job of the runner's, so that however it ends, no process and no file is left. */
int command_judge(int argc, char **argv)
{
    (void)argc;
    struct hearing hearing = read_request(argv + 1);
    checked_prepare();
    for (const char **file = hearing.sources.files.words; *file != NULL; file++)
        results_spare(*file);
    results_spare(hearing.script_name);
    results_begin();
    const char *chosen = getenv("TMPDIR");
    char *folder =
        formatted("%s/heapguard-XXXXXX", chosen != NULL && chosen[0] == '/' ? chosen : "/tmp");
    runner_hold_signals();
    if (mkdtemp(folder) == NULL)
        give_up(STATUS_CANNOT_RUN, "cannot make %s: %s. Name a folder for such files in TMPDIR",
                folder, strerror(errno));
    hearing.sources.folder = folder;
    struct run run = runner_run((struct job){.work = hold,
                                             .argument = &hearing,
                                             .place = JOB_CAPTURED,
                                             .milliseconds = MOST_MILLISECONDS});
    if (run.ending == ENDED_BY_EXIT && run.code == STATUS_BAD_USAGE &&
        !build_has_succeeded(&hearing.sources))
        verdict_give_unbuilt(hearing.sources.files.words[0], run.err.bytes);
    nftw(folder, remove_entry, 1, FTW_DEPTH | FTW_PHYS);
    runner_release_signals();
    text_write(&run.err, STDERR_FILENO);
    if (!text_write(&run.out, STDOUT_FILENO))
        give_up(EXIT_FAILURE, "cannot write the output: %s", strerror(errno));
    if (run.ending == ENDED_BY_EXIT)
        return run.code;
    char buffer[KIB];
    struct text ending = TEXT_OVER(buffer);
    checked_add_ending(&ending, &run, MOST_MILLISECONDS / 1000);
    give_up(STATUS_CANNOT_RUN, "the allocator could not be judged: %s", buffer);
}
