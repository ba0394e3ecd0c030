/* Has moved. */
#pragma once

#include "base/text.h"
