/* Descriptors that were left open. */
#include "explainer/kinds/describers.h"
#include "explainer/kinds/paragraph.h"
#include "explainer/wording/words.h"

static const struct opening {
    const char *calls, *noun, *nouns, *closer;
} openings[] = {
    {"fopen fopen64 fdopen freopen tmpfile tmpfile64", "file", "files", "fclose"},
    {"popen", "pipe", "pipes", "pclose"},
    {"opendir fdopendir", "directory", "directories", "closedir"},
    {NULL, "descriptor", "descriptors", "close"},
};

void describe_descriptor(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const struct descriptor_facts *descriptor = &diagnosis->finding->descriptor;
    const struct opening *opening = openings;
    while (opening->calls != NULL && !name_is_in(diagnosis->finding->call, opening->calls))
        opening++;
    size_t count = descriptor->count;
    for (const struct diagnosis *each = diagnosis->hanging; each != NULL; each = each->next_hanging)
        count += each->finding->descriptor.count;
    fprintf(headline, "%zu %s %s never closed", count, count == 1 ? opening->noun : opening->nouns,
            count == 1 ? "was" : "were");
    if (diagnosis->alloc != NULL) {
        fputs("\nopened at ", details);
        style_lead(details, diagnosis->alloc);
        style_excerpt(details, diagnosis->alloc, true);
        style_callers(details, diagnosis->alloc, FAULT_CALLERS);
    }
    const char *path = descriptor->path.bytes;
    add_paragraph(
        details,
        string_format("%s descriptor %d%s%s. Call %s once the program has finished with %s.",
                      count == 1 ? "It is" : "The first is", descriptor->number,
                      path != NULL ? ", open on " : "", path != NULL ? words_path(path) : "",
                      opening->closer, count == 1 ? "it" : "each"));
}
