/* Decides what becomes of a finding: suppress it, print it, stop or go on.
 *
 * Call these with no allocator lock held, from any thread or from a signal handler, on however
 * small a stack. They work on a wrecked heap, never call malloc, and keep errno. */
#pragma once

#include "base/text.h"
#include "runtime/report/debugger.h"
#include "runtime/report/finding.h"
#include "runtime/report/stderr.h"

/* Once, after options_load; `find` may be NULL. It copies what reports need of the environment, and
 * refuses a bad suppression file or an unwritable log with STATUS_BAD_USAGE. */
void report_start(block_finder *find);

/* Lets reports name the variables that pointers point to. `find` must not wait for a lock. */
void report_name_variables(variable_finder *find, unset_finder *find_unset);

/* If the wrappers have set it, it tells which failed read may explain a finding. */
extern HIDDEN struct input_facts (*report_recall_input)(const struct finding *finding);

/* Lets findings say that another thread freed or declared the memory. `complete` may itself report.
 */
void report_name_owners(void (*complete)(struct finding *finding));

/* The wrappers of printf and scanf set it. Any finding of this thread gets a copy, crashes too. */
extern HIDDEN THREAD_LOCAL struct format_facts report_format;

/* An overflow or a bad shift whose result is about to be used on the same line. If this thread
 * meets an error meanwhile, that takes it over, so that the two are one report. */
extern HIDDEN THREAD_LOCAL struct arithmetic_facts report_held_arithmetic;

/* Reports it and aborts. Returns for a warning, a suppressed finding, or under keep-going;
 * the caller then sets the damage aside and goes on. */
void report_finding(const struct finding *finding);

/* Whether the program has gone on with a value that was never set. */
bool report_has_met_unset(void);

/* Whether a finding has stopped this process, so that its abort is ours. */
bool report_has_stopped(void);

/* Reports it and always returns, for interfaces that return their errors. The exit status is
 * left alone. */
void report_and_return(const struct finding *finding);

/* Reports it and returns, so that the caller can die of its signal; unless exit-code is set. */
void report_crash(const struct finding *finding);

/* Reports leaks of memory or descriptors in the order given, and returns how many were not
 * suppressed. */
size_t report_leaks(const struct finding *leaks, size_t count);

/* What a program that exits with `status` should exit with, given its findings. */
int report_exit_status(int status);

/* Evidence for the unchecked-allocation hint. */
void report_failed_allocation(struct failed_allocation failure);
struct failed_allocation report_last_failure(void);

/* Sends text that is not a finding to where text reports go. */
void report_print(const struct text *text);

/* Adds "file:line in function" for the innermost frame of the user's own in a stack. Slow. */
void report_name_site(struct text *text, stack_id stack);

/* Around fork. The child starts with no findings of its own. */
void report_lock(void);
void report_unlock(bool in_child);
