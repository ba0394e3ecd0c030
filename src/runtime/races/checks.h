/* Checks accesses for races. Rebuilt code asks for that by the functions of protocol/races.h. */
#pragma once

#include "protocol/finding.h"

/* Before a finding is reported. If a thread has used another's local too late, that may only be one
 * outcome of a race, which is then told first. */
void checks_look_behind(const struct finding *finding);
