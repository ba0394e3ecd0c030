#include "cli/fits/chart.h"

#include "runtime/arena/view.h"

#include <string.h>

/* In pixels. */
enum {
    PANEL_WIDTH = 300,
    PANEL_HEIGHT = 360,
    PANEL_GAP = 30,
    LEFT = 110,
    TOP = 112,
    BOTTOM = 76,
    LINE = 17,
    PADDING = 6,
    MARK = 8,
    KEY_WIDTH = 190,
    WIDTH = LEFT + POLICY_COUNT * (PANEL_WIDTH + PANEL_GAP),
    HEIGHT = TOP + PANEL_HEIGHT + BOTTOM,
};

enum { DARKEST = 4, TICKS = 4, SUBJECT_BYTES = 100 };

#define FREE_COLOR "#f1efe9"
#define BUSY_COLOR "#24598f"
#define FOOTPRINT_COLOR "#e08a00"
#define FAILURE_COLOR "#c81e1e"

static const char *const shade_colors[DARKEST + 1] = {FREE_COLOR, "#bccbd8", "#8aa5c0", "#577fa8",
                                                      BUSY_COLOR};

static size_t row_start(size_t row, size_t scale)
{
    return row * scale / PANEL_ROWS;
}

/* Only a row that is all free, or all in use, gets the lightest or the darkest shade. */
static uint8_t shade(size_t free_bytes, size_t bytes)
{
    if (free_bytes >= bytes)
        return 0;
    return (uint8_t)(free_bytes == 0 ? DARKEST : DARKEST - 1 - free_bytes * (DARKEST - 1) / bytes);
}

void panel_add_column(struct panel *panel, struct arena *arena, size_t scale)
{
    struct column *column = &panel->columns[panel->column_count++];
    column->footprint = arena->totals.footprint;
    column->failures = arena->totals.failures;
    struct arena_tile hole;
    bool more = arena_tile_at(arena, arena_first_free(arena), &hole);
    for (size_t row = 0; row < PANEL_ROWS; row++) {
        uintptr_t start = arena->space.start + row_start(row, scale);
        uintptr_t end = max_size(arena->space.start + row_start(row + 1, scale), start + 1);
        size_t free_bytes = 0;
        while (more && hole.bytes.start < end) {
            if (hole.bytes.end > start)
                free_bytes += min_size(hole.bytes.end, end) - max_size(hole.bytes.start, start);
            if (hole.bytes.end >= end)
                break;
            more = arena_tile_at(arena, arena_next_free(arena, hole.bytes.start, NULL), &hole);
        }
        column->shades[row] = shade(free_bytes, end - start);
    }
}

static void write_text(FILE *stream, const char *text)
{
    char buffer[SUBJECT_BYTES];
    struct text inert = TEXT_OVER(buffer);
    text_add_escaped(&inert, text, strlen(text));
    for (size_t at = 0; at < inert.length;) {
        uint32_t code = 0;
        at += max_size(utf8_decode(buffer + at, inert.length - at, &code), 1);
        bool in_xml = code != 0xFFFE && code != 0xFFFF;
        if (code < 0x80 && strchr("<>&", (int)code) == NULL)
            fputc((int)code, stream);
        else
            fprintf(stream, "&#%u;", in_xml ? code : '?');
    }
    fputs(inert.truncated ? "..." : "", stream);
}

/* In here a unit is one column wide and one row high, and offsets grow upwards. */
static void write_cells(FILE *stream, const struct panel *panel)
{
    fprintf(stream, "<g transform='translate(0 %d) scale(%f %d)' shape-rendering='crispEdges'>\n",
            PANEL_HEIGHT, (double)PANEL_WIDTH / (double)panel->column_count,
            -PANEL_HEIGHT / PANEL_ROWS);
    for (size_t level = 1; level <= DARKEST; level++) {
        fprintf(stream, "<path fill='%s' d='M0 0", shade_colors[level]);
        for (size_t x = 0; x < panel->column_count; x++) {
            const uint8_t *shades = panel->columns[x].shades;
            for (size_t from = 0, to = 0; from < PANEL_ROWS; from = to) {
                while (to < PANEL_ROWS && shades[to] == shades[from])
                    to++;
                if (shades[from] == level)
                    fprintf(stream, "M%zu %zuh1V%zuh-1z", x, from, to);
            }
        }
        fputs("'/>\n", stream);
    }
    fputs("</g>\n", stream);
}

