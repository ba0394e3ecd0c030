/* Tells of all that a program has left behind. */
#pragma once

#include "protocol/conversation.h"

struct conclusion leak_list_tell(const struct finding *leaks, size_t count);
