/* Passes the findings of a run on to the user's log and JSON file, less those that are not news. */
#pragma once

#include "cli/faults/trial.h"

/* A line of the command's own, in the same place as the reports. */
void faults_note(const char *format, ...) PRINTF_LIKE(1, 2);

/* Puts `heading` before what it shows, and tells whether any of that was an error. Findings
 * of the run with no failure, which comes first, are left out of all later ones. The heading is
 * also the message of a fatal-signal. */
bool faults_show_findings(const struct fault_trial *trial, const char *heading);

/* A bad ending that left no finding, as a sentence and as a JSON line of that kind. */
void faults_show_ending(const struct fault_trial *trial, const char *kind, const char *sentence);
