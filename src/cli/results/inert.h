/* The judge's names for cli/untrusted.h. */
#pragma once

#include "cli/untrusted.h"

#define inert_text escaped_text
#define inert_json escaped_json
