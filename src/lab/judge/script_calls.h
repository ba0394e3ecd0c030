/* Reads the calls of --script: operations of the shell, or a trace of the CS:APP lab. */
#pragma once

#include "lab/judge/sequence.h"
#include "lab/shell/script.h"

/* The first line that is not blank tells which it is. Bad lines get a message, and count as the
 * script's mistakes. Operations that only print are left out. */
struct sequence script_calls(struct script *script);
