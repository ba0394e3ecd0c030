/* Locals that are read before they are set, and correct code that comes close to it. */
#include "scenario.h"

#include <setjmp.h>
#include <stdarg.h>
#include <sys/stat.h>
#include <sys/syscall.h>

#define APART __attribute__((noipa)) static

struct entry {
    char kind;
    long value;
    unsigned ready : 1, count : 7;
};

APART void set_unless_wrong(int *number)
{
    if (!wrong)
        *number = 1;
}

SCENARIO(sum_never_started)
{
    long sum; // <- alloc
    if (!wrong)
        sum = 0;
    for (int i = 0; i < 3 + wrong; i++)
        sum += sink; // <- fault
    sink = sum;
}

SCENARIO(set_only_in_the_last_round)
{
    for (int round = 0; round < 1 + wrong; round++) {
        double best; // <- alloc
        if (round == 0)
            best = (double)sink;
        sink = best > 2; // <- fault
    }
}

SCENARIO(pointer_never_aimed)
{
    struct entry entry, *target; // <- alloc
    if (!wrong)
        target = &entry;
    target->value = 1; // <- fault
    sink = entry.value;
}

SCENARIO(left_unset_by_a_function)
{
    int number; // <- alloc
    set_unless_wrong(&number);
    sink = number + 1; // <- fault
}

SCENARIO(element_left_out)
{
    int marks[5]; // <- alloc
    for (int i = 0; i < 5 - wrong; i++)
        marks[i] = i;
    for (int i = 0; i < 5; i++)
        sink += marks[i]; // <- fault
}

SCENARIO(element_of_variable_length_left_out)
{
    short marks[5 + wrong]; // <- alloc
    for (int i = 0; i < 5; i++)
        marks[i] = (short)i;
    sink = marks[4 + wrong] * 2; // <- fault
}

SCENARIO(length_not_yet_read)
{
    int count; // <- alloc
    set_unless_wrong(&count);
    int marks[count]; // <- fault
    set_unless_wrong(marks);
}

SCENARIO(member_left_out)
{
    struct entry entry; // <- alloc
    entry.kind = 'a';
    if (!wrong)
        entry.value = 1;
    sink = entry.kind + entry.value; // <- fault
}

SCENARIO(member_left_out_of_a_copy)
{
    struct entry *first = malloc(sizeof *first);
    struct entry *volatile second = malloc(sizeof *second); // <- alloc
    first->kind = 'a';
    if (!wrong)
        first->value = 1;
    *second = *first;
    sink = second->value + 1; // <- fault
    free(first), free(second);
}

SCENARIO(element_used_on_one_path)
{
    int marks[4]; // <- alloc
    marks[0] = 1;
    int mark = marks[wrong];
    if (sink == 0)
        sink = mark + 1; // <- fault
}

APART struct entry entry_of(char kind)
{
    struct entry entry;
    entry.kind = kind;
    if (!wrong)
        entry.value = 1;
    return entry;
}

SCENARIO(member_left_out_of_a_result)
{
    struct entry result = entry_of('a'); // <- alloc
    sink = result.value + 1;             // <- fault
}

APART long twice_the_value(struct entry passed);

SCENARIO(member_left_out_of_an_argument)
{
    sink = twice_the_value(entry_of('a'));
}

APART long twice_the_value(struct entry passed) // <- alloc
{
    return 2 * passed.value; // <- fault
}

APART long value_if_any(struct entry entry)
{
    return entry.kind && entry.value > 3 ? entry.value : 0;
}

APART long loaded_but_guarded(const struct entry *entry, int rounds)
{
    long value = entry->value, sum = 0;
    for (int i = 0; i < rounds; i++)
        if (entry->kind)
            sum += value * 3;
    return sum;
}

SCENARIO(declaration_jumped_over)
{
    if (wrong)
        goto done;
    int total = 3; // <- alloc
done:
    sink = total + 1; // <- fault
}

SCENARIO(read_by_its_own_initialiser)
{
    int total = wrong ? total + 1 : 1; // <- alloc <- fault
    sink = total;
}

SCENARIO(element_copied_to_another_array)
{
    int marks[4];
    int copy[4]; // <- alloc
    for (int i = 0; i < 4 - wrong; i++)
        marks[i] = i;
    for (int i = 0; i < 4; i++)
        copy[i] = marks[i];
    sink = copy[2 + wrong] + 1; // <- fault
}

