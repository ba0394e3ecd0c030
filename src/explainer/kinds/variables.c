/* Uses of a local variable that has ended. */
#include "explainer/kinds/describers.h"
#include "explainer/wording/actions.h"
#include "explainer/wording/objects.h"
#include "explainer/wording/words.h"

void describe_use_after_return(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    /* TRANSLATORS: The last two are a variable and its function. */
    static action_sentences sentences = {
        [PROGRAM_READ_BYTES] = N_("the program read %s from %s after %s had returned"),
        [PROGRAM_WROTE_BYTES] = N_("the program wrote %s into %s after %s had returned"),
        [CALL_READ] = N_("%s read from %s after %s had returned"),
        [CALL_WROTE] = N_("%s wrote into %s after %s had returned"),
        [PROGRAM_USED] = N_("the program used %s after %s had returned"),
    };
    const char *function = diagnosis->alloc != NULL ? lead_of(diagnosis->alloc)->function : NULL;
    const char *name = object_variable_name(diagnosis);
    if (function != NULL)
        action_describe(headline, diagnosis, sentences, name, name_shown(function));
    else
        fprintf(headline, _("the program used %s after its function had returned"), name);
    object_add_declaration(details, diagnosis);
}

void describe_use_after_scope(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    static action_sentences sentences = {
        [PROGRAM_READ_BYTES] =
            N_("the program read %s from %s after the braces around its declaration had closed"),
        [PROGRAM_WROTE_BYTES] =
            N_("the program wrote %s into %s after the braces around its declaration had closed"),
        [CALL_READ] = N_("%s read from %s after the braces around its declaration had closed"),
        [CALL_WROTE] = N_("%s wrote into %s after the braces around its declaration had closed"),
        [PROGRAM_USED] =
            N_("the program used %s after the braces around its declaration had closed"),
    };
    if (diagnosis_is_of_temporary(diagnosis)) {
        fputs(_("the program used a temporary object that had already ended"), headline);
        return;
    }
    action_describe(headline, diagnosis, sentences, object_variable_name(diagnosis), NULL);
    object_add_declaration(details, diagnosis);
}
