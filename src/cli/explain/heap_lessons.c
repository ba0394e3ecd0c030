/* Blocks from malloc. */
#include "cli/explain/lessons.h"

/* clang-format off */
const struct lesson heap_lessons[KIND_COUNT] = {
    [KIND_HEAP_OVERFLOW] = {
        .summary = N_("memory past the end of a block was used"),
        N_("A block is the memory that one call to malloc gives you: exactly the bytes that\n"
           "you asked for. The program read or wrote past its end. Either the block is too\n"
           "small, or an index or a size is too large. An array of n elements ends at index\n"
           "n - 1, and a string takes one byte more than its length, for the '\\0'.\n"),
        N_("const char *name = \"Alice\";\n"
           "char *copy = malloc(strlen(name));      // no room for the '\\0'\n"
           "strcpy(copy, name);\n"
           "free(copy);\n"),
        "const char *name = \"Alice\";\n"
        "char *copy = malloc(strlen(name) + 1);\n"
        "strcpy(copy, name);\n"
        "free(copy);\n"},
    [KIND_HEAP_UNDERFLOW] = {
        .summary = N_("memory before the start of a block was used"),
        N_("The program read or wrote before the first byte of a block, the memory that one\n"
           "call to malloc gave it. Usually an index has become negative: a loop counted\n"
           "down too far, or 1 was taken from a length of 0.\n"),
        N_("char *line = strdup(\"\");\n"
           "line[strlen(line) - 1] = '\\0';          // the line may be empty\n"
           "free(line);\n"),
        "char *line = strdup(\"\");\n"
        "if (strlen(line) > 0)\n"
        "    line[strlen(line) - 1] = '\\0';\n"
        "free(line);\n"},
    [KIND_USE_AFTER_FREE] = {
        .summary = N_("a block was used after it had been freed"),
        N_("free gives a block back, but changes no pointer: every pointer to the block\n"
           "still holds its address, and none may be followed again. realloc does the same\n"
           "to the old block when it moves the data. Free the block after its last use, or\n"
           "first make the other pointers to it point elsewhere.\n"),
        N_("struct node { struct node *next; } *node = calloc(1, sizeof *node);\n"
           "while (node != NULL) {\n"
           "    free(node);\n"
           "    node = node->next;                  // node is already gone\n"
           "}\n"),
        "struct node { struct node *next; } *node = calloc(1, sizeof *node);\n"
        "while (node != NULL) {\n"
        "    struct node *next = node->next;\n"
        "    free(node);\n"
        "    node = next;\n"
        "}\n"},
    [KIND_DOUBLE_FREE] = {
        .summary = N_("a block was freed twice"),
        N_("Each block must be freed exactly once. Copying a pointer, or a struct that holds\n"
           "one, does not copy the block, so two parts of a program may each think that it\n"
           "is theirs to free. Choose one of them, or give each a copy of its own.\n"),
        N_("char *name = strdup(\"Alice\");\n"
           "char *backup = name;                    // two pointers, one block\n"
           "free(name);\n"
           "free(backup);\n"),
        "char *name = strdup(\"Alice\");\n"
        "char *backup = strdup(name);\n"
        "free(name);\n"
        "free(backup);\n"},
    [KIND_INVALID_FREE] = {
        .summary = N_("free or realloc was given an address that malloc did not return"),
        N_("free and realloc take NULL, or the very address that an allocation returned.\n"
           "They cannot take a local or global variable, a string literal, a pointer that\n"
           "was never set, or one that has been moved along its block.\n"),
        N_("char *text = strdup(\"  hello\");\n"
           "while (*text == ' ')\n"
           "    text++;                             // the start is forgotten\n"
           "free(text);\n"),
        "char *text = strdup(\"  hello\");\n"
        "char *word = text;\n"
        "while (*word == ' ')\n"
        "    word++;\n"
        "free(text);\n"},
    [KIND_MISMATCHED_FREE] = {
        .summary = N_("a block was released by the wrong one of free, delete and delete[]"),
        N_("In C++, each way to allocate has its own way to release. Use delete for new,\n"
           "delete[] for new[], and free for malloc, calloc, realloc and strdup.\n"),
        N_("int *numbers = new int[10];\n"
           "delete numbers;                         // it came from new[]\n"),
        "int *numbers = new int[10];\n"
        "delete[] numbers;\n"},
    [KIND_CORRUPTED_HEADER] = {
        .summary = N_("the allocator's record before a block was overwritten"),
        N_("Shortly before each block lies its header, where the allocator notes its size.\n"
           "Something wrote there: most often a negative index into this block, or an index\n"
           "far past the end of another.\n"),
        N_("int *counts = calloc(7, sizeof(int));\n"
           "int day = -11;\n"
           "counts[day % 7] = 1;                    // -11 % 7 is -4\n"
           "free(counts);\n"),
        "int *counts = calloc(7, sizeof(int));\n"
        "int day = -11;\n"
        "counts[(day % 7 + 7) % 7] = 1;\n"
        "free(counts);\n"},
    [KIND_CORRUPTED_FREE_LIST] = {
        .summary = N_("the allocator's link between freed blocks was overwritten"),
        N_("The allocator keeps freed blocks in a list, with a link just before each one.\n"
           "Something wrote over a link: through a pointer to a block that was already\n"
           "freed, or with an index far outside another block.\n"),
        N_("long *stack = malloc(4 * sizeof(long));\n"
           "long *top = stack;\n"
           "free(stack);\n"
           "top[-1] = 0;                            // empty, and freed as well\n"),
        "long *stack = malloc(4 * sizeof(long));\n"
        "long *top = stack;\n"
        "if (top > stack)\n"
        "    top[-1] = 0;\n"
        "free(stack);\n"},
    [KIND_LEAK] = {
        .summary = N_("a block was never freed"),
        N_("Every block from malloc, calloc, realloc or strdup needs one call to free. A\n"
           "block leaks when the last pointer to it is overwritten, goes out of scope, or\n"
           "lies in another block that is freed. The report shows that line if it can.\n"
           "If not, follow the block from its allocation to its last use, and free it then.\n"),
        N_("struct pet { char *name; } *pet = malloc(sizeof *pet);\n"
           "pet->name = strdup(\"Rex\");\n"
           "free(pet);                              // the name is lost\n"),
        "struct pet { char *name; } *pet = malloc(sizeof *pet);\n"
        "pet->name = strdup(\"Rex\");\n"
        "free(pet->name);\n"
        "free(pet);\n"},
    [KIND_DESCRIPTOR_LEAK] = {
        .summary = N_("a file was opened and never closed"),
        N_("A program may have only so many files open at once. Call fclose for each fopen,\n"
           "closedir for each opendir, and close for each open, pipe, socket or dup. The\n"
           "report shows the line that opened the file.\n"),
        N_("FILE *file = fopen(\"/dev/null\", \"r\");\n"
           "if (file != NULL && fgetc(file) != EOF)\n"
           "    fclose(file);                       // an empty file stays open\n"),
        "FILE *file = fopen(\"/dev/null\", \"r\");\n"
        "if (file != NULL) {\n"
        "    fgetc(file);\n"
        "    fclose(file);\n"
        "}\n",
        "heapguard run --handles"},
    [KIND_ALLOCATOR_FAULT] = {
        .summary = N_("an allocator that you wrote broke a rule"),
        N_("heapguard judge calls your allocator, and checks what each call returns. The\n"
           "report names the rule that was broken, and the fewest calls that break it. Follow\n"
           "those calls through your code by hand, with the picture beside you.\n"),
        N_("static _Alignas(8) char pool[4096];\n"
           "static size_t used;\n"
           "void *malloc(size_t size)\n"
           "{\n"
           "    if (size > sizeof pool - used)\n"
           "        return NULL;\n"
           "    used += size;                       // the next block is not aligned\n"
           "    return pool + used - size;\n"
           "}\n"
           "void free(void *block) {}\n"),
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
