/* Correct C that loads bytes which were never written, and its wrong relations. */
#include "scenario.h"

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
