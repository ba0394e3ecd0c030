/* heapguard explain: what a kind of finding means, with a wrong and a right example. */
#include "cli/commands.h"

#include "base/options.h"
#include "cli/complain.h"
#include "cli/flags.h"
#include "protocol/kinds.h"

#include <stdio.h>
#include <string.h>

/* The tests build and run both examples, so each is the whole body of a main, or has its own. */
static const struct lesson {
    const char *summary, *meaning, *wrong, *right;
} lessons[KIND_COUNT] = {
    [KIND_HEAP_OVERFLOW] =
        {"memory past the end of a block was used",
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
        {"memory before the start of a block was used",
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
        {"a block was used after it had been freed",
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
        {"a block was freed twice",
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
        {"free or realloc was given an address that malloc did not return",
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
        {"the allocator's record before a block was overwritten",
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
        {"the allocator's link between freed blocks was overwritten",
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
        {"a copy's source and destination share bytes",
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
        {"a value was read from a block before anything was stored there",
         "malloc does not clear the memory that it returns. Until you store something in\n"
         "it, a number there is not 0, a pointer is not NULL and a string is not empty.\n"
         "Set each part before you read it, or use calloc, which fills it with zeros.\n",
         "char *text = malloc(20);\n"
         "strcat(text, \"hello\");                  // adds to garbage\n"
         "free(text);\n",
         "char *text = malloc(20);\n"
         "text[0] = '\\0';\n"
         "strcat(text, \"hello\");\n"
         "free(text);\n"},
    [KIND_LEAK] = {"a block was never freed",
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
        {"a NULL pointer was followed",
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
        {"an address was used that the program may not use",
         "The program followed a pointer to memory that it does not have, or wrote to\n"
         "memory that is read-only. The pointer may never have been set, may hold a number\n"
         "that is no address, or may point to a string literal, which cannot be changed.\n",
         "char *word = \"hello\";\n"
         "word[0] = 'H';                          // a literal is read-only\n",
         "char word[] = \"hello\";\n"
         "word[0] = 'H';\n"},
    [KIND_STACK_EXHAUSTION] =
        {"the stack, which holds calls and local variables, ran out",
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
};

static void list_kinds(FILE *stream)
{
    fputs("Usage: heapguard explain [KIND]\n\n"
          "Says what a kind of finding means, with a wrong and a right example. The kinds:\n\n",
          stream);
    for (enum kind kind = 0; kind < KIND_COUNT; kind++)
        if (lessons[kind].summary != NULL)
            fprintf(stream, "  %-20s %s\n", kind_name(kind), lessons[kind].summary);
}

static void print_example(const char *label, const char *code)
{
    printf("\n%s:\n", label);
    for (const char *end; (end = strchr(code, '\n')) != NULL; code = end + 1)
        printf("    %.*s\n", (int)(end - code), code);
}

int command_explain(int argc, char **argv)
{
    if (argc < 2 || flag_is_help(argv[1])) {
        list_kinds(stdout);
        return 0;
    }
    /* A report's heading has the name as several words, and may be typed that way. */
    char buffer[KIB];
    struct text name = TEXT_OVER(buffer);
    for (int i = 1; i < argc; i++) {
        text_add(&name, i > 1 ? " " : "");
        text_add(&name, argv[i]);
    }
    enum kind kind = kind_named(name.bytes, name.length);
    if (kind == KIND_COUNT || lessons[kind].summary == NULL) {
        complain("'%s' is not a kind of finding", name.bytes);
        list_kinds(stderr);
        return STATUS_BAD_USAGE;
    }
    const struct lesson *lesson = &lessons[kind];
    printf("%s: %s\n\n%s", kind_name(kind), lesson->summary, lesson->meaning);
    print_example("Wrong", lesson->wrong);
    print_example("Right", lesson->right);
    return 0;
}
