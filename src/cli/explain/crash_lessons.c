/* Ways in which a program ends badly, or not at all. */
#include "cli/explain/lessons.h"

/* clang-format off */
const struct lesson crash_lessons[KIND_COUNT] = {
    [KIND_NULL_DEREFERENCE] = {
        .summary = N_("a NULL pointer was followed"),
        N_("NULL points to nothing, so *, -> and [] cannot be used on it. It marks the end\n"
           "of a list, and many functions return it for \"not found\" or \"failed\". Check for\n"
           "it before you follow the pointer.\n"),
        N_("char line[] = \"no comma here\";\n"
           "char *comma = strchr(line, ',');\n"
           "*comma = '\\0';                          // strchr found nothing\n"),
        "char line[] = \"no comma here\";\n"
        "char *comma = strchr(line, ',');\n"
        "if (comma != NULL)\n"
        "    *comma = '\\0';\n"},
    [KIND_WILD_ACCESS] = {
        .summary = N_("an address was used that the program may not use"),
        N_("The program followed a pointer to memory that it does not have, or wrote to\n"
           "memory that is read-only. The pointer may never have been set, may hold a number\n"
           "that is no address, or may point to a string literal, which cannot be changed.\n"),
        N_("char *word = \"hello\";\n"
           "word[0] = 'H';                          // a literal is read-only\n"),
        "char word[] = \"hello\";\n"
        "word[0] = 'H';\n"},
    [KIND_STACK_EXHAUSTION] = {
        .summary = N_("the stack, which holds calls and local variables, ran out"),
        N_("Each call that has not yet returned keeps its local variables on the stack,\n"
           "which usually has 8 MB. It runs out when a function calls itself without end, or\n"
           "has a very large local array. Give recursion a case in which it stops, and get\n"
           "large arrays from malloc.\n"),
        N_("long sum_to(long n)\n"
           "{\n"
           "    return n + sum_to(n - 1);           // never stops\n"
           "}\n"
           "int main(void) { printf(\"%ld\\n\", sum_to(10)); }\n"),
        "long sum_to(long n)\n"
        "{\n"
        "    return n == 0 ? 0 : n + sum_to(n - 1);\n"
        "}\n"
        "int main(void) { printf(\"%ld\\n\", sum_to(10)); }\n"},
    [KIND_DIVISION_BY_ZERO] = {
        .summary = N_("a whole number was divided by zero"),
        N_("The number on the right of / or % was 0, and the processor stopped the program.\n"
           "The shell calls this a \"floating point exception\", although only whole numbers\n"
           "cause it. Check the divisor first: often it is a count of nothing.\n"),
        N_("int total = 0, count = 0;\n"
           "printf(\"%d\\n\", total / count);          // there were no marks\n"),
        "int total = 0, count = 0;\n"
        "if (count > 0)\n"
        "    printf(\"%d\\n\", total / count);\n"},
    [KIND_FAILED_ASSERTION] = {
        .summary = N_("the condition of an assert was false"),
        N_("assert stops the program when something that its author was sure of is not true.\n"
           "The report shows the condition and its values. The mistake is usually in the code\n"
           "that made those values, so look at the callers too.\n"),
        N_("int scores[] = {7, 9}, count = sizeof scores;       // bytes, not elements\n"
           "assert(count == 2);\n"),
        "int scores[] = {7, 9}, count = sizeof scores / sizeof scores[0];\n"
        "assert(count == 2);\n"},
    [KIND_FATAL_SIGNAL] = {
        .summary = N_("the program was ended by a signal"),
        N_("The program called abort, ran an instruction that is not allowed, or was stopped\n"
           "by a check in the compiler or the C library. The report names the signal, and\n"
           "shows where the program was. If it speaks of an overflow, build the program with\n"
           "heapguard cc to find the line that made it.\n"),
        N_("FILE *file = fopen(\"no such file\", \"r\");\n"
           "if (file == NULL)\n"
           "    abort();                            // says nothing of the cause\n"
           "fclose(file);\n"),
        "FILE *file = fopen(\"no such file\", \"r\");\n"
        "if (file == NULL)\n"
        "    puts(\"there is no saved game\");\n"
        "else\n"
        "    fclose(file);\n"},
    [KIND_HANG] = {
        .summary = N_("the program did not end in the time that it was given"),
        N_("The report shows where the program was when its time ran out. If that is inside a\n"
           "loop, check that each pass gets closer to the loop's end, and that the loop stops\n"
           "at the end of the input. If it is a call that reads, the program waited for input.\n"),
        N_("int letters = 0;\n"
           "while (getchar() != '\\n')               // the input may end first\n"
           "    letters++;\n"),
        "int letters = 0;\n"
        "for (int c = getchar(); c != '\\n' && c != EOF; c = getchar())\n"
        "    letters++;\n",
        "heapguard run --timeout=1"},
};
