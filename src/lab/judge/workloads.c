#include "lab/judge/workloads.h"

#include "lab/judge/random.h"

#include <limits.h>
#include <string.h>

/* In the shell's language, with these letters for sizes. Most change from round to round.
 *
 *     S  some size       D  several times S    T  a tiny size     Q  a third of the largest
 *     L  the largest     N  nearly that        O  just over it    E, G  a seventh, and a bit more
 *     H  a huge size     X, Y  factors whose product overflows
 *     A, B, C  holes     U  what fits them     R  the rest of the arena    P  a policy
 *     W  so much that the rest is a small hole */
static const char *const workloads[] = {
    "a S;a S;a S;a T",
    "a S;f 1;a L",
    "a S;f 1",
    "a S;f 1;f 1;a S",
    "a H",
    "a O",
    "a N;a T;a S;f 1;a L",
    "k 1 S;f 1;k S 1;f 2;k 3 S",
    "a D;a S;f 1;k 2 S;k T T",
    "k X Y",
    "M;a S;M;a S;M;f 1;M;f 2;M",
    "a S;r 1 D;r 1 S;r 1 T;a S;f 1",
    "a S;a S;r 1 D",
    "a S;r 1 H;a S;a S;f 1",
    "a S;a S;r 1 O;a S;f 1;f 2",
    "a S;f 1;r 1 S;a S;f 1;a L",
    "a S;a S;f 1;f 2;a L",
    "a S;a S;f 2;f 1;a L",
    "a S;a S;a S;f 1;f 3;f 2;a L",
    "a D;a S;f 1;a S;f 2;f 3;a L",
    "a S;a S;a S;a S;f 1;f 3",
    "a S;a S;a S;a S;f 3;f 1",
    "a D;a S;f 1;a S;a S;a D;f 2",
    "a S;a S;a S;f 1;f 2;a D;a S;a S",
    "a S;a S;a S;f 2;f 1;a S;a S;a S;M",
    "a S;a S;a S;f 2;r 1 D;a S;a S",
    "a D;a S;a S;f 1;r 2 D;a S;a S",
    "a D;a S;r 1 S;a S;f 1;f 2;f 3;a L",
    "a S;a S;f 1;n;M;a S;a S;f 3;n;a L",
    "a L;n;a L;a T;f 2;a L",
    "a T;n;a L;a T",
    "a Q;a Q;a Q;a Q;a Q;M;f 1;f 2;a Q",
    "a E;a E;a E;a E;a E;a E;f 1;f 2;f 3;f 4;f 5;a G",
    "a 0;a S;a 0;f 1;a S;f 3;f 2;f 4;a L",
    "a A;a T;f 1;p P;a U",
    "a W;a T;f 1;p P;a U",
    "a A;p P;a L",
    "a A;a T;a B;a T;f 1;f 3;p P;a U",
    "a A;a T;a B;a T;a C;a R;f 3;f 5;f 1;p P;a U",
    "a A;a T;a B;a T;a C;a R;f 3;f 1;f 5;p P;a U",
};

/* With every byte used that mem_get_size promises. */
static const char *const measured_workloads[] = {
    "a S;a S;a S;f 2;a T;f 1;f 3;a S",
    "a N",
};

static const char *const threaded_workloads[] = {
    "a S;f 1",
    "a S;a D;a T;f 2;a S",
    "a S;r 1 D;r 1 T",
    "k 2 S;a D;f 1",
    "a D;a S;a S;a T;f 2;f 1;a S;f 4;f 3;a D",
};

enum {
    ROUNDS = 8,
    SIZE_ROUNDS = 5,
    TINY = 8,
    TIMES = 5,
    HOLES = 3,
    USUAL_LARGEST = 1000,
    RANDOM_SEQUENCES = 48
};

/* The value of each letter. */
struct sizes {
    size_t of[UCHAR_MAX + 1];
};

static void choose_holes(struct sizes *sizes, const struct profile *profile, size_t round)
{
    /* In half units. The last two rounds have a hole that is too small. */
    static const size_t holes[ROUNDS][HOLES] = {{6, 4, 8}, {4, 6, 8}, {8, 6, 4}, {6, 8, 4},
                                                {4, 8, 6}, {8, 4, 6}, {1, 8, 4}, {6, 4, 1}};
    size_t taken = 0;
    for (size_t i = 0; i < HOLES; i++)
        taken += sizes->of['A' + i] = holes[round][i] * profile->hole_unit / 2;
    sizes->of['U'] = profile->hole_unit;
    sizes->of['W'] = profile->largest - HOLES * profile->hole_unit;
    sizes->of['R'] = profile->largest - taken - HOLES * profile->hole_error;
}

