/* Local and global variables. */
#include "cli/explain/lessons.h"

/* clang-format off */
const struct lesson variable_lessons[KIND_COUNT] = {
    [KIND_UNINITIALIZED_READ] = {
        .summary = N_("a value was used before anything was stored there"),
        N_("C does not clear a local variable, or the memory that malloc returns. Until you\n"
           "store something there, a number is not 0, a pointer is not NULL and a string is\n"
           "not empty. Give a variable a value where you declare it, as in int total = 0. Set\n"
           "each part of a block before you use it, or get the block from calloc.\n"),
        N_("char *text = malloc(20);\n"
           "strcat(text, \"hello\");                  // adds to garbage\n"
           "free(text);\n"),
        "char *text = malloc(20);\n"
        "text[0] = '\\0';\n"
        "strcat(text, \"hello\");\n"
        "free(text);\n"},
    [KIND_LOCAL_OVERFLOW] = {
        .summary = N_("memory past the end of a local variable was used"),
        N_("The program read or wrote past the end of an array that is declared inside a\n"
           "function. An array of n elements ends at index n - 1, and a string takes one byte\n"
           "more than its length, for the '\\0'. C does not check this: the program changes or\n"
           "reads whatever lies next to the array.\n"),
        N_("int marks[5];\n"
           "for (int i = 1; i <= 5; i++)            // there is no marks[5]\n"
           "    marks[i] = 10 * i;\n"),
        "int marks[5];\n"
        "for (int i = 0; i < 5; i++)\n"
        "    marks[i] = 10 * (i + 1);\n",
        "heapguard cc"},
    [KIND_LOCAL_UNDERFLOW] = {
        .summary = N_("memory before the start of a local variable was used"),
        N_("The program read or wrote before the first element of an array that is declared\n"
           "inside a function. Usually an index has become negative: a loop counted down too\n"
           "far, or looked at the element before the first.\n"),
        N_("int days[3] = {31, 28, 31};\n"
           "for (int i = 0; i < 3; i++)             // days[0] has none before it\n"
           "    days[i] += days[i - 1];\n"),
        "int days[3] = {31, 28, 31};\n"
        "for (int i = 1; i < 3; i++)\n"
        "    days[i] += days[i - 1];\n",
        "heapguard cc"},
    [KIND_GLOBAL_OVERFLOW] = {
        .summary = N_("memory past the end of a global variable or a literal was used"),
        N_("The program read or wrote past the end of a global array, a static array or a\n"
           "string literal. An array of n elements ends at index n - 1. Check that there is\n"
           "room before you add an element, and stop at a string's '\\0' when you read it.\n"),
        N_("static int stack[4], count;\n"
           "for (int value = 1; value <= 5; value++)\n"
           "    stack[count++] = value;             // the fifth does not fit\n"),
        "static int stack[4], count;\n"
        "for (int value = 1; value <= 5 && count < 4; value++)\n"
        "    stack[count++] = value;\n",
        "heapguard cc"},
    [KIND_GLOBAL_UNDERFLOW] = {
        .summary = N_("memory before the start of a global variable or a literal was used"),
        N_("The program read or wrote before the first element of a global array, a static\n"
           "array or a string literal. An index has become negative, often because it was\n"
           "worked out from a value that the program did not expect.\n"),
        N_("static int counts[26];\n"
           "char letter = '_';\n"
           "counts[letter - 'a']++;                 // '_' comes before 'a'\n"),
        "static int counts[26];\n"
        "char letter = '_';\n"
        "if (letter >= 'a' && letter <= 'z')\n"
        "    counts[letter - 'a']++;\n",
        "heapguard cc"},
    [KIND_INNER_OVERFLOW] = {
        .summary = N_("an array inside a struct, or one row of a table, was overrun"),
        N_("The program went outside an array that is a member of a struct, or a row of a\n"
           "two-dimensional array. It stayed inside the struct or the table, so nothing\n"
           "crashes at once. Instead the next member, or the next row, changes by itself.\n"),
        N_("struct { char name[6]; int age; } pet = {\"\", 3};\n"
           "strcpy(pet.name, \"Whiskers\");           // runs on into age\n"),
        "struct { char name[20]; int age; } pet = {\"\", 3};\n"
        "strcpy(pet.name, \"Whiskers\");\n",
        "heapguard cc"},
    [KIND_USE_AFTER_RETURN] = {
        .summary = N_("a local variable was used after its function had returned"),
        N_("A local variable lasts only until its function returns. The program kept a pointer\n"
           "to one, and used it after that. To give data back to the caller, let the caller\n"
           "pass in an array to fill, or return a block from malloc.\n"),
        N_("char *greeting(void)\n"
           "{\n"
           "    char text[] = \"hello\";\n"
           "    return text;                        // text ends here\n"
           "}\n"
           "int main(void) { puts(greeting()); }\n"),
        "void greeting(char *text, size_t size)\n"
        "{\n"
        "    snprintf(text, size, \"hello\");\n"
        "}\n"
        "int main(void)\n"
        "{\n"
        "    char text[20];\n"
        "    greeting(text, sizeof text);\n"
        "    puts(text);\n"
        "}\n",
        "heapguard cc"},
    [KIND_USE_AFTER_SCOPE] = {
        .summary = N_("a local variable was used after its braces had closed"),
        N_("A variable that is declared between { and } lasts only until that }. The program\n"
           "kept a pointer to one, and used it after that. Declare the variable further out,\n"
           "where it lasts as long as the pointer is used.\n"),
        N_("char *label = \"none\";\n"
           "if (getchar() != 'n') {\n"
           "    char text[] = \"some\";\n"
           "    label = text;\n"
           "}                                       // text ends here\n"
           "puts(label);\n"),
        "char *label = \"none\";\n"
        "char text[] = \"some\";\n"
        "if (getchar() != 'n')\n"
        "    label = text;\n"
        "puts(label);\n",
        "heapguard cc"},
    [KIND_OVERLAPPING_COPY] = {
        .summary = N_("a copy's source and destination share bytes"),
        N_("memcpy, strcpy and their kin may copy bytes in any order. If the source and the\n"
           "destination overlap, some may be overwritten before they have been read.\n"
           "memmove is made for this case.\n"),
        N_("int *scores = calloc(10, sizeof(int));\n"
           "size_t bytes = 9 * sizeof(int);\n"
           "memcpy(scores + 1, scores, bytes);      // shifts within one array\n"
           "free(scores);\n"),
        "int *scores = calloc(10, sizeof(int));\n"
        "size_t bytes = 9 * sizeof(int);\n"
        "memmove(scores + 1, scores, bytes);\n"
        "free(scores);\n"},
};
