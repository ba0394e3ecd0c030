/* The commands. Each gets its own name in argv[0], answers --help, and returns the exit status.
 * A new one needs a line here and a row in main.c. */
#pragma once

int command_run(int argc, char **argv);
int command_cc(int argc, char **argv);
int command_cxx(int argc, char **argv);
int command_build(int argc, char **argv);
int command_grade(int argc, char **argv);
int command_report(int argc, char **argv);
int command_judge(int argc, char **argv);
int command_faults(int argc, char **argv);
int command_shell(int argc, char **argv);
int command_fits(int argc, char **argv);
int command_explain(int argc, char **argv);
