/* The explainer: the runtime starts it with a finding, and gets the report back. It is a process of
 * its own because the program that needs a report may have wrecked any part of its memory.
 *
 * The work runs through the folders in this order, and each uses only those before it:
 *
 *     support    memory and strings
 *     program    the runtime's facts and the program's memory, over the socket
 *     debug      symbols, lines, types and locations, from ELF and DWARF
 *     source     what the lines of source say
 *     evidence   all of that, gathered into the diagnosis of one finding
 *     wording    phrases, excerpts and drawings
 *     hints      the likely cause
 *     kinds      the headline and the details of each kind
 *     output     the page of text and the line of JSON
 */
#include "base/translate.h"
#include "explainer/output/answer.h"
#include "explainer/program/runtime.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int main(void)
{
    closefrom(STDERR_FILENO + 1);
    if (!runtime_receive_question()) {
        fprintf(stderr, "This program is a part of heapguard %s, whose library runs it.\n",
                HEAPGUARD_VERSION);
        return EXIT_FAILURE;
    }
    translate_start("../..", question.surroundings.language);
    answer_question();
    return EXIT_SUCCESS;
}
