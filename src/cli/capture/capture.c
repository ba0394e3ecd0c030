#include "cli/capture/capture.h"

#include "base/options.h"
#include "cli/complain.h"
#include "cli/folders.h"
#include "cli/home.h"
#include "cli/launch.h"
#include "runtime/report/output.h"
#include "runtime/report/report.h"

#include <errno.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define UBSAN_LOG "ubsan"

enum file { FILE_LOG, FILE_JSON, FILE_PRIVATE, FILE_COUNT };

struct setup {
    struct capture_plan plan;
    char *folder, paths[FILE_COUNT][PATH_MAX];
    FILE *files[FILE_COUNT];
    bool colored;
};

void capture_prepare(void)
{
    runner_prepare();
    home_folder();
    report_start(NULL);
}

/* The program gets their names, and no descriptors, since it may close those. */
static void make_files(struct setup *setup)
{
    setup->folder = folder_make_temporary();
    for (size_t i = 0; i < FILE_COUNT; i++) {
        snprintf(setup->paths[i], PATH_MAX, "%s/%zu", setup->folder, i);
        setup->files[i] = fopen(setup->paths[i], "w+e");
        if (setup->files[i] == NULL)
            give_up(STATUS_CANNOT_RUN, _("cannot write %s: %s"), setup->paths[i], strerror(errno));
    }
}

/* On stderr, a program's own words could pass for a report. Each process gets a file. */
static void divert_ubsan_reports(const char *folder)
{
    char *list =
        formatted("log_path=\"%s/" UBSAN_LOG "\":%s", folder, getenv("UBSAN_OPTIONS") ?: "");
    launch_set("UBSAN_OPTIONS", list);
    free(list);
}

static char *read_ubsan_reports(const char *folder)
{
    char buffer[4 * KIB], line[KIB], *pattern = formatted("%s/" UBSAN_LOG ".*", folder);
    struct text reports = TEXT_OVER(buffer);
    glob_t files = {0};
    glob(pattern, GLOB_NOESCAPE, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        FILE *file = fopen(files.gl_pathv[i], "re");
        while (file != NULL && fgets(line, sizeof line, file) != NULL)
            text_add(&reports, strstr(line, "runtime error: ") != NULL ? line : "");
        if (file != NULL)
            fclose(file);
    }
    globfree(&files);
    free(pattern);
    return reports.length > 0 ? formatted("%s", buffer) : NULL;
}

static void become_program(void *argument)
{
    const struct setup *setup = argument;
    const struct capture_plan *plan = &setup->plan;
    options.color = setup->colored ? COLOR_ALWAYS : COLOR_NEVER;
    snprintf(options.log, sizeof options.log, "%s", setup->paths[FILE_LOG]);
    snprintf(options.json, sizeof options.json, "%s", setup->paths[FILE_JSON]);
    if (plan->file_variable != NULL)
        launch_set(plan->file_variable, setup->paths[FILE_PRIVATE]);
    if (plan->takes_ubsan_reports)
        divert_ubsan_reports(setup->folder);
    if (plan->adjust != NULL)
        plan->adjust(plan->argument);
    launch(plan->program, NULL);
}

struct capture capture_run(struct capture_plan plan)
{
    struct setup setup = {plan, .colored = output_has_color()};
    plan.job.work = become_program;
    plan.job.argument = &setup;
    plan.job.execs = true;
    runner_hold_signals();
    make_files(&setup);
    struct capture capture = {runner_run(plan.job), .file = setup.files[FILE_PRIVATE]};
    for (size_t i = 0; i < FILE_COUNT; i++)
        unlink(setup.paths[i]);
    if (rmdir(setup.folder) != 0) {
        capture.ubsan_reports = read_ubsan_reports(setup.folder);
        folder_remove(setup.folder);
    }
    free(setup.folder);
    runner_release_signals();
    capture.findings = findings_read(setup.files[FILE_JSON], setup.files[FILE_LOG]);
    fclose(setup.files[FILE_JSON]);
    fclose(setup.files[FILE_LOG]);
    return capture;
}

void capture_release(struct capture capture)
{
    runner_release(capture.run);
    findings_release(capture.findings);
    free(capture.ubsan_reports);
    fclose(capture.file);
}

char *capture_ending(const struct run *run, unsigned seconds)
{
    if (run->ending == ENDED_BY_SIGNAL)
        return formatted(_("the program dies: %s"), strsignal(run->code));
    if (run->ending == ENDED_BY_INPUT_LIMIT)
        return formatted(_("the program never stops reading its input"));
    if (run->ending == ENDED_BY_OUTPUT_LIMIT)
        return formatted(_("the program prints too much output: over %zu MiB"),
                         max_size(run->out.length, run->err.length) / MIB);
    if (run->ending == ENDED_BY_MEMORY_LIMIT)
        return formatted(_("the program uses over %zu GiB of memory"), JOB_MEMORY_LIMIT / GIB);
    if (run->ending == ENDED_BY_PROCESS_LIMIT)
        return formatted(_("the program has over %d processes at once"), JOB_PROCESS_LIMIT);
    return formatted(ngettext("the program is still running after %u second",
                              "the program is still running after %u seconds", seconds),
                     seconds);
}
