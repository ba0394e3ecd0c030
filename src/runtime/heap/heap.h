/* The process heap. Thread-safe; nothing here changes errno. Call secret_choose first, and hold
 * no lock: what these functions find, they report. */
#pragma once

#include "runtime/heap/allocate.h"
#include "runtime/heap/refuse.h"
#include "runtime/heap/release.h"
#include "runtime/heap/resize.h"
#include "runtime/heap/trim.h"
