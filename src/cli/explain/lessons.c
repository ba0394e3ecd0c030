#include "cli/explain/lessons.h"

const struct lesson lessons[KIND_COUNT] = {
    [KIND_HEAP_OVERFLOW] =
        {.summary = "memory past the end of a block was used",
         "A block is the memory that one call to malloc gives you: exactly the bytes that\n"
         "you asked for. The program read or wrote past its end. Either the block is too\n"
         "small, or an index or a size is too large. An array of n elements ends at index\n"
         "n - 1, and a string takes one byte more than its length, for the '\\0'.\n",
         "const char *name = \"Alice\";\n"
         "char *copy = malloc(strlen(name));      // no room for the '\\0'\n"
         "strcpy(copy, name);\n"
         "free(copy);\n",
         "const char *name = \"Alice\";\n"
         "char *copy = malloc(strlen(name) + 1);\n"
         "strcpy(copy, name);\n"
         "free(copy);\n"},
    [KIND_HEAP_UNDERFLOW] =
        {.summary = "memory before the start of a block was used",
         "The program read or wrote before the first byte of a block, the memory that one\n"
         "call to malloc gave it. Usually an index has become negative: a loop counted\n"
         "down too far, or 1 was taken from a length of 0.\n",
         "char *line = strdup(\"\");\n"
         "line[strlen(line) - 1] = '\\0';          // the line may be empty\n"
         "free(line);\n",
         "char *line = strdup(\"\");\n"
         "if (strlen(line) > 0)\n"
         "    line[strlen(line) - 1] = '\\0';\n"
         "free(line);\n"},
    [KIND_USE_AFTER_FREE] =
        {.summary = "a block was used after it had been freed",
         "free gives a block back, but changes no pointer: every pointer to the block\n"
         "still holds its address, and none may be followed again. realloc does the same\n"
         "to the old block when it moves the data. Free the block after its last use, or\n"
         "first make the other pointers to it point elsewhere.\n",
         "struct node { struct node *next; } *node = calloc(1, sizeof *node);\n"
         "while (node != NULL) {\n"
         "    free(node);\n"
         "    node = node->next;                  // node is already gone\n"
         "}\n",
         "struct node { struct node *next; } *node = calloc(1, sizeof *node);\n"
         "while (node != NULL) {\n"
         "    struct node *next = node->next;\n"
         "    free(node);\n"
         "    node = next;\n"
         "}\n"},
    [KIND_DOUBLE_FREE] =
        {.summary = "a block was freed twice",
         "Each block must be freed exactly once. Copying a pointer, or a struct that holds\n"
         "one, does not copy the block, so two parts of a program may each think that it\n"
         "is theirs to free. Choose one of them, or give each a copy of its own.\n",
         "char *name = strdup(\"Alice\");\n"
         "char *backup = name;                    // two pointers, one block\n"
         "free(name);\n"
         "free(backup);\n",
         "char *name = strdup(\"Alice\");\n"
         "char *backup = strdup(name);\n"
         "free(name);\n"
         "free(backup);\n"},
    [KIND_INVALID_FREE] =
        {.summary = "free or realloc was given an address that malloc did not return",
         "free and realloc take NULL, or the very address that an allocation returned.\n"
         "They cannot take a local or global variable, a string literal, a pointer that\n"
         "was never set, or one that has been moved along its block.\n",
         "char *text = strdup(\"  hello\");\n"
         "while (*text == ' ')\n"
         "    text++;                             // the start is forgotten\n"
         "free(text);\n",
         "char *text = strdup(\"  hello\");\n"
         "char *word = text;\n"
         "while (*word == ' ')\n"
         "    word++;\n"
         "free(text);\n"},
    [KIND_CORRUPTED_HEADER] =
        {.summary = "the allocator's record before a block was overwritten",
         "Shortly before each block lies its header, where the allocator notes its size.\n"
         "Something wrote there: most often a negative index into this block, or an index\n"
         "far past the end of another.\n",
         "int *counts = calloc(7, sizeof(int));\n"
         "int day = -11;\n"
         "counts[day % 7] = 1;                    // -11 % 7 is -4\n"
         "free(counts);\n",
         "int *counts = calloc(7, sizeof(int));\n"
         "int day = -11;\n"
         "counts[(day % 7 + 7) % 7] = 1;\n"
         "free(counts);\n"},
    [KIND_CORRUPTED_FREE_LIST] =
        {.summary = "the allocator's link between freed blocks was overwritten",
         "The allocator keeps freed blocks in a list, with a link just before each one.\n"
         "Something wrote over a link: through a pointer to a block that was already\n"
         "freed, or with an index far outside another block.\n",
         "long *stack = malloc(4 * sizeof(long));\n"
         "long *top = stack;\n"
         "free(stack);\n"
         "top[-1] = 0;                            // empty, and freed as well\n",
         "long *stack = malloc(4 * sizeof(long));\n"
         "long *top = stack;\n"
         "if (top > stack)\n"
         "    top[-1] = 0;\n"
         "free(stack);\n"},
    [KIND_OVERLAPPING_COPY] =
        {.summary = "a copy's source and destination share bytes",
         "memcpy, strcpy and their kin may copy bytes in any order. If the source and the\n"
         "destination overlap, some may be overwritten before they have been read.\n"
         "memmove is made for this case.\n",
         "int *scores = calloc(10, sizeof(int));\n"
         "size_t bytes = 9 * sizeof(int);\n"
         "memcpy(scores + 1, scores, bytes);      // shifts within one array\n"
         "free(scores);\n",
         "int *scores = calloc(10, sizeof(int));\n"
         "size_t bytes = 9 * sizeof(int);\n"
         "memmove(scores + 1, scores, bytes);\n"
         "free(scores);\n"},
    [KIND_UNINITIALIZED_READ] =
        {.summary = "a value was used before anything was stored there",
         "C does not clear a local variable, or the memory that malloc returns. Until you\n"
         "store something there, a number is not 0, a pointer is not NULL and a string is\n"
         "not empty. Give a variable a value where you declare it, as in int total = 0. Set\n"
         "each part of a block before you use it, or get the block from calloc.\n",
         "char *text = malloc(20);\n"
         "strcat(text, \"hello\");                  // adds to garbage\n"
         "free(text);\n",
         "char *text = malloc(20);\n"
         "text[0] = '\\0';\n"
         "strcat(text, \"hello\");\n"
         "free(text);\n"},
    [KIND_LEAK] = {.summary = "a block was never freed",
                   "Every block from malloc, calloc, realloc or strdup needs one call to free. A\n"
                   "block leaks when the last pointer to it is overwritten, goes out of scope, or\n"
                   "lies in another block that is freed. The report shows where the block was\n"
                   "allocated: follow it from there to its last use, and free it after that.\n",
                   "struct pet { char *name; } *pet = malloc(sizeof *pet);\n"
                   "pet->name = strdup(\"Rex\");\n"
                   "free(pet);                              // the name is lost\n",
                   "struct pet { char *name; } *pet = malloc(sizeof *pet);\n"
                   "pet->name = strdup(\"Rex\");\n"
                   "free(pet->name);\n"
                   "free(pet);\n"},
    [KIND_NULL_DEREFERENCE] =
        {.summary = "a NULL pointer was followed",
         "NULL points to nothing, so *, -> and [] cannot be used on it. It marks the end\n"
         "of a list, and many functions return it for \"not found\" or \"failed\". Check for\n"
         "it before you follow the pointer.\n",
         "char line[] = \"no comma here\";\n"
         "char *comma = strchr(line, ',');\n"
         "*comma = '\\0';                          // strchr found nothing\n",
         "char line[] = \"no comma here\";\n"
         "char *comma = strchr(line, ',');\n"
         "if (comma != NULL)\n"
         "    *comma = '\\0';\n"},
    [KIND_WILD_ACCESS] =
        {.summary = "an address was used that the program may not use",
         "The program followed a pointer to memory that it does not have, or wrote to\n"
         "memory that is read-only. The pointer may never have been set, may hold a number\n"
         "that is no address, or may point to a string literal, which cannot be changed.\n",
         "char *word = \"hello\";\n"
         "word[0] = 'H';                          // a literal is read-only\n",
         "char word[] = \"hello\";\n"
         "word[0] = 'H';\n"},
    [KIND_STACK_EXHAUSTION] =
        {.summary = "the stack, which holds calls and local variables, ran out",
         "Each call that has not yet returned keeps its local variables on the stack,\n"
         "which usually has 8 MB. It runs out when a function calls itself without end, or\n"
         "has a very large local array. Give recursion a case in which it stops, and get\n"
         "large arrays from malloc.\n",
         "long sum_to(long n)\n"
         "{\n"
         "    return n + sum_to(n - 1);           // never stops\n"
         "}\n"
         "int main(void) { printf(\"%ld\\n\", sum_to(10)); }\n",
         "long sum_to(long n)\n"
         "{\n"
         "    return n == 0 ? 0 : n + sum_to(n - 1);\n"
         "}\n"
         "int main(void) { printf(\"%ld\\n\", sum_to(10)); }\n"},
    [KIND_LOCAL_OVERFLOW] =
        {.summary = "memory past the end of a local variable was used",
         "The program read or wrote past the end of an array that is declared inside a\n"
         "function. An array of n elements ends at index n - 1, and a string takes one byte\n"
         "more than its length, for the '\\0'. C does not check this: the program changes or\n"
         "reads whatever lies next to the array.\n",
         "int marks[5];\n"
         "for (int i = 1; i <= 5; i++)            // there is no marks[5]\n"
         "    marks[i] = 10 * i;\n",
         "int marks[5];\n"
         "for (int i = 0; i < 5; i++)\n"
         "    marks[i] = 10 * (i + 1);\n",
         "heapguard cc"},
    [KIND_LOCAL_UNDERFLOW] =
        {.summary = "memory before the start of a local variable was used",
         "The program read or wrote before the first element of an array that is declared\n"
         "inside a function. Usually an index has become negative: a loop counted down too\n"
         "far, or looked at the element before the first.\n",
         "int days[3] = {31, 28, 31};\n"
         "for (int i = 0; i < 3; i++)             // days[0] has none before it\n"
         "    days[i] += days[i - 1];\n",
         "int days[3] = {31, 28, 31};\n"
         "for (int i = 1; i < 3; i++)\n"
         "    days[i] += days[i - 1];\n",
         "heapguard cc"},
    [KIND_GLOBAL_OVERFLOW] =
        {.summary = "memory past the end of a global variable or a literal was used",
         "The program read or wrote past the end of a global array, a static array or a\n"
         "string literal. An array of n elements ends at index n - 1. Check that there is\n"
         "room before you add an element, and stop at a string's '\\0' when you read it.\n",
         "static int stack[4], count;\n"
         "for (int value = 1; value <= 5; value++)\n"
         "    stack[count++] = value;             // the fifth does not fit\n",
         "static int stack[4], count;\n"
         "for (int value = 1; value <= 5 && count < 4; value++)\n"
         "    stack[count++] = value;\n",
         "heapguard cc"},
    [KIND_GLOBAL_UNDERFLOW] =
        {.summary = "memory before the start of a global variable or a literal was used",
         "The program read or wrote before the first element of a global array, a static\n"
         "array or a string literal. An index has become negative, often because it was\n"
         "worked out from a value that the program did not expect.\n",
         "static int counts[26];\n"
         "char letter = '_';\n"
         "counts[letter - 'a']++;                 // '_' comes before 'a'\n",
         "static int counts[26];\n"
         "char letter = '_';\n"
         "if (letter >= 'a' && letter <= 'z')\n"
         "    counts[letter - 'a']++;\n",
         "heapguard cc"},
    [KIND_INNER_OVERFLOW] =
        {.summary = "an array inside a struct, or one row of a table, was overrun",
         "The program went outside an array that is a member of a struct, or a row of a\n"
         "two-dimensional array. It stayed inside the struct or the table, so nothing\n"
         "crashes at once. Instead the next member, or the next row, changes by itself.\n",
         "struct { char name[6]; int age; } pet = {\"\", 3};\n"
         "strcpy(pet.name, \"Whiskers\");           // runs on into age\n",
         "struct { char name[20]; int age; } pet = {\"\", 3};\n"
         "strcpy(pet.name, \"Whiskers\");\n",
         "heapguard cc"},
    [KIND_USE_AFTER_RETURN] =
        {.summary = "a local variable was used after its function had returned",
         "A local variable lasts only until its function returns. The program kept a pointer\n"
         "to one, and used it after that. To give data back to the caller, let the caller\n"
         "pass in an array to fill, or return a block from malloc.\n",
         "char *greeting(void)\n"
         "{\n"
         "    char text[] = \"hello\";\n"
         "    return text;                        // text ends here\n"
         "}\n"
         "int main(void) { puts(greeting()); }\n",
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
    [KIND_USE_AFTER_SCOPE] =
        {.summary = "a local variable was used after its braces had closed",
         "A variable that is declared between { and } lasts only until that }. The program\n"
         "kept a pointer to one, and used it after that. Declare the variable further out,\n"
         "where it lasts as long as the pointer is used.\n",
         "char *label = \"none\";\n"
         "if (getchar() != 'n') {\n"
         "    char text[] = \"some\";\n"
         "    label = text;\n"
         "}                                       // text ends here\n"
         "puts(label);\n",
         "char *label = \"none\";\n"
         "char text[] = \"some\";\n"
         "if (getchar() != 'n')\n"
         "    label = text;\n"
         "puts(label);\n",
         "heapguard cc"},
    [KIND_MISMATCHED_FREE] =
        {.summary = "a block was released by the wrong one of free, delete and delete[]",
         "In C++, each way to allocate has its own way to release. Use delete for new,\n"
         "delete[] for new[], and free for malloc, calloc, realloc and strdup.\n",
         "int *numbers = new int[10];\n"
         "delete numbers;                         // it came from new[]\n",
         "int *numbers = new int[10];\n"
         "delete[] numbers;\n"},
    [KIND_DIVISION_BY_ZERO] =
        {.summary = "a whole number was divided by zero",
         "The number on the right of / or % was 0, and the processor stopped the program.\n"
         "The shell calls this a \"floating point exception\", although only whole numbers\n"
         "cause it. Check the divisor first: often it is a count of nothing.\n",
         "int total = 0, count = 0;\n"
         "printf(\"%d\\n\", total / count);          // there were no marks\n",
         "int total = 0, count = 0;\n"
         "if (count > 0)\n"
         "    printf(\"%d\\n\", total / count);\n"},
    [KIND_FAILED_ASSERTION] =
        {.summary = "the condition of an assert was false",
         "assert stops the program when something that its author was sure of is not true.\n"
         "The report shows the condition and its values. The mistake is usually in the code\n"
         "that made those values, so look at the callers too.\n",
         "int scores[] = {7, 9}, count = sizeof scores;       // bytes, not elements\n"
         "assert(count == 2);\n",
         "int scores[] = {7, 9}, count = sizeof scores / sizeof scores[0];\n"
         "assert(count == 2);\n"},
    [KIND_FATAL_SIGNAL] =
        {.summary = "the program was ended by a signal",
         "The program called abort, ran an instruction that is not allowed, or was stopped\n"
         "by a check in the compiler or the C library. The report names the signal, and\n"
         "shows where the program was. If it speaks of an overflow, build the program with\n"
         "heapguard cc to find the line that made it.\n",
         "FILE *file = fopen(\"no such file\", \"r\");\n"
         "if (file == NULL)\n"
         "    abort();                            // says nothing of the cause\n"
         "fclose(file);\n",
         "FILE *file = fopen(\"no such file\", \"r\");\n"
         "if (file == NULL)\n"
         "    puts(\"there is no saved game\");\n"
         "else\n"
         "    fclose(file);\n"},
    [KIND_HANG] =
        {.summary = "the program did not end in the time that it was given",
         "The report shows where the program was when its time ran out. If that is inside a\n"
         "loop, check that each pass gets closer to the loop's end, and that the loop stops\n"
         "at the end of the input. If it is a call that reads, the program waited for input.\n",
         "int letters = 0;\n"
         "while (getchar() != '\\n')               // the input may end first\n"
         "    letters++;\n",
         "int letters = 0;\n"
         "for (int c = getchar(); c != '\\n' && c != EOF; c = getchar())\n"
         "    letters++;\n",
         "heapguard run --timeout=1"},
    [KIND_DESCRIPTOR_LEAK] =
        {.summary = "a file was opened and never closed",
         "A program may have only so many files open at once. Call fclose for each fopen,\n"
         "closedir for each opendir, and close for each open, pipe, socket or dup. The\n"
         "report shows the line that opened the file.\n",
         "FILE *file = fopen(\"/dev/null\", \"r\");\n"
         "if (file != NULL && fgetc(file) != EOF)\n"
         "    fclose(file);                       // an empty file stays open\n",
         "FILE *file = fopen(\"/dev/null\", \"r\");\n"
         "if (file != NULL) {\n"
         "    fgetc(file);\n"
         "    fclose(file);\n"
         "}\n",
         "heapguard run --handles"},
    [KIND_ALLOCATOR_FAULT] =
        {.summary = "an allocator that you wrote broke a rule",
         "heapguard judge calls your allocator, and checks what each call returns. The\n"
         "report names the rule that was broken, and the fewest calls that break it. Follow\n"
         "those calls through your code by hand, with the picture beside you.\n",
         "static _Alignas(8) char pool[4096];\n"
         "static size_t used;\n"
         "void *malloc(size_t size)\n"
         "{\n"
         "    if (size > sizeof pool - used)\n"
         "        return NULL;\n"
         "    used += size;                       // the next block is not aligned\n"
         "    return pool + used - size;\n"
         "}\n"
         "void free(void *block) {}\n",
         "static _Alignas(8) char pool[4096];\n"
         "static size_t used;\n"
         "void *malloc(size_t size)\n"
         "{\n"
         "    if (size >= sizeof pool - used)\n"
         "        return NULL;\n"
         "    void *block = pool + used;\n"
         "    used += size / 8 * 8 + 8;\n"
         "    return block;\n"
         "}\n"
         "void free(void *block) {}\n",
         "heapguard judge --skip=reclaims"},
};
