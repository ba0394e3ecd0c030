/* Accesses that the processor stopped, away from any block or variable. */
#include "explainer/kinds/describers.h"
#include "explainer/kinds/paragraph.h"
#include "explainer/kinds/smashing.h"
#include "explainer/wording/actions.h"
#include "explainer/wording/blocks.h"
#include "explainer/wording/words.h"

/* A stack that runs out with fewer calls than this was filled by their variables. */
enum { MANY_CALLS = 50 };

void describe_null(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    static action_sentences sentences = {
        [CALL_READ] = N_("%s read through a NULL pointer"),
        [CALL_WROTE] = N_("%s wrote through a NULL pointer"),
        [PROGRAM_READ] = N_("the program read through a NULL pointer"),
        [PROGRAM_WROTE] = N_("the program wrote through a NULL pointer"),
        [PROGRAM_CALLED] = N_("the program called a function through a NULL pointer"),
        [PROGRAM_USED] = N_("the program used memory through a NULL pointer"),
    };
    (void)details;
    action_describe(headline, diagnosis, sentences, NULL, NULL);
}

static void describe_misaligned(FILE *headline, FILE *details, const struct access *access)
{
    fprintf(headline, _("the program used address %s, which is not a multiple of %zu"),
            words_address(access->address), access->size);
    add_paragraph(details,
                  string_format(_("The memory is the program's, but it is misaligned: this "
                                  "instruction moves %s at once, and the "
                                  "address is %zu past a multiple of that. Align the data, "
                                  "with aligned_alloc or _Alignas, or "
                                  "use an unaligned form, such as memcpy or _mm_loadu_ps."),
                                words_bytes(access->size),
                                (size_t)(access->address % access->size)));
}

void describe_wild(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    static action_sentences forbidden = {
        [CALL_READ] = N_("%s read at address %s, which it may not use"),
        [CALL_WROTE] = N_("%s wrote at address %s, which it may not use"),
        [PROGRAM_READ] = N_("the program read at address %s, which it may not use"),
        [PROGRAM_WROTE] = N_("the program wrote at address %s, which it may not use"),
        [PROGRAM_CALLED] = N_("the program called a function at address %s, which it may not use"),
        [PROGRAM_USED] = N_("the program used memory at address %s, which it may not use"),
    };
    static action_sentences invalid = {
        [CALL_READ] = N_("%s read through a pointer that holds no valid address"),
        [CALL_WROTE] = N_("%s wrote through a pointer that holds no valid address"),
        [PROGRAM_USED] =
            N_("the program used memory through a pointer that holds no valid address"),
    };
    static action_sentences constant = {
        [CALL_WROTE] = N_("%s wrote to memory that is read-only"),
        [PROGRAM_WROTE] = N_("the program wrote to memory that is read-only"),
    };
    const struct access *access = &diagnosis->finding->access;
    if (diagnosis->finding->signal.cause == CAUSE_MISALIGNED) {
        describe_misaligned(headline, details, access);
        return;
    }
    if (described_smashed_frame(headline, details, diagnosis) ||
        described_text_as_address(headline, details, diagnosis))
        return;
    if (!diagnosis->datum_is_constant ||
        !action_describe(headline, diagnosis, constant, NULL, NULL))
        action_describe(headline, diagnosis, access->address_unknown ? invalid : forbidden,
                        words_address(access->address), NULL);
    blocks_add_life(details, diagnosis);
}

void describe_exhaustion(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    (void)details;
    const struct backtrace *stack = diagnosis->fault != NULL ? diagnosis->fault->backtrace : NULL;
    size_t depth = stack != NULL ? stack->raw.count + stack->left_out : 0;
    if (depth >= MANY_CALLS)
        fprintf(headline,
                ngettext("the stack ran out after %zu call that had not yet returned",
                         "the stack ran out after %zu calls that had not yet returned", depth),
                depth);
    else
        fputs(_("the stack has no room for this function's local variables"), headline);
}
