/* Prints the words of its input in reverse order. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct word {
    struct word *before;
    char *text;
};

int main(void)
{
    struct word *last = NULL;
    char text[64];
    while (scanf("%63s", text) == 1) {
        struct word *word = malloc(sizeof *word);
        if (word == NULL || (word->text = malloc(strlen(text) + 1)) == NULL)
            abort();
        strcpy(word->text, text);
        word->before = last;
        last = word;
    }
    while (last != NULL) {
        struct word *before = last->before;
        printf("%s\t", last->text);
        free(last->text);
        free(last);
        last = before;
    }
    return 0;
}
