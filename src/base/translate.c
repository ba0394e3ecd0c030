/* gettext takes its language from LANGUAGE, but only under an installed locale that is not C, nor,
 * since glibc 2.39, C.UTF-8. A container has no other. So each look-up is made under a locale and
 * an environment of its own, and the process and its children keep theirs. */
#include "base/translate.h"

#undef ngettext

#include <errno.h>
#include <libintl.h>
#include <limits.h>
#include <locale.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define DOMAIN "heapguard"

/* C.UTF-8 by another name: a locale stands in for any territory of its own that is not installed.
 */
#define LOOKUP_LOCALE "C_ZZ.UTF-8"

static struct {
    const char *way_home; /* NULL for English */
    char variable[sizeof "LANGUAGE=" + sizeof(struct language_code)];
    locale_t locale;
} catalogue;

void translate_start(const char *way_home, struct language_code language)
{
    catalogue.way_home = strcmp(language.text, "en") != 0 ? way_home : NULL;
    snprintf(catalogue.variable, sizeof catalogue.variable, "LANGUAGE=%s", language.text);
}

static locale_t open_catalogue(void)
{
    char self[PATH_MAX] = "", folder[2 * PATH_MAX];
    if (readlink("/proc/self/exe", self, sizeof self - 1) <= 0)
        return NULL;
    snprintf(folder, sizeof folder, "%.*s%s/share/locale", (int)(basename(self) - self), self,
             catalogue.way_home);
    bindtextdomain(DOMAIN, folder);
    bind_textdomain_codeset(DOMAIN, "UTF-8");
    return newlocale(LC_MESSAGES_MASK, LOOKUP_LOCALE, NULL);
}

/* `many` is NULL if the message has no plural. */
static const char *look_up(const char *one, const char *many, unsigned long count)
{
    int error = errno;
    char **usual_environment = environ;
    environ = (char *[]){catalogue.variable, NULL};
    if (catalogue.locale == NULL)
        catalogue.locale = open_catalogue();
    locale_t usual_locale = uselocale(catalogue.locale);
    const char *found = many != NULL ? dngettext(DOMAIN, one, many, count) : dgettext(DOMAIN, one);
    uselocale(usual_locale);
    environ = usual_environment;
    errno = error;
    return found;
}

/* gettext would give the catalogue's header for an empty message. */
const char *translate(const char *message)
{
    bool is_wanted = catalogue.way_home != NULL && message != NULL && message[0] != '\0';
    return is_wanted ? look_up(message, NULL, 0) : message;
}

const char *translate_plural(const char *one, const char *many, unsigned long count)
{
    if (catalogue.way_home != NULL)
        return look_up(one, many, count);
    return count == 1 ? one : many;
}
