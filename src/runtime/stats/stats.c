#include "runtime/stats/stats.h"

#include "runtime/joint/joint.h"
#include "runtime/report/report.h"
#include "runtime/trace/modules.h"
#include "runtime/trace/table.h"

#include <inttypes.h>

enum { BUSIEST_SITES = 5, SUMMARY_BYTES = 8192 };

struct lock observers_lock;

/* A site is the user's own innermost frame, so that all that a recursion allocates adds up. */
static struct table site_by_stack, stack_by_site, calls_by_site, bytes_by_site;
static uint64_t allocations, resizes, frees, bytes_asked;

static void add_to(struct table *table, uint64_t key, uint64_t amount)
{
    table_set(table, key, table_get(table, key) + amount);
}

static uint64_t site_of(stack_id stack)
{
    uint64_t site = table_get(&site_by_stack, stack);
    if (site == 0) {
        site = module_first_user_frame(stack);
        site = site != 0 ? site : trace_stack(stack).pcs[0];
        table_set(&site_by_stack, stack, site);
        table_set(&stack_by_site, site, stack);
    }
    return site;
}

void stats_count(struct event event)
{
    allocations += event.freed == 0;
    frees += event.allocated == 0;
    resizes += event.allocated != 0 && event.freed != 0;
    bytes_asked += event.size;
    if (event.allocated != 0 && event.stack != STACK_NONE) {
        add_to(&calls_by_site, site_of(event.stack), 1);
        add_to(&bytes_by_site, site_of(event.stack), event.size);
    }
}

struct site_counts {
    stack_id stack;
    uint64_t calls, bytes;
};

static struct site_counts take_busiest(void)
{
    struct table_entry *busiest = NULL;
    size_t cursor = 0;
    for (struct table_entry *each = NULL; (each = table_next(&calls_by_site, &cursor)) != NULL;)
        if (busiest == NULL || each->value > busiest->value)
            busiest = each;
    if (busiest == NULL)
        return (struct site_counts){0};
    return (struct site_counts){(stack_id)table_get(&stack_by_site, busiest->key),
                                atomic_exchange(&busiest->value, 0),
                                table_get(&bytes_by_site, busiest->key)};
}

static void add_heap_totals(struct text *text)
{
    struct totals totals = totals_read();
    text_format(text, "  peak      %td bytes in use at once\n", totals.peak_bytes);
    text_format(text, "  at exit   %td bytes in %zu blocks, libc's own included\n", totals.bytes,
                totals.allocations - totals.frees);
    text_format(text, "  overhead  %zu bytes of guards and padding around those\n",
                totals_guard_bytes());
    text_format(text, "  fenced    %zu of %zu blocks\n", totals.fenced, totals.allocations);
}

void (*stats_add_note)(struct text *text);

void stats_print(void)
{
    static char buffer[SUMMARY_BYTES];
    struct text text = TEXT_OVER(buffer);
    struct site_counts sites[BUSIEST_SITES];
    lock_acquire(&observers_lock);
    text_format(&text,
                "heapguard: statistics\n  calls     %" PRIu64 " to allocate, %" PRIu64
                " to resize, %" PRIu64 " to free; %" PRIu64 " bytes asked for\n",
                allocations, resizes, frees, bytes_asked);
    for (size_t i = 0; i < BUSIEST_SITES; i++)
        sites[i] = take_busiest();
    lock_release(&observers_lock);

    if (allocator_is_heap())
        add_heap_totals(&text);
    for (size_t i = 0; i < BUSIEST_SITES && sites[i].calls > 0; i++) {
        text_format(&text, "%s  %10" PRIu64 " calls %12" PRIu64 " bytes  ",
                    i == 0 ? "  busiest sites\n" : "", sites[i].calls, sites[i].bytes);
        report_name_site(&text, sites[i].stack);
        text_add(&text, "\n");
    }
    if (stats_add_note != NULL)
        stats_add_note(&text);
    report_print(&text);
}
