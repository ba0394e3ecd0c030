/* Mistakes with strings, and look-alikes that must get no hint. */
#include "scenario.h"

#include <wchar.h>

SCENARIO(strlen_alone)
{
    const char *name = "Alice";
    strcpy(malloc(strlen(name)), name);
}

SCENARIO(terminator_by_hand)
{
    int length = 3;
    char *word = memcpy(malloc(length), "abc", length);
    word[length] = '\0';
}

SCENARIO(terminator_by_memcpy)
{
    char *word = malloc(3);
    memcpy(word, "abc", 4);
}

SCENARIO(no_terminator_at_all)
{
    puts(memcpy(malloc(3), "abc", 3));
}

SCENARIO(terminator_past_the_end)
{
    char *word = memcpy(malloc(3), "abc", 3);
    word[3] = '\0';
    puts(word);
}

SCENARIO(wide_terminator_past_the_end)
{
    wchar_t *text = malloc(2 * sizeof *text);
    for (int i = 0; i < 3; i++)
        text[i] = L"ab"[i];
    free(text);
}

SCENARIO(wide_terminator_by_wcscpy)
{
    wchar_t *text = malloc(2 * sizeof *text);
    wcscpy(text, L"ab");
}

SCENARIO(separator_not_counted)
{
    char *path = malloc(strlen("a") + strlen("b") + 1);
    sprintf(path, "%s/%s", "a", "b");
}

SCENARIO(word_of_any_length)
{
    char *word = malloc(10);
    sscanf("extraordinarily", "%s", word);
}

SCENARIO(strcat_onto_nothing)
{
    char *text = malloc(20);
    strcat(text, "hello");
}

SCENARIO(strcat_of_nothing)
{
    char *text = calloc(100, 1);
    char *unset = malloc(20);
    strcat(text, unset);
}

SCENARIO(literal_changed)
{
    strtok("a,b", ",");
}

SCENARIO(shift_by_memcpy)
{
    char *bytes = calloc(10, 1);
    memcpy(bytes + 1, bytes, 9);
}

SCENARIO(shift_by_strcpy)
{
    char *text = strdup("hello");
    strcpy(text, text + 1);
}

SCENARIO(one_added_inside_strlen)
{
    const char *name = "Alice";
    char *copy = malloc(strlen(name + 1));
    strcpy(copy, name);
}

SCENARIO(zero_among_flags)
{
    char *seen = calloc(5, 1);
    seen[5] = 0;
}

SCENARIO(zero_after_text)
{
    char *word = memcpy(malloc(3), "abc", 3);
    word[3] = 0;
}

SCENARIO(string_longer_than_its_member)
{
    struct pet {
        char name[4];
    } *pet = malloc(sizeof *pet);
    strcpy(pet->name, "Fido");
}

SCENARIO(terminator_copied_by_a_loop)
{
    const char *text = "abcd";
    int length = strlen(text);
    char *copy = malloc(length);
    for (int i = 0; i <= length; i++)
        copy[i] = text[i];
}

SCENARIO(terminator_copied_from_an_array)
{
    char text[] = "abcd";
    char *copy = malloc(strlen(text));
    for (size_t i = 0; i <= strlen(text); i++)
        copy[i] = text[i];
}

SCENARIO(letter_copied_one_too_far)
{
    const char *text = "abcdefgh";
    char *copy = malloc(4);
    for (int i = 0; i <= 4; i++)
        copy[i] = text[i];
}

#define APPEND(to, from) strcat(to, from)

SCENARIO(appended_by_a_macro)
{
    char *text = calloc(4, 1);
    APPEND(text, "too long");
}
