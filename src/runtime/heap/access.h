/* Former names. */
#pragma once

#include "runtime/access/access.h"

#define access_plain_room heap_plain_room
#define access_room heap_room
#define access_explain(finding) ((void)(finding))
#define access_refuse access_refuse_range
#define access_check_store(address, size) ((void)0)
