/* A data race. */
#include "base/translate.h"
#include "explainer/evidence/subject.h"
#include "explainer/kinds/describers.h"
#include "explainer/wording/blocks.h"
#include "explainer/wording/objects.h"
#include "explainer/wording/style.h"
#include "explainer/wording/threads.h"
#include "explainer/wording/words.h"

#include <string.h>

/* As "total" or "table[2].meals"; NULL if the memory is no variable that has a name. */
static const char *name_of_memory(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    const char *name =
        finding->variable.storage != STORAGE_NONE
            ? subject_piece_at(diagnosis, finding->access.address, finding->access.size)
            : diagnosis->datum.function;
    /* The members of a container have reserved names. */
    if (name != NULL && strstr(name, "._M_") != NULL)
        name = string_format("%.*s", (int)(strstr(name, "._M_") - name), name);
    /* A function of libc is given an array by its first element. */
    if (name != NULL && finding->call != NULL && name[strlen(name) - 1] == ']')
        name = string_format("%.*s", (int)(strrchr(name, '[') - name), name);
    return name != NULL ? name_shown(name) : NULL;
}

static void add_headline(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    const char *name = name_of_memory(diagnosis);
    if (finding->threads.cause == RACE_ON_HIDDEN_STATE)
        fprintf(out, _("%s keeps one hidden state for all threads, and two use it in no set order"),
                name_shown(finding->call));
    else if (finding->threads.each[0].activity == ACTIVITY_FREES)
        fputs(_("a block is freed, and another thread may not have finished with it"), out);
    else if (name != NULL)
        fprintf(out, _("two threads use %s, and nothing makes one wait for the other"), name);
    else if (finding->block.address != 0)
        fputs(_("two threads use the same bytes of a block, and nothing makes one wait for the "
                "other"),
              out);
    else
        fputs(_("two threads use the same memory, and nothing makes one wait for the other"), out);
}

/* A sentence about a thread and a place. */
static const char *sentence_of(const struct threads_facts *threads, size_t index)
{
    if (threads->cause == RACE_ON_HIDDEN_STATE)
        return index == 0 ? _("thread %s uses it at %s") : _("thread %s used it earlier at %s");
    switch (threads->each[index].activity) {
    case ACTIVITY_FREES:
        return _("thread %s frees it at %s");
    case ACTIVITY_WRITES:
        return index == 0 ? _("thread %s writes it at %s") : _("thread %s wrote it earlier at %s");
    default:
        return index == 0 ? _("thread %s reads it at %s") : _("thread %s read it earlier at %s");
    }
}

static void add_side(FILE *out, const struct diagnosis *diagnosis, size_t index)
{
    const struct thread_state *state = &diagnosis->finding->threads.each[index];
    const struct stack *stack = threads_stack_at(diagnosis, index);
    const struct stack *creation = stack_of_id(state->origin.stack);
    if (stack == NULL)
        return;
    blocks_add_event(out, diagnosis, stack, sentence_of(&diagnosis->finding->threads, index),
                     threads_name_at(diagnosis, index), style_site(stack));
    threads_add_locks(out, state);
    if (state->held_count == 0 && !state->locks_unknown)
        style_note(out, "%s", _("holding no lock"));
    if (creation != NULL)
        style_note(out, _("the thread was created at %s"), words_location(lead_of(creation)));
}

void describe_data_race(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    add_headline(headline, diagnosis);
    add_side(details, diagnosis, 0);
    add_side(details, diagnosis, 1);
    if (diagnosis->finding->variable.storage != STORAGE_NONE)
        object_add_declaration(details, diagnosis);
    else if (diagnosis->alloc != NULL)
        blocks_add_event(details, diagnosis, diagnosis->alloc, _("the block was allocated at %s"),
                         style_site(diagnosis->alloc));
}
