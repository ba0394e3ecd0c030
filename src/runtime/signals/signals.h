/* Keeps our handler on the signals of a crash, behind whatever the program believes is there. */
#pragma once

void signals_start(void);
