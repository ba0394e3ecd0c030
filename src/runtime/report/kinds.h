/* Has moved. */
#pragma once

#include "protocol/kinds.h"
