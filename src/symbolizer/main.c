/* The symbolizer: reads a dossier from the socket that is its standard input, fills it in and
 * sends it back. It is a process of its own because libdw allocates, and the heap of the program
 * that needs a report may be wrecked. */
#include "symbolizer/answer.h"
#include "symbolizer/trails.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

struct dossier answer;

int main(void)
{
    closefrom(STDERR_FILENO + 1);
    if (isatty(STDIN_FILENO) || fread(&answer, sizeof answer, 1, stdin) != 1 ||
        answer.stamp != dossier_stamp()) {
        fputs("This program is a part of heapguard " HEAPGUARD_VERSION ", whose library runs it.\n",
              stderr);
        return EXIT_FAILURE;
    }
    for (size_t i = 0; i < answer.trail_count; i++)
        trail_explain(&answer.trails[i]);
    datum_explain();
    struct text whole = {.bytes = (char *)&answer, .length = sizeof answer};
    return text_write(&whole, STDIN_FILENO) ? EXIT_SUCCESS : EXIT_FAILURE;
}
