/* Accesses that the processor stopped, away from any block or variable. */
#include "explainer/kinds/describers.h"
#include "explainer/kinds/paragraph.h"
#include "explainer/kinds/smashing.h"
#include "explainer/wording/actions.h"
#include "explainer/wording/blocks.h"

#include <inttypes.h>

/* A stack that runs out with fewer calls than this was filled by their variables. */
enum { MANY_CALLS = 50 };

void describe_null(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    (void)details;
    fprintf(headline, "%s %s through a NULL pointer", action_actor(diagnosis),
            action_verb(diagnosis));
}

static void describe_misaligned(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const struct access *access = &diagnosis->finding->access;
    fprintf(headline, "%s used address 0x%" PRIxPTR ", which is not a multiple of %zu",
            action_actor(diagnosis), access->address, access->size);
    add_paragraph(details, string_format("The memory is the program's, but it is misaligned: this "
                                         "instruction moves %zu bytes at once, and the "
                                         "address is %zu past a multiple of that. Align the data, "
                                         "with aligned_alloc or _Alignas, or "
                                         "use an unaligned form, such as memcpy or _mm_loadu_ps.",
                                         access->size, (size_t)(access->address % access->size)));
}

void describe_wild(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const struct access *access = &diagnosis->finding->access;
    if (diagnosis->finding->signal.cause == CAUSE_MISALIGNED) {
        describe_misaligned(headline, details, diagnosis);
        return;
    }
    if (described_smashed_frame(headline, details, diagnosis) ||
        described_text_as_address(headline, details, diagnosis))
        return;
    fprintf(headline, "%s %s", action_actor(diagnosis), action_verb(diagnosis));
    if (access->address_unknown)
        fputs(" through a pointer that holds no valid address", headline);
    else if (access->type == ACCESS_WRITE && diagnosis->datum_is_constant)
        fputs(" to memory that is read-only", headline);
    else
        fprintf(headline, " at address 0x%" PRIxPTR ", which it may not use", access->address);
    blocks_add_life(details, diagnosis);
}

void describe_exhaustion(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    (void)details;
    const struct backtrace *stack = diagnosis->fault != NULL ? diagnosis->fault->backtrace : NULL;
    size_t depth = stack != NULL ? stack->raw.count + stack->left_out : 0;
    if (depth >= MANY_CALLS)
        fprintf(headline, "the stack ran out after %zu calls that had not yet returned", depth);
    else
        fputs("the stack has no room for this function's local variables", headline);
}
