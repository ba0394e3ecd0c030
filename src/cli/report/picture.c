#include "cli/report/markup.h"

#include "cli/complain.h"

#include <sys/param.h>

enum {
    WIDTH = 640,
    MARGIN = 4,
    THINNEST = 4,
    WIDEST_BYTE = 28,
    NARROWEST_TICK = 6,
    BAR = 22,
    OBJECT_TOP = 20,
    ACCESS_TOP = OBJECT_TOP + BAR + 4,
    ACCESS_BAR = 10,
    HEIGHT = 76,
};

struct scale {
    long long first;
    double per_byte;
};

static double x_of(struct scale scale, long long offset)
{
    return MARGIN + (double)(offset - scale.first) * scale.per_byte;
}

static void print_bar(FILE *to, struct scale scale, const char *class, long long from,
                      long long end, int top, int height)
{
    double width = x_of(scale, end) - x_of(scale, from);
    if (from < end)
        fprintf(to, "<rect class=%s x=%.1f y=%d width=%.1f height=%d />", class, x_of(scale, from),
                top, MAX(width, THINNEST), height);
}

static void print_ticks(FILE *to, struct scale scale, long long size)
{
    if (scale.per_byte < NARROWEST_TICK || size < 2)
        return;
    fputs("<path d=\"", to);
    for (long long offset = 1; offset < size; offset++)
        fprintf(to, "M%d %dv%d", (int)x_of(scale, offset), OBJECT_TOP, BAR);
    fputs("\" />", to);
}

/* Text that would leave the picture on the right ends at the right instead. */
static void open_label(FILE *to, double x, int y)
{
    if (x > WIDTH / 2.0)
        fprintf(to, "<text x=%d y=%d text-anchor=end>", WIDTH - MARGIN, y);
    else
        fprintf(to, "<text x=%.1f y=%d>", x, y);
}

void markup_picture(FILE *to, const struct finding_record *record)
{
    const struct finding_subject *object = &record->object;
    if (object->name == NULL || !object->has_offset || object->size < 0)
        return;
    long long start = object->offset, end = start + MAX(object->touched, 1);
    struct scale scale = {MIN(start, 0), 0};
    scale.per_byte = (WIDTH - 3.0 * MARGIN) / (double)(MAX(end, object->size) - scale.first);
    scale.per_byte = MIN(scale.per_byte, WIDEST_BYTE);
    bool freed = record->release.count > 0, leaves = start < 0 || end > object->size;

    fprintf(to, "<svg viewBox=\"0 0 %d %d\" role=img>", WIDTH, HEIGHT);
    print_bar(to, scale, freed ? "freed" : "object", 0, object->size, OBJECT_TOP, BAR);
    print_ticks(to, scale, object->size);
    print_bar(to, scale, "wrong", start, end, ACCESS_TOP, ACCESS_BAR);
    if (leaves && !freed)
        print_bar(to, scale, "fine", MAX(start, 0), MIN(end, object->size), ACCESS_TOP, ACCESS_BAR);

    open_label(to, x_of(scale, 0), OBJECT_TOP - 6);
    size_t size = (size_t)object->size;
    markup(to, "", "</text>",
           freed ? ngettext("%s, %zu byte, freed", "%s, %zu bytes, freed", size)
                 : ngettext("%s, %zu byte", "%s, %zu bytes", size),
           object->name, size);
    open_label(to, x_of(scale, start), HEIGHT - 5);
    if (end - start > 1)
        markup(to, "", "</text></svg>\n", _("the program used bytes %lld to %lld"), start, end - 1);
    else
        markup(to, "", "</text></svg>\n", _("the program used byte %lld"), start);
}