static struct sizes sizes_for(const struct judge *judge, size_t round)
{
    const struct profile *profile = &judge->profile;
    const size_t largest = profile->largest != 0 ? profile->largest : USUAL_LARGEST;
    const size_t limit = judge->api.interface == INTERFACE_MYMALLOC ? INT_MAX : SIZE_MAX;
    const size_t half = SIZE_MAX / 2 + 1;
    const size_t root = (size_t)1 << (sizeof(size_t) * CHAR_BIT / 2);
    const size_t some[ROUNDS] = {24, 1, 100, 64, largest / 8, 1000, 13, 4096};
    const size_t steps[ROUNDS] = {0, 8, 16, 24, 32, 48, 64, 200};
    const size_t huge[ROUNDS] = {limit, limit - 7,  limit - 16, limit - 40,
                                 half,  root + 100, root / 2,   limit - 4000};
    const size_t factors[ROUNDS][2] = {{half + 8, 2}, {2, half + 8},  {root, root + 1},
                                       {root, root},  {limit, limit}, {1, limit},
                                       {limit, 1},    {root, 1}};
    struct sizes sizes = {{
        ['S'] = max_size(min_size(some[round], largest), 1),
        ['D'] = min_size(TIMES * some[round] + TINY, largest),
        ['T'] = min_size(TINY, largest),
        ['Q'] = max_size(largest / 3, 1),
        ['L'] = largest,
        ['N'] = largest - min_size(steps[round], largest - 1),
        ['O'] = (profile->too_large != 0 ? profile->too_large : 2 * largest) + steps[round],
        ['E'] = max_size(largest / 7, 1),
        ['G'] = max_size(largest / 6, 1),
        ['H'] = min_size(huge[round], limit),
        ['X'] = factors[round][0],
        ['Y'] = factors[round][1],
    }};
    choose_holes(&sizes, profile, round);
    return sizes;
}

/* Leaves out a mem_show that the allocator lacks. For any other such call, it gives no sequence. */
static struct sequence spell_out(const char *workload, const struct judge *judge,
                                 const struct sizes *sizes, enum fit_policy fit)
{
    struct sequence sequence = {0};
    for (const char *at = workload; *at != '\0'; at += *at == ';') {
        char buffer[sizeof(struct phrase)];
        struct text line = TEXT_OVER(buffer);
        for (text_add_bytes(&line, at++, 1); *at != '\0' && *at != ';'; at++)
            if (*at == 'P')
                text_add(&line, policy_names[fit]);
            else if (*at >= 'A' && *at <= 'Z')
                text_format(&line, "%zu", sizes->of[(int)*at]);
            else
                text_add_bytes(&line, at, 1);
        struct operation operation;
        struct call call;
        if (operation_parse(buffer, &operation, &line) && call_of_operation(&operation, &call) &&
            api_can(&judge->api, &call)) {
            sequence_add(&sequence, call);
        } else if (operation.verb != VERB_LIST_ALL) {
            sequence_destroy(&sequence);
            break;
        }
    }
    return sequence;
}

struct iteration {
    const struct judge *judge;
    workload_visitor *visit;
    void *argument;
    bool stopped;
};

/* Uses the sequence up. */
static void offer(struct iteration *iteration, struct sequence sequence, enum mode mode)
{
    sequence.mode = mode;
    if (sequence.count > 0 && !iteration->stopped)
        iteration->stopped = !iteration->visit(&sequence, iteration->argument);
    sequence_destroy(&sequence);
}

/* A trial costs a process, so a workload comes back only for as long as its letters bring news. */
static size_t rounds_of(const char *workload)
{
    if (strpbrk(workload, "HXNOC") != NULL)
        return ROUNDS;
    return strpbrk(workload, "SB") != NULL ? SIZE_ROUNDS : 1;
}

static void offer_all(struct iteration *iteration, const char *const *list, size_t count,
                      size_t round, enum mode mode)
{
    const struct sizes sizes = sizes_for(iteration->judge, round);
    for (size_t i = 0; i < count; i++) {
        size_t policies = strchr(list[i], 'P') == NULL ? 1 : sizes.of['U'] != 0 ? POLICY_COUNT : 0;
        for (size_t fit = 0; fit < policies && round < rounds_of(list[i]); fit++)
            offer(iteration, spell_out(list[i], iteration->judge, &sizes, (enum fit_policy)fit),
                  mode);
    }
}

void workloads_visit(const struct judge *judge, workload_visitor *visit, void *argument)
{
    struct iteration iteration = {judge, visit, argument, false};
    for (size_t round = 0; round < ROUNDS; round++) {
        offer_all(&iteration, workloads, COUNT_OF(workloads), round, MODE_CHECKED);
        if (judge->api.measures)
            offer_all(&iteration, measured_workloads, COUNT_OF(measured_workloads), round,
                      MODE_MEASURED);
    }
    struct rng rng = {judge->seed};
    size_t largest = sizes_for(judge, 0).of['L'];
    for (size_t i = 0; i < RANDOM_SEQUENCES && !iteration.stopped; i++) {
        bool measured = judge->api.measures && i % ROUNDS == 0;
        offer(&iteration, random_sequence(&rng, &judge->api, largest, TINY + i * i / 4),
              measured ? MODE_MEASURED : MODE_CHECKED);
    }
    offer(&iteration, random_many_blocks(&rng, largest), MODE_CHECKED);
}

void workloads_visit_threaded(const struct judge *judge, workload_visitor *visit, void *argument)
{
    struct iteration iteration = {judge, visit, argument, false};
    offer_all(&iteration, threaded_workloads, COUNT_OF(threaded_workloads), 0, MODE_THREADED);
}