static void write_marks(FILE *stream, const struct panel *panel, size_t scale)
{
    double width = (double)PANEL_WIDTH / (double)panel->column_count;
    fprintf(stream, "<path fill='none' stroke='" FOOTPRINT_COLOR "' stroke-width='2' d='M0 %d",
            PANEL_HEIGHT);
    for (size_t x = 0; x < panel->column_count; x++)
        fprintf(stream, "V%zuH%.1f",
                PANEL_HEIGHT - panel->columns[x].footprint * PANEL_HEIGHT / scale,
                width * (double)(x + 1));
    fputs("'/>\n", stream);
    for (size_t x = 0; x < panel->column_count; x++)
        if (panel->columns[x].failures > (x > 0 ? panel->columns[x - 1].failures : 0))
            fprintf(stream,
                    "<rect class='failure' x='%.1f' y='%d' width='%.1f' height='%d' "
                    "fill='" FAILURE_COLOR "'/>\n",
                    width * (double)x, -MARK - PADDING / 2, width, MARK);
}

static void write_panel(FILE *stream, const struct chart *chart, int policy)
{
    const struct panel *panel = &chart->panels[policy];
    const struct measures *measures = &panel->measures;
    fprintf(stream, "<g transform='translate(%d %d)'>\n", LEFT + policy * (PANEL_WIDTH + PANEL_GAP),
            TOP);
    fprintf(stream, "<text y='%d' font-size='14' font-weight='bold'>%s fit</text>\n", -3 * LINE,
            policy_names[policy]);
    fprintf(stream, "<text y='%d'>footprint %.0f bytes, failed requests %.0f</text>\n", -2 * LINE,
            measures->footprint, measures->failures);
    fprintf(stream, "<text y='%d'>fragmentation %.1f%% at peak, %.1f%% at end</text>\n", -LINE,
            measures->fragmentation, measures->scatter);
    fprintf(stream, "<rect width='%d' height='%d' fill='" FREE_COLOR "'/>\n", PANEL_WIDTH,
            PANEL_HEIGHT);
    write_cells(stream, panel);
    write_marks(stream, panel, chart->scale);
    fprintf(stream, "<text y='%d'>call 1</text>\n", PANEL_HEIGHT + LINE);
    fprintf(stream, "<text x='%d' y='%d' text-anchor='end'>call %zu</text>\n</g>\n", PANEL_WIDTH,
            PANEL_HEIGHT + LINE, chart->calls);
}

static void write_keys(FILE *stream, size_t scale)
{
    static const char *const keys[][2] = {
        {BUSY_COLOR, "in use (paler: in part)"},
        {FREE_COLOR, "free"},
        {FOOTPRINT_COLOR, "footprint so far"},
        {FAILURE_COLOR, "a request failed"},
    };
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        fprintf(stream,
                "<g transform='translate(%zu %d)'><rect y='-10' width='12' height='12' fill='%s' "
                "stroke='#999'/><text x='%d'>%s</text></g>\n",
                LEFT + i * KEY_WIDTH, HEIGHT - LINE, keys[i][0], LINE, keys[i][1]);
    fprintf(stream,
            "<text transform='translate(%d %d) rotate(-90)' text-anchor='middle'>"
            "offset in the arena</text>\n",
            LINE, TOP + PANEL_HEIGHT / 2);
    for (size_t tick = 0; tick <= TICKS; tick++)
        fprintf(stream, "<text x='%d' y='%zu' dy='4' text-anchor='end'>%zu</text>\n",
                LEFT - PADDING, TOP + PANEL_HEIGHT - tick * PANEL_HEIGHT / TICKS,
                tick * scale / TICKS);
}

void chart_write(const struct chart *chart, FILE *stream)
{
    fprintf(stream,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d' "
            "font-family='sans-serif' font-size='12' fill='#222'>\n"
            "<rect width='100%%' height='100%%' fill='white'/>\n"
            "<text x='%d' y='%d' font-size='16'>",
            WIDTH, HEIGHT, WIDTH, HEIGHT, LEFT, LINE + MARK);
    write_text(stream, chart->subject);
    fprintf(stream, " in an arena of %zu bytes</text>\n", chart->arena_bytes);
    for (int policy = 0; policy < POLICY_COUNT; policy++)
        write_panel(stream, chart, policy);
    write_keys(stream, chart->scale);
    fputs("</svg>\n", stream);
}
