/* Operations that C and C++ leave undefined, though they touch no wrong memory. */
#include "cli/explain/lessons.h"

/* clang-format off */
const struct lesson undefined_lessons[KIND_COUNT] = {
    [KIND_INTEGER_OVERFLOW] = {
        .summary = N_("a number was too large or too small for its type"),
        N_("An int holds -2147483648 to 2147483647, and a long long about 19 digits. When a\n"
           "result does not fit, C gives it no value, and the program often goes on with a\n"
           "negative one. The operands decide the type, not the variable that gets the\n"
           "result. Only unsigned types may wrap round.\n"),
        N_("int days = 30000;\n"
           "long long seconds = days * 86400;       // multiplied as ints\n"
           "printf(\"%lld\\n\", seconds);\n"),
        "int days = 30000;\n"
        "long long seconds = (long long)days * 86400;\n"
        "printf(\"%lld\\n\", seconds);\n",
        "heapguard cc"},
    [KIND_BAD_SHIFT] = {
        .summary = N_("a number was shifted by too many bits, or by a negative count"),
        N_("The count of << and >> must be from 0 to one less than the width of the left\n"
           "side: 31 for an int, and 63 for a long long. Any other count gives no result,\n"
           "not even 0. A plain 1 is an int, whatever the result is stored in.\n"),
        N_("int seat = 40;\n"
           "unsigned long long taken = 1 << seat;   // 1 has only 32 bits\n"
           "printf(\"%llx\\n\", taken);\n"),
        "int seat = 40;\n"
        "unsigned long long taken = 1ULL << seat;\n"
        "printf(\"%llx\\n\", taken);\n",
        "heapguard cc"},
    [KIND_FORMAT_MISMATCH] = {
        .summary = N_("an argument of printf or scanf does not fit the format"),
        N_("printf and scanf cannot see the types of their arguments. They believe the\n"
           "format: %d is an int, %ld a long, %f a double, %c a char and %s a string. scanf\n"
           "needs an address for each, and there %f is a float and %lf a double. Nothing is\n"
           "converted for you. With -Wall, the compiler finds most of these mistakes too.\n"),
        N_("int total = 12, count = 5;\n"
           "printf(\"%f\\n\", total / count);          // an int, not a double\n"),
        "int total = 12, count = 5;\n"
        "printf(\"%f\\n\", (double)total / count);\n",
        "heapguard cc"},
    [KIND_BAD_ARRAY_LENGTH] = {
        .summary = N_("an array was declared with a length of 0 or less"),
        N_("An array whose length is a variable takes that length when its declaration\n"
           "runs, and it must be at least 1. Changing the variable later does not change the\n"
           "array. Deal with an empty input before you declare it.\n"),
        N_("int count = atoi(\"0\");\n"
           "int marks[count];                       // no elements\n"
           "printf(\"%zu bytes\\n\", sizeof marks);\n"),
        "int count = atoi(\"0\");\n"
        "if (count > 0) {\n"
        "    int marks[count];\n"
        "    printf(\"%zu bytes\\n\", sizeof marks);\n"
        "}\n",
        "heapguard cc"},
    [KIND_CONTAINER_MISUSE] = {
        .summary = N_("a C++ container was used against its rules"),
        N_("The indexes of a vector or a string run from 0 to size() - 1, and [] never adds\n"
           "an element. front(), back(), top() and pop need a container that is not empty.\n"
           "C++ itself checks none of this.\n"),
        N_("std::vector<int> marks;\n"
           "marks.reserve(10);\n"
           "marks[0] = 12;                          // size() is still 0\n"),
        "std::vector<int> marks;\n"
        "marks.reserve(10);\n"
        "marks.push_back(12);\n",
        "heapguard c++"},
};
/* clang-format on */
