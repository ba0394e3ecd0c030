#include "runtime/report/finding.h"

struct finding finding_of_damage(struct verdict verdict, struct block_facts block, const char *call)
{
    static const enum kind kinds[] = {
        [DAMAGE_REAR] = KIND_HEAP_OVERFLOW,      [DAMAGE_FRONT] = KIND_HEAP_UNDERFLOW,
        [DAMAGE_HEADER] = KIND_CORRUPTED_HEADER, [DAMAGE_LINK] = KIND_CORRUPTED_FREE_LIST,
        [DAMAGE_POISON] = KIND_USE_AFTER_FREE,
    };
    return (struct finding){
        .kind = kinds[verdict.damage],
        .evidence = EVIDENCE_DAMAGE,
        .call = call,
        .access = {.type = ACCESS_WRITE,
                   .address = verdict.bytes.start,
                   .size = range_length(verdict.bytes)},
        .block = block,
    };
}
