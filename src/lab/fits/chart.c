#include "lab/fits/chart.h"

#include "cli/complain.h"

#include <stdlib.h>
#include <string.h>

/* In pixels. */
enum {
    PANEL_WIDTH = 330,
    PANEL_HEIGHT = 360,
    PANEL_GAP = 40,
    LEFT = 100,
    TOP = 150,
    BOTTOM = 90,
    LINE = 17,
    PADDING = 6,
    MARK = 8,
    THINNEST = 2,
    DIGIT_WIDTH = 7,
    DIGIT_HEIGHT = 10,
    KEY_WIDTH = 262,
    WIDTH = LEFT + POLICY_COUNT * (PANEL_WIDTH + PANEL_GAP),
    HEIGHT = TOP + PANEL_HEIGHT + BOTTOM,
};

enum { OFFSET_TICKS = 4, MOST_CALL_TICKS = 4, SUBJECT_BYTES = 100 };

#define FREE_COLOR "#f6f4ef"
#define BUSY_COLOR "#8fb8e0"
#define EDGE_COLOR "#1d4470"
#define FOOTPRINT_COLOR "#e08a00"
#define FAILURE_COLOR "#c81e1e"

static const char *const shade_colors[DARKEST_SHADE + 1] = {FREE_COLOR, "#e0e9f1", "#c1d6e9",
                                                            "#a8c7e5", BUSY_COLOR};

/* Writes a message as the content of an element, and then `end`. */
static PRINTF_LIKE(3, 4) void write_text(FILE *stream, const char *end, const char *format, ...)
{
    char buffer[KIB];
    struct text text = TEXT_OVER(buffer);
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&text, format, arguments);
    va_end(arguments);
    for (size_t at = 0; at < text.length;) {
        uint32_t code = 0;
        at += max_size(utf8_decode(buffer + at, text.length - at, &code), 1);
        bool in_xml = code != 0xFFFE && code != 0xFFFF;
        if (code < 0x80 && strchr("<>&", (int)code) == NULL)
            fputc((int)code, stream);
        else
            fprintf(stream, "&#%u;", in_xml ? code : '?');
    }
    fprintf(stream, "%s\n", end);
}

/* Where the time after so many calls begins. */
static double x_of(const struct panel *panel, size_t calls)
{
    return PANEL_WIDTH * (double)calls / (double)panel->calls;
}

static double y_of(const struct panel *panel, size_t offset)
{
    return PANEL_HEIGHT - PANEL_HEIGHT * (double)offset / (double)panel->scale;
}

static void write_shades(FILE *stream, const struct panel *panel)
{
    enum { UP = PANEL_HEIGHT / PANEL_ROWS };
    for (size_t level = 1; level <= DARKEST_SHADE; level++) {
        fprintf(stream, "<path fill='%s' shape-rendering='crispEdges' d='M0 0",
                shade_colors[level]);
        for (size_t x = 0; x < panel->column_count; x++) {
            const uint8_t *shades = panel->columns[x].shades;
            size_t left = x * PANEL_WIDTH / panel->column_count;
            for (size_t from = 0, to = 0; from < PANEL_ROWS; from = to) {
                while (to < PANEL_ROWS && shades[to] == shades[from])
                    to++;
                if (shades[from] == level)
                    fprintf(stream, "M%zu %zuH%zuV%zuH%zuz", left, PANEL_HEIGHT - from * UP,
                            (x + 1) * PANEL_WIDTH / panel->column_count, PANEL_HEIGHT - to * UP,
                            left);
            }
        }
        fputs("'/>\n", stream);
    }
}

struct box {
    double x, y, width, height;
};

static struct box box_of(const struct panel *panel, const struct replayed_block *lifetime)
{
    struct box box = {x_of(panel, lifetime->calls.start), y_of(panel, lifetime->offsets.end),
                      x_of(panel, range_length(lifetime->calls)),
                      PANEL_HEIGHT - y_of(panel, range_length(lifetime->offsets))};
    if (box.height < THINNEST)
        box = (struct box){box.x, box.y + (box.height - THINNEST) / 2, box.width, THINNEST};
    return box;
}

static bool boxes_meet(struct box a, struct box b)
{
    return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height &&
           b.y < a.y + a.height;
}

