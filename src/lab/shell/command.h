/* Carries out a script, and prints what each operation asks for. */
#pragma once

#include "lab/shell/script.h"

/* Returns the shell's exit status. */
int perform_script(struct script *script);
