/* Copies at start-up what a report needs of the program's arguments and environment. Those lie at
 * the top of the stack, where a stray store may land. */
#pragma once

#include "protocol/conversation.h"

extern HIDDEN struct surroundings surroundings;

void surroundings_note(void);