SCENARIO(member_copied_to_a_global)
{
    static struct entry *next; // <- alloc
    struct entry **links = malloc(2 * sizeof *links);
    links[wrong] = NULL;
    next = links[0];
    free(links);
    sink = next != NULL; // <- fault
}

static int sign_of(int number);

static int handed_on(int number)
{
    return sign_of(number);
}

SCENARIO(result_never_returned)
{
    wrong ? sign_of(0) : handed_on(0);
    handed_on(0);
    for (int i = 0; i < 2; i++)
        sink = sign_of(1 - wrong); // <- fault
}

static int sign_of(int number)
{
    if (number > 0)
        return 1;
} // <- alloc

SCENARIO(fair_guards)
{
    int found = 0, best;
    for (int i = 0; i < 4 + wrong; i++)
        if (!found || sink + i > best)
            best = (int)sink + i, found = 1;
    sink = found ? best : 0;

    struct entry entry, copy;
    entry.kind = (char)wrong;
    copy = entry;
    sink = value_if_any(copy) + loaded_but_guarded(&entry, 3 + wrong);
}

SCENARIO(fair_last_word)
{
    void *volatile text = strdup("ab");
    sink = *(uint32_t *)text & 0xFFFFFF;
    sink = *(uint64_t *)text & 0xFFFF;
    free(text);
}

SCENARIO(masked_word_past_the_end)
{
    void *volatile text = calloc(3 - wrong, 1); // <- alloc
    sink = *(uint32_t *)text & 0xFFFFFF;        // <- fault
    free(text);
}

SCENARIO(fair_masks)
{
    unsigned bits[2];
    for (int i = 0; i < 64 + wrong; i++)
        if (i % 3 == 0)
            bits[i / 32] |= 1U << i % 32;
        else
            bits[i / 32] &= ~(1U << i % 32);
    unsigned char *pairs = malloc(4);
    for (int i = 0; i < 8 + wrong; i++)
        pairs[i / 2] = i % 2 ? (pairs[i / 2] & 0x0F) + (i << 4) : (pairs[i / 2] & 0xF0) | i;
    struct entry entry;
    entry.ready = !wrong;
    sink = bits[wrong] + pairs[wrong] + entry.ready;
    free(pairs);
}

APART long sum_of(int count, ...)
{
    va_list numbers;
    long sum = 0;
    va_start(numbers, count);
    while (count-- > 0)
        sum += va_arg(numbers, int);
    va_end(numbers);
    return sum;
}

SCENARIO(fair_writers_unseen)
{
    struct stat status;
    int ends[2], exponent;
    char byte, *rest;
    long from_asm;
    assert(syscall(SYS_pipe2, ends, 0) == 0 && fstat(ends[0], &status) == 0);
    struct entry entry;
    entry.kind = 'a', entry.value = 1, entry.ready = entry.count = 0;
    assert(write(ends[1], &entry, sizeof entry) == sizeof entry);
    assert(syscall(SYS_read, ends[0], &byte, 1) == 1);
    __asm__("" : "=r"(from_asm) : "0"(1L));
    sink = strtol("1x", &rest, 10) + (long)__builtin_frexp((double)sink, &exponent);
    sink = sum_of(3, status.st_mode + byte, *rest + exponent, (int)from_asm);
}

static jmp_buf landing;

APART void leave(int depth)
{
    char room[40];
    room[depth] = 0;
    if (depth == 0)
        longjmp(landing, 1);
    leave(depth - 1 + room[depth]);
}

SCENARIO(fair_jumps)
{
    volatile int rounds;
    int after;
    rounds = 0;
    setjmp(landing);
    if (rounds++ < 3)
        leave(rounds);
    after = rounds;
    static void *const steps[] = {&&first, &&second};
    int step;
    goto *steps[wrong];
first:
    step = after;
    goto *steps[1 + wrong];
second:
    switch (step) {
        int skipped[2];
    default:
        skipped[wrong] = step;
        sink = skipped[0];
    }
}

/* Each kind of register is live across the library's slowest answer. */
SCENARIO(fair_registers)
{
    enum { COUNT = 600 };
    struct big {
        double numbers[COUNT];
    } *all = malloc(2 * sizeof *all);
    long double wide = sink + 0.5L;
    double narrow = (double)sink + 0.25;
    for (int i = 0; i < COUNT + wrong; i++) {
        all[0].numbers[i] = narrow += 1;
        all[1] = all[0];
        wide += all[1].numbers[i];
    }
    assert(narrow == 600.25 && wide == 180450.5L);
    free(all);
}