/* In the middle of its block; or for a thin one, on its line, as far left as there is room. */
static bool place_number(struct box block, uint32_t number, const struct box *taken, size_t count,
                         struct box *label)
{
    double width = DIGIT_WIDTH * snprintf(NULL, 0, "%u", number) + THINNEST;
    *label =
        (struct box){block.x, block.y + (block.height - DIGIT_HEIGHT) / 2, width, DIGIT_HEIGHT};
    if (block.height >= DIGIT_HEIGHT || block.width < width)
        label->x += (block.width - width) / 2;
    else
        label->x += THINNEST;
    for (size_t i = 0; i < count;) {
        if (!boxes_meet(*label, taken[i++]))
            continue;
        label->x = taken[i - 1].x + taken[i - 1].width + 1;
        if (label->x + width > block.x + block.width)
            return false;
        i = 0;
    }
    return true;
}

static void write_blocks(FILE *stream, const struct panel *panel)
{
    for (const struct replayed_block *lifetime = panel->lifetimes;
         lifetime < panel->lifetimes + panel->lifetime_count; lifetime++) {
        struct box box = box_of(panel, lifetime);
        fprintf(stream,
                "<rect class='block' x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='%s' "
                "stroke='" EDGE_COLOR "' stroke-width='0.7'><title>",
                box.x, box.y, box.width, box.height,
                box.height > THINNEST ? BUSY_COLOR : EDGE_COLOR);
        write_text(stream, "</title></rect>",
                   ngettext("block %u: %zu byte, from call %zu",
                            "block %u: %zu bytes, from call %zu", lifetime->size),
                   lifetime->number, lifetime->size, lifetime->calls.start + 1);
    }
}

static void write_numbers(FILE *stream, const struct panel *panel)
{
    static struct box labels[PANEL_LIFETIMES];
    size_t count = 0;
    for (const struct replayed_block *lifetime = panel->lifetimes;
         lifetime < panel->lifetimes + panel->lifetime_count; lifetime++) {
        struct box block = box_of(panel, lifetime);
        if (!place_number(block, lifetime->number, labels, count, &labels[count]))
            continue;
        struct box label = labels[count++];
        if (block.height < DIGIT_HEIGHT)
            fprintf(stream,
                    "<rect x='%.1f' y='%.1f' width='%.1f' height='%d' rx='3' fill='white' "
                    "stroke='" EDGE_COLOR "' stroke-width='0.5'/>",
                    label.x, label.y, label.width, DIGIT_HEIGHT);
        fprintf(stream,
                "<text class='number' x='%.1f' y='%.1f' font-size='10' text-anchor='middle'>%u"
                "</text>\n",
                label.x + label.width / 2, label.y + DIGIT_HEIGHT - 1.5, lifetime->number);
    }
}

static void write_marks(FILE *stream, const struct panel *panel)
{
    double width = (double)PANEL_WIDTH / (double)panel->column_count;
    fprintf(stream, "<path fill='none' stroke='" FOOTPRINT_COLOR "' stroke-width='2' d='M0 %d",
            PANEL_HEIGHT);
    for (size_t x = 0; x < panel->column_count; x++)
        fprintf(stream, "V%.1fH%.1f", y_of(panel, panel->columns[x].footprint) - 1,
                width * (double)(x + 1));
    fputs("'/>\n", stream);
    for (size_t x = 0; x < panel->column_count; x++)
        if (panel->columns[x].failures > (x > 0 ? panel->columns[x - 1].failures : 0))
            fprintf(stream,
                    "<rect class='failure' x='%.1f' y='%d' width='%.1f' height='%d' "
                    "fill='" FAILURE_COLOR "'/>\n",
                    width * (double)x, -MARK - PADDING / 2, width, MARK);
}

/* 1, 2, 5, 10, 20 and so on: the first that gives no more than so many ticks. */
static size_t round_step(size_t length, size_t ticks)
{
    static const size_t steps[] = {1, 2, 5};
    for (size_t power = 1;; power *= 10)
        for (size_t i = 0; i < COUNT_OF(steps); i++)
            if (length / (steps[i] * power) <= ticks)
                return steps[i] * power;
}

/* A call's number stands under the middle of its time. The first and the last always do. */
static void write_time_axis(FILE *stream, const struct panel *panel)
{
    size_t step = round_step(panel->calls, MOST_CALL_TICKS);
    fprintf(stream, "<path fill='none' stroke='#222' d='M0 0V%dH%d'/>\n", PANEL_HEIGHT,
            PANEL_WIDTH);
    for (size_t call = 1; call <= panel->calls;) {
        double x = (x_of(panel, call - 1) + x_of(panel, call)) / 2;
        fprintf(stream,
                "<path stroke='#222' d='M%.1f %dv4'/>"
                "<text class='call' x='%.1f' y='%d' text-anchor='middle'>%zu</text>\n",
                x, PANEL_HEIGHT, x, PANEL_HEIGHT + LINE, call);
        size_t next = (call / step + 1) * step;
        call = next + step / 2 < panel->calls || call == panel->calls ? next : panel->calls;
    }
    fprintf(stream, "<text x='%d' y='%d' text-anchor='middle'>", PANEL_WIDTH / 2,
            PANEL_HEIGHT + 2 * LINE);
    write_text(stream, "</text>", _("time, in calls"));
}

