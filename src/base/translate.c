#include "base/translate.h"

#include <limits.h>
#include <locale.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define DOMAIN "heapguard"

static bool started;

const char *translate(const char *message)
{
    return started ? gettext(message) : message;
}

void translate_start(const char *way_home)
{
    char self[PATH_MAX] = "", catalogues[2 * PATH_MAX];
    if (readlink("/proc/self/exe", self, sizeof self - 1) <= 0)
        return;
    snprintf(catalogues, sizeof catalogues, "%.*s%s/share/locale", (int)(basename(self) - self),
             self, way_home);
    /* Only the messages: numbers in JSON and XML keep their point. */
    setlocale(LC_MESSAGES, "");
    bindtextdomain(DOMAIN, catalogues);
    bind_textdomain_codeset(DOMAIN, "UTF-8");
    started = textdomain(DOMAIN) != NULL;
}
