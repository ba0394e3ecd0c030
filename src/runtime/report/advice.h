/* How to get a better report than this one. */
#pragma once

#include "runtime/report/story.h"

/* For damage that was found later: a sentence, and maybe the command that it ends by announcing. */
void advice_for_damage(struct text *sentence, struct text *command, const struct finding *finding);

/* Why the trail's lead has no source line under it, if the user can mend that; or nothing. */
void advice_for_source(struct text *sentence, const struct trail *trail, bool is_leak);