static void write_panel(FILE *stream, const struct panel *panel, int policy)
{
    static const char *const titles[] = {N_("first fit"), N_("best fit"), N_("worst fit")};
    const double *measures = panel->measures.of;
    fprintf(stream, "<g transform='translate(%d %d)'>\n", LEFT + policy * (PANEL_WIDTH + PANEL_GAP),
            TOP);
    fprintf(stream, "<text y='%d' font-size='14' font-weight='bold'>", -5 * LINE);
    write_text(stream, "</text>", "%s", _(titles[policy]));
    fprintf(stream, "<text y='%d'>", -4 * LINE);
    write_text(stream, "</text>", _("footprint %.0f bytes, failed requests %.0f"),
               measures[MEASURE_FOOTPRINT], measures[MEASURE_FAILURES]);
    fprintf(stream, "<text y='%d'>", -3 * LINE);
    write_text(stream, "</text>", _("fragmentation at peak: %.1f%% of the peak live bytes"),
               measures[MEASURE_FRAGMENTATION]);
    char *lines = formatted(
        _("fragmentation at the end: %.1f%% of the free bytes\nlie outside the largest hole"),
        measures[MEASURE_SCATTER]);
    int y = -2 * LINE;
    for (char *rest = lines; rest != NULL; y += LINE) {
        fprintf(stream, "<text y='%d'>", y);
        write_text(stream, "</text>", "%s", strsep(&rest, "\n"));
    }
    free(lines);
    fprintf(stream, "<rect width='%d' height='%d' fill='" FREE_COLOR "'/>\n", PANEL_WIDTH,
            PANEL_HEIGHT);
    if (!panel_shows_every_block(panel))
        write_shades(stream, panel);
    write_marks(stream, panel);
    write_blocks(stream, panel);
    write_time_axis(stream, panel);
    write_numbers(stream, panel);
    fputs("</g>\n", stream);
}

static void write_keys(FILE *stream, const struct panel *panel)
{
    const char *const keys[][2] = {
        {BUSY_COLOR, panel_shows_every_block(panel) ? _("a block, with its number")
                                                    : _("in use (paler: in part)")},
        {FREE_COLOR, _("free")},
        {FOOTPRINT_COLOR, _("footprint: the highest offset so far")},
        {FAILURE_COLOR, _("a request failed")},
    };
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        fprintf(stream,
                "<g transform='translate(%zu %d)'><rect y='-10' width='12' height='12' fill='%s' "
                "stroke='#999'/><text x='%d'>",
                LEFT + i * KEY_WIDTH, HEIGHT - LINE, keys[i][0], LINE);
        write_text(stream, "</text></g>", "%s", keys[i][1]);
    }
    fprintf(stream, "<text transform='translate(%d %d) rotate(-90)' text-anchor='middle'>", LINE,
            TOP + PANEL_HEIGHT / 2);
    write_text(stream, "</text>", _("offset in the arena, in bytes"));
    for (size_t tick = 0; tick <= OFFSET_TICKS; tick++)
        fprintf(stream, "<text x='%d' y='%zu' dy='4' text-anchor='end'>%zu</text>\n",
                LEFT - PADDING, TOP + PANEL_HEIGHT - tick * PANEL_HEIGHT / OFFSET_TICKS,
                tick * panel->scale / OFFSET_TICKS);
}

void chart_write(const struct chart *chart, FILE *stream)
{
    fprintf(stream,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d' "
            "font-family='sans-serif' font-size='12' fill='#222'>\n"
            "<rect width='100%%' height='100%%' fill='white'/>\n"
            "<text x='%d' y='%d' font-size='16'>",
            WIDTH, HEIGHT, WIDTH, HEIGHT, LEFT, LINE + MARK);
    char buffer[SUBJECT_BYTES];
    struct text subject = TEXT_OVER(buffer);
    text_add_escaped(&subject, chart->subject, strlen(chart->subject));
    write_text(stream, "</text>",
               ngettext("%s%s in an arena of %zu byte", "%s%s in an arena of %zu bytes",
                        chart->arena_bytes),
               buffer, subject.truncated ? "..." : "", chart->arena_bytes);
    for (int policy = 0; policy < POLICY_COUNT; policy++)
        write_panel(stream, &chart->panels[policy], policy);
    write_keys(stream, &chart->panels[0]);
    fputs("</svg>\n", stream);
}
