#include "cli/faults/trial.h"

#include "base/options.h"
#include "base/private_variables.h"
#include "runtime/trace/modules.h"

#include <string.h>

static void fail_allocation(void *number)
{
    options.exit_code = EXIT_CODE_UNSET;
    options.stats = false;
    options.timeout = 0;
    options.fail = *(const uint32_t *)number;
}

static bool is_deliberate_stop(const json_t *finding)
{
    return finding_is(finding, "failed-assertion") ||
           strcmp(finding_string(json_object_get(finding, "signal"), "cause"), "abort") == 0;
}

static bool lies_in_library(const json_t *finding)
{
    const json_t *stack = finding_stack(finding, "fault") ?: finding_stack(finding, "alloc");
    for (size_t i = 0; i < json_array_size(stack); i++) {
        const char *module = finding_string(json_array_get(stack, i), "module");
        if (module_is_other_library(module) || !module_is_system(module))
            return module_is_system(module);
    }
    return false;
}

struct fault_trial trial_run(struct program program, uint32_t fail, unsigned seconds)
{
    struct job job = {
        .place = JOB_HIDDEN, .shares_stdin = true, .may_signal_us = true, .seconds = seconds};
    const char *variable = fail == 0 ? VARIABLE_EVENTS : VARIABLE_TRIAL;
    struct fault_trial trial = {
        .capture = capture_run((struct capture_plan){program, job, fail_allocation, &fail,
                                                     .file_variable = variable})};
    if (fail != 0) {
        int owner = fgetc(trial.capture.file);
        trial.for_libc = owner == TRIAL_FOR_LIBC;
        trial.in_library = owner == TRIAL_IN_OTHER_LIBRARY;
        trial.site[fread(trial.site, 1, sizeof trial.site - 1, trial.capture.file)] = '\0';
    }
    struct findings *findings = &trial.capture.findings;
    for (size_t i = findings->count; i-- > 0;) {
        const json_t *finding = findings->each[i].json;
        bool is_librarys = trial.in_library && lies_in_library(finding);
        trial.library_failed |=
            is_librarys && !is_deliberate_stop(finding) && finding_is_error(finding);
        if (is_librarys || is_deliberate_stop(finding))
            findings_remove(findings, i);
    }
    return trial;
}

void sites_read(struct sites *sites, FILE *events)
{
    json_t *stacks = json_object();
    for (struct event event; fread(&event, sizeof event, 1, events) == 1;) {
        if (event.allocated == 1 && sites->count > 0 && sites->numbers[0] == 1) {
            sites->replaced = true;
            break;
        }
        char key[sizeof "ffffffff"];
        snprintf(key, sizeof key, "%x", event.stack);
        if (event.allocated == 0 || json_object_get(stacks, key) != NULL)
            continue;
        json_object_set_new(stacks, key, json_true());
        if (sites->count < SITES_LIMIT)
            sites->numbers[sites->count++] = event.allocated;
        else
            sites->left_out++;
    }
    json_decref(stacks);
}
