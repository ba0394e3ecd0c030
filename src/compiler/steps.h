/* What the plugin does to a program, in order. plugin.cc says where among gcc's passes.
 * Those with no argument work on the current function. */
#pragma once

#include "compiler/gcc.h"

/* While the source is read. */
void constants_start(const plugin_name_args *plugin);
void builtins_notice(tree declaration);
void returns_keep_address(tree function);
void formats_notice(tree function);

/* When it has been read, and the warnings pass has been forked. */
void builtins_hide();
void globals_guard();

/* While the code still has its scopes. */
void scopes_mark();

/* Before any optimisation, while the code still says which array it means. */
void globals_guard_arguments();
void extractions_redirect();
void exactness_notice();
void assignments_describe();
void synchronisation_mark();
void arithmetic_mark();
void indexes_mark();
void arguments_describe();
void formats_describe();
void places_notice_copies();
void lengths_check();
void locals_outlast_jumps();
void locals_bound_lengths();
/* And again once gcc has split structs into scalars. */
void scalars_mark();

/* Each time that gcc has worked out the ranges of values. */
void arithmetic_prune();

/* Once gcc knows which functions the file has and calls. */
void exactness_write_note();

/* As gcc starts to make its code. */
void locals_weigh();

/* After inlining, and before gcc moves any load. Without optimisation, first of the last steps. */
void shared_accesses_mark();

/* As soon as gcc has given red zones to each alloca. */
void locals_move_allocas();

/* After all optimisation, which the checks therefore do not hinder. */
void loops_check_ahead();
void calls_finish();
void holders_prepare();
void locals_declare();
void passing_follow();
void accesses_check();
void locals_clear_marks();
void exactness_mark_calls();
void scalars_fill();
void divisions_check();
void arithmetic_check();
void indexes_check();
void holders_note();
void shared_accesses_check();
void synchronisation_check();
void locals_stay_visible();

/* False if the user has asked gcc to give every local a first value. */
extern bool locals_start_unset;
