/* Descriptors that were left open. */
#include "explainer/kinds/describers.h"
#include "explainer/kinds/paragraph.h"
#include "explainer/wording/words.h"

#include <string.h>

static const struct {
    const char *calls, *closer;
} openings[] = {
    {"fopen fopen64 fdopen freopen tmpfile tmpfile64", "fclose"},
    {"popen", "pclose"},
    {"opendir fdopendir", "closedir"},
};

static const char *closer_of(const char *call)
{
    for (size_t i = 0; i < COUNT_OF(openings); i++)
        if (name_is_in(call, openings[i].calls))
            return openings[i].closer;
    return "close";
}

static const char *headline_for(const char *closer, size_t count)
{
    if (strcmp(closer, "fclose") == 0)
        return ngettext("%zu file was never closed", "%zu files were never closed", count);
    if (strcmp(closer, "pclose") == 0)
        return ngettext("%zu pipe was never closed", "%zu pipes were never closed", count);
    if (strcmp(closer, "closedir") == 0)
        return ngettext("%zu directory was never closed", "%zu directories were never closed",
                        count);
    return ngettext("%zu descriptor was never closed", "%zu descriptors were never closed", count);
}

void describe_descriptor(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const struct descriptor_facts *descriptor = &diagnosis->finding->descriptor;
    const char *closer = closer_of(diagnosis->finding->call);
    size_t count = descriptor->count;
    for (const struct diagnosis *each = diagnosis->hanging; each != NULL; each = each->next_hanging)
        count += each->finding->descriptor.count;
    fprintf(headline, headline_for(closer, count), count);
    if (diagnosis->alloc != NULL) {
        fprintf(details, "\n%s\n", string_format(_("opened at %s"), style_site(diagnosis->alloc)));
        style_excerpt(details, diagnosis->alloc, true);
        style_callers(details, diagnosis->alloc, FAULT_CALLERS);
    }
    struct draft advice;
    FILE *out = draft_open(&advice);
    if (descriptor->path.bytes != NULL)
        sentence_add(out,
                     count == 1 ? _("It is descriptor %d, open on %s.")
                                : _("The first is descriptor %d, open on %s."),
                     descriptor->number, words_path(descriptor->path.bytes));
    else
        sentence_add(out, count == 1 ? _("It is descriptor %d.") : _("The first is descriptor %d."),
                     descriptor->number);
    sentence_add(out,
                 count == 1 ? _("Call %s once the program has finished with it.")
                            : _("Call %s once the program has finished with each."),
                 closer);
    add_paragraph(details, draft_close(&advice));
}
