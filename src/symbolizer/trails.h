/* Turns the dossier's addresses into names, lines and source text. */
#pragma once

#include "runtime/report/dossier.h"

void trail_explain(struct trail *trail);
void datum_explain(void);
