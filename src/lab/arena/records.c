#include "lab/arena/records.h"

#include "base/pages.h"

enum { CHUNK_RECORDS = 512, CHUNK_BYTES = CHUNK_RECORDS * RECORD_BYTES };

/* The first record of each chunk links the chunks. */
union record {
    union record *next;
    char bytes[RECORD_BYTES];
};

bool records_reserve(struct records *records, size_t count)
{
    if (records->spare_count >= count)
        return true;
    union record *chunk = pages_map(CHUNK_BYTES);
    if (chunk == NULL)
        return false;
    chunk->next = records->chunks;
    records->chunks = chunk;
    for (size_t i = CHUNK_RECORDS - 1; i > 0; i--)
        records_give(records, &chunk[i]);
    return true;
}

void *records_take(struct records *records)
{
    union record *record = records->spare;
    records->spare = record->next;
    records->spare_count--;
    return record;
}

void records_give(struct records *records, void *record)
{
    ((union record *)record)->next = records->spare;
    records->spare = record;
    records->spare_count++;
}

void records_free_all(struct records *records)
{
    for (union record *chunk = records->chunks, *next; chunk != NULL; chunk = next) {
        next = chunk->next;
        pages_unmap(chunk, CHUNK_BYTES);
    }
    *records = (struct records){0};
}
