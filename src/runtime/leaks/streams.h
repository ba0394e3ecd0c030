/* The streams that glibc has open. */
#pragma once

#include <stdio.h>

/* Those that it starts with. The program may assign to stdin and stdout, or overwrite them. */
extern FILE _IO_2_1_stdin_, _IO_2_1_stdout_;

/* Takes no lock, and survives a list that has been overwritten. */
void streams_each(void (*visit)(FILE *stream));
