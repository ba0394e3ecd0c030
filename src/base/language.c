#include "base/language.h"

#include "base/option_values.h"

#include <stdlib.h>
#include <string.h>

static const struct language_code english = {"en"};

/* Empty past the last one. */
static struct language_code language_numbered(int number)
{
    struct language_code code = {""};
    const char *word = LANG_VALUES;
    for (; number > 0 && *word != '\0'; number--) {
        word += strcspn(word, "|");
        word += *word == '|';
    }
    memcpy(code.text, word, min_size(strcspn(word, "|"), sizeof code.text - 1));
    return code;
}

/* `names` is such as "fr_CA.UTF-8" or "de:fr", or NULL. */
static bool find_language(const char *names, struct language_code *code)
{
    for (const char *name = names; name != NULL; name = strchr(name, ':')) {
        name += *name == ':';
        for (int i = LANG_AUTO + 1; (*code = language_numbered(i)).text[0] != '\0'; i++) {
            size_t length = strlen(code->text);
            if (strncmp(name, code->text, length) == 0 && strchr("_.@:", name[length]) != NULL)
                return true;
        }
    }
    return false;
}

static const char *locale_of_messages(void)
{
    static const char *const variables[] = {"LC_ALL", "LC_MESSAGES", "LANG"};
    for (size_t i = 0; i < COUNT_OF(variables); i++) {
        const char *value = getenv(variables[i]);
        if (value != NULL && value[0] != '\0')
            return value;
    }
    return "";
}

struct language_code language_choose(int option)
{
    if (option != LANG_AUTO)
        return language_numbered(option);
    const char *locale = locale_of_messages();
    /* That is how a script asks any program for untranslated messages. */
    if (strcmp(locale, "C") == 0 || strcmp(locale, "POSIX") == 0)
        return english;
    struct language_code code;
    return find_language(getenv("LANGUAGE"), &code) || find_language(locale, &code) ? code
                                                                                    : english;
}
