/* Makes the calls on the sheet in several threads at once, round after round. Between rounds the
 * threads swap what they hold, so that blocks are also freed by a thread that did not get them. */
#pragma once

#include "lab/harness/sheet.h"

void crowd_play(struct sheet *sheet);
