/* Correct C that loads bytes which were never written, and its wrong relations. */
#include "scenario.h"

#include <sys/syscall.h>

typedef struct {
    int x, y;
} Point;

struct wide {
    long set, unset;
};

struct flags {
    unsigned ready : 1, count : 7;
    int other;
};

struct shape {
    Point corners[2];
    Point *more;
};

#define COPY(to, from) (*(to) = *(from))
#define MAKE_READY(flags) ((flags)->ready = 1)

__attribute__((noipa, noinline)) static long first_of(int scale, struct wide wide)
{
    return scale * wide.set;
}

__attribute__((noipa, noinline)) static Point point_at(Point *points, int index)
{
    return points[index];
}

SCENARIO(structs_copied_whole)
{
    Point *points = malloc(4 * sizeof *points), *copy = malloc(sizeof *copy);
    struct shape *shape = malloc(sizeof *shape);
    void *untyped = points + 3;
    *copy = points[0];
    sink = (long)copy;
    Point local = *(points + 1);
    local = *(Point *)untyped;
    local = shape->corners[1];
    shape->more = points;
    shape->corners[0] = shape->more[2];
    Point *fresh = malloc(sizeof *fresh);
    COPY(copy, fresh);
    free(fresh), free(shape), free(copy), free(points);
}

SCENARIO(structs_passed_and_returned)
{
    struct wide *wide = malloc(2 * sizeof *wide);
    Point *points = malloc(sizeof *points);
    wide[0].set = wide[1].set = 1;
    sink = first_of(1, *wide);
    sink = first_of(2, // keeps the break
                    wide[1]);
    point_at(points, 0);
    free(points), free(wide);
}

SCENARIO(bit_fields_set)
{
    struct flags *flags = malloc(3 * sizeof *flags), *last = flags + 2;
    flags->ready = 1;
    (*(flags + 1)).count = 5;
    MAKE_READY(last);
    sink = flags->ready;
    free(flags);
}

SCENARIO(member_read)
{
    Point *point = malloc(sizeof *point);
    sink = (*point).y + sizeof *point;
    free(point);
}

SCENARIO(member_read_into_a_struct)
{
    Point *point = malloc(sizeof *point);
    Point local = {point->x, 0};
    sink = local.x;
    free(point);
}

SCENARIO(read_in_a_hot_loop)
{
    enum { COUNT = 100000 };
    int *numbers = malloc(COUNT * sizeof *numbers);
    for (int i = 0; i < COUNT / 2; i++)
        sink += numbers[i] + numbers[COUNT / 2 + i];
    free(numbers);
}

__attribute__((noipa, noinline)) static void swap_bytes(void *a, void *b, size_t count)
{
    for (char *x = a, *y = b; count-- > 0;) {
        char held = *x;
        *x++ = *y;
        *y++ = held;
    }
}

SCENARIO(memory_copied_piece_by_piece)
{
    int *from = malloc(8 * sizeof *from), *to = malloc(8 * sizeof *to);
    Point *points = malloc(4 * sizeof *points), *source = points + 1;
    struct wide *wides = malloc(4 * sizeof *wides);
    // clang-format off
    for (int i = 0; i < 4 + wrong; i++) to[i] = from[(i + 1) % 4];
    // clang-format on
    *to = *(from + 6);
    points->x = source->x, points->y = (*source).y;
    if (!wrong)
        points[2].x = // keeps the break
            points[3].y;
    swap_bytes(wides, wides + 1, sizeof *wides);
    ((char *)wides)[wrong] = ((char *)wides)[40];
    sink = (long)to + (long)points + (long)wides;
    free(wides), free(points), free(to), free(from);
}

/* These twelve lines look like copies. All but the first use the value. */
SCENARIO(uses_that_resemble_copies)
{
    int *from = malloc(64 * sizeof *from), *to = calloc(2, sizeof *to);
    struct shape *shape = malloc(2 * sizeof *shape);
    char *bytes = malloc(64);
    int count = from[0];
    Point *more = shape->more;
    int *none = NULL, *other = ((int **)bytes)[4];
    to[0] = from[2] + 1;
    to[0] = (from[4] * 2);
    to[0] += from[6];
    to[0] = from[8]++;
    to[0] = to[from[10] & 1];
    to[from[12] & 1] = to[0];
    count = bytes[0] + 1;
    // clang-format off
    if (from[14]) to[0] = to[1];
    if ((to[0] = from[16])) sink = count;
    // clang-format on
    sink = more == NULL || other == none;
    free(bytes), free(shape), free(to), free(from);
}

SCENARIO(signal_mask_across_a_warning)
{
    uint64_t all = UINT64_MAX, before = 0, after = 0;
    int *number = malloc(sizeof *number);
    syscall(SYS_rt_sigprocmask, SIG_SETMASK, &all, NULL, sizeof all);
    syscall(SYS_rt_sigprocmask, SIG_BLOCK, NULL, &before, sizeof all);
    sink = *number + 1;
    syscall(SYS_rt_sigprocmask, SIG_BLOCK, NULL, &after, sizeof all);
    assert(before == after);
    free(number);
}
