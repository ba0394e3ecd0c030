#include "lab/arena/records.h"

#include "base/pages.h"

enum { REGION_RECORDS = 512, REGION_BYTES = REGION_RECORDS * RECORD_BYTES };

/* The first record of each region links the regions. */
union cell {
    union cell *next;
    char bytes[RECORD_BYTES];
};

bool records_reserve(struct records *records, size_t count)
{
    if (records->spare_count >= count)
        return true;
    union cell *region = pages_map(REGION_BYTES);
    if (region == NULL)
        return false;
    region->next = records->regions;
    records->regions = region;
    for (size_t i = REGION_RECORDS - 1; i > 0; i--)
        records_free(records, &region[i]);
    return true;
}

void *records_allocate(struct records *records)
{
    union cell *record = records->spare;
    records->spare = record->next;
    records->spare_count--;
    return record;
}

void records_free(struct records *records, void *record)
{
    ((union cell *)record)->next = records->spare;
    records->spare = record;
    records->spare_count++;
}

void records_free_all(struct records *records)
{
    for (union cell *region = records->regions, *next; region != NULL; region = next) {
        next = region->next;
        pages_unmap(region, REGION_BYTES);
    }
    *records = (struct records){0};
}
