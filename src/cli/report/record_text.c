/* A finding as a text report. */
#include "cli/report/record.h"

#include "cli/complain.h"
#include "cli/untrusted.h"

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CALLERS_SHOWN = 5, WIDEST_LINE = 200, LARGEST_SOURCE = 16 * MIB };

/* A finding can name any file, so only what is named like source is shown. */
static FILE *open_source(const char *path)
{
    struct stat status;
    char *real = realpath(path, NULL);
    bool is_source = real != NULL &&
                     fnmatch("*.@(c|h|cc|hh|cpp|hpp|cxx|hxx|c++|inc|y|l)", real,
                             FNM_EXTMATCH | FNM_CASEFOLD) == 0 &&
                     stat(real, &status) == 0 && S_ISREG(status.st_mode) &&
                     status.st_size <= (off_t)LARGEST_SOURCE;
    FILE *source = is_source ? fopen(real, "re") : NULL;
    free(real);
    return source;
}

static void print_source_line(FILE *to, long number, bool marked, char *line)
{
    for (char *tab = line; (tab = strchr(tab, '\t')) != NULL;)
        *tab = ' ';
    char *escaped = escaped_line(line, min_size(strcspn(line, "\r\n"), WIDEST_LINE));
    fprintf(to, "  %c %4ld | %s\n", marked ? '>' : ' ', number, escaped);
    free(escaped);
}

static void print_source(FILE *to, struct source_frame site)
{
    FILE *source = site.line != 0 ? open_source(site.path) : NULL;
    if (source == NULL)
        return;
    char *line = NULL;
    size_t capacity = 0;
    for (long number = 1; number <= site.line + 1 && getline(&line, &capacity, source) > 0;
         number++)
        if (number >= site.line - 1)
            print_source_line(to, number, number == site.line, line);
    free(line);
    fclose(source);
}

/* `format` takes the place. */
static void print_site(FILE *to, const char *format, struct source_frame site)
{
    const char *file = site.line != 0 ? relative_path(site.file) : NULL;
    char *place = file == NULL ? formatted("%s", site.function ?: site.file)
                  : site.function == NULL
                      ? formatted("%s:%ld", file, site.line)
                      : formatted(_("%s:%ld in %s"), file, site.line, site.function);
    fprintf(to, format, place);
    free(place);
}

static void print_stack(FILE *to, const char *format, struct source_frames sites, bool with_source)
{
    size_t shown = min_size(sites.count, 1 + CALLERS_SHOWN);
    for (size_t i = 0; i < shown; i++) {
        print_site(to, i == 0 ? format : _("  called from %s\n"), sites.list[i]);
        if (i == 0 && with_source)
            print_source(to, sites.list[0]);
    }
    if (shown < sites.count)
        fputs(_("  and more callers\n"), to);
}

static void print_members(FILE *to, const struct finding_record *record)
{
    const struct finding_subject *object = &record->object;
    fprintf(to, record->warning ? _("heapguard: warning: %s: %s\n") : "heapguard: %s: %s\n",
            record->kind, record->message);
    print_stack(to, record->later ? _("\nfound at %s\n") : "\n%s\n", record->fault, true);
    if (object->name != NULL)
        fprintf(to, ngettext("\n%s, %lld byte\n", "\n%s, %lld bytes\n", (size_t)object->size),
                object->name, object->size);
    print_stack(to, object->is_variable ? _("declared at %s\n") : _("allocated at %s\n"),
                record->alloc, record->fault.count == 0);
    print_stack(to, _("freed at %s\n"), record->release, false);
    if (record->hint != NULL)
        fprintf(to, _("\nhint: %s\n"), record->hint);
}

char *record_text(const struct finding_record *record)
{
    if (record->report != NULL) {
        const char *report = record->report + strspn(record->report, "\n");
        size_t length = strlen(report);
        while (length > 0 && report[length - 1] == '\n')
            length--;
        return formatted("%.*s\n", (int)length, report);
    }
    char *text = NULL;
    size_t length = 0;
    FILE *to = open_memstream(&text, &length);
    if (to != NULL)
        print_members(to, record);
    if (to == NULL || fclose(to) != 0)
        give_up(STATUS_CANNOT_RUN, _("out of memory"));
    return text;
}
