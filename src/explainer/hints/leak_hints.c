/* Hints on a leak, from how its last pointer was given up. */
#include "explainer/evidence/handles.h"
#include "explainer/evidence/lost.h"
#include "explainer/hints/hinters.h"
#include "explainer/support/names.h"
#include "explainer/wording/block_contents.h"

#include <string.h>

/* A container, or a struct that libc filled in, is released as a whole. */
static const struct lost *loss_to_mend(const struct diagnosis *diagnosis)
{
    static const struct lost none;
    const struct lost *lost = lost_of(diagnosis);
    const struct handle *handle = handle_of(diagnosis);
    bool is_a_part = lost_block_is_a_containers(diagnosis) ||
                     (handle != NULL && name_is_in(handle->releaser, "regfree globfree wordfree"));
    return lost != NULL && !is_a_part ? lost : &none;
}

/* As "free(line)" or "delete[] text". NULL if it is not known. */
static const char *release_of(const struct diagnosis *diagnosis, const char *pointer)
{
    const struct handle *handle = handle_of(diagnosis);
    const char *releaser = handle != NULL ? handle->releaser : "free";
    if (pointer == NULL || releaser == NULL || strchr(releaser, ' ') != NULL)
        return NULL;
    return string_format(diagnosis->finding->block.family == FAMILY_MALLOC ? "%s(%s)" : "%s %s",
                         releaser, name_shown(pointer));
}

/* `with_call` takes the call that would release the block. */
static void add_remedy(FILE *out, const struct diagnosis *diagnosis, const char *with_call,
                       const char *without)
{
    const struct lost *lost = lost_of(diagnosis);
    const char *release = release_of(diagnosis, lost->pointer);
    sentence_add(out, "%s", release != NULL ? string_format(with_call, release) : without);
    if (release != NULL && lost->is_element)
        sentence_add(out, _("Do the same for each element that has a block."));
}

static bool is_end_of_variable(enum loss_cause cause)
{
    return cause == LOSS_SCOPE_END || cause == LOSS_FUNCTION_END || cause == LOSS_RETURN ||
           cause == LOSS_JUMP || cause == LOSS_EXCEPTION;
}

bool hint_given_to_thread(FILE *out, const struct diagnosis *diagnosis)
{
    const struct lost *lost = loss_to_mend(diagnosis);
    if (lost->cause == LOSS_THREAD_RESULT)
        return sentence_add(
            out,
            _("the thread returned this block, and the join throws its result away. Give "
              "pthread_join the address of a pointer in place of NULL, and free that pointer."));
    if (lost->cause != LOSS_UNKNOWN && diagnosis->finding->leak.loss.was_given_to_thread)
        return sentence_add(
            out, _("this block was given to a thread. If it is that thread's alone, free it there, "
                   "after its last use. If it is shared, free it after pthread_join."));
    return false;
}

bool hint_pointers_in_container(FILE *out, const struct diagnosis *diagnosis)
{
    if (loss_to_mend(diagnosis)->container == NULL)
        return false;
    return sentence_add(
        out,
        _("a container of pointers does not delete what they point to. Delete each one before it "
          "is removed or the container ends, or keep std::unique_ptr in the container."));
}

bool hint_changed_a_copy(FILE *out, const struct diagnosis *diagnosis)
{
    const struct lost *lost = loss_to_mend(diagnosis);
    const struct loss *loss = &diagnosis->finding->leak.loss;
    if (!is_end_of_variable(lost->cause) || !lost->is_parameter || lost->pointer == NULL ||
        (loss->was_in_structure && lost->whole == NULL) || loss->was_given_to_thread)
        return false;
    return sentence_add(
        out,
        _("%s is a parameter, so it is a copy, and the caller never sees its new value. If the "
          "caller needs the block, return it, or pass the address of the caller's variable. "
          "If not, free the block here."),
        name_shown(lost->whole != NULL ? lost->whole : lost->pointer));
}

bool hint_pointer_overwritten(FILE *out, const struct diagnosis *diagnosis)
{
    const struct lost *lost = loss_to_mend(diagnosis);
    if (lost->cause != LOSS_ASSIGNED && lost->cause != LOSS_OVERWRITTEN)
        return false;
    if (lost->cursor_end != NULL) {
        const char *release = release_of(diagnosis, lost->cursor);
        sentence_add(out, _("this line takes the block out of its structure, which does not free "
                            "it."));
        sentence_add(out, "%s",
                     release != NULL
                         ? string_format(_("Add %s after the block's last use."), release)
                         : _("Release the block after its last use."));
    } else if (lost->is_realloc_result) {
        sentence_add(
            out,
            _("when realloc fails, it returns NULL and keeps the old block. Store its result in "
              "another variable, and test that first."));
    } else if (lost->uses_old_value) {
        sentence_add(
            out,
            _("%s gets a new value, and nothing else points to its old block. If the program "
              "has finished with that block, copy the pointer to another variable before this "
              "line, and release it after. If not, keep a pointer to it."),
            name_shown(lost->pointer));
    } else if (lost->cause == LOSS_ASSIGNED && !diagnosis->finding->leak.loss.was_in_structure &&
               block_was_never_written(&diagnosis->finding->block)) {
        sentence_add(
            out,
            _("this line replaces the pointer, and the block was never used. A pointer that is "
              "only made to point at other data needs no block of its own: remove the "
              "allocation."));
    } else {
        sentence_add(out, _("overwriting a pointer does not free what it pointed to."));
        add_remedy(out, diagnosis, _("Add %s before this line, or keep the pointer elsewhere."),
                   _("Release the block before this line, or keep the pointer elsewhere."));
    }
    return true;
}

bool hint_left_without_free(FILE *out, const struct diagnosis *diagnosis)
{
    const struct lost *lost = loss_to_mend(diagnosis);
    if (!is_end_of_variable(lost->cause))
        return false;
    if (lost->cause == LOSS_EXCEPTION) {
        sentence_add(
            out,
            _("an exception leaves the function here, and skips the rest of it. Keep the block "
              "in a std::vector or a std::unique_ptr, which releases it on every way out."));
    } else if (lost->is_in_object && lost->whole != NULL) {
        sentence_add(
            out,
            _("%s ends here, and its destructor does not release this block. Make it do so, or "
              "release the block before this line."),
            name_shown(lost->whole));
    } else if (lost->cause == LOSS_RETURN || lost->cause == LOSS_JUMP) {
        sentence_add(out, _("this line leaves without releasing the block."));
        add_remedy(out, diagnosis, _("Add %s before it, after the block's last use."),
                   _("Release it before this line, after its last use."));
    } else {
        sentence_add(out, _("a variable ends here, but the block that it points to does not."));
        add_remedy(out, diagnosis, _("Add %s after the block's last use."),
                   _("Release the block after its last use."));
    }
    return true;
}

bool hint_result_not_kept(FILE *out, const struct diagnosis *diagnosis)
{
    if (loss_to_mend(diagnosis)->cause != LOSS_RESULT)
        return false;
    return sentence_add(
        out,
        _("this line does not keep the block that it gets. Store the result in a variable, and "
          "release it after its last use."));
}

/* Whether it is a struct with a pointer to another of its kind. */
static bool is_node(struct type type)
{
    struct member member;
    for (size_t at = 0; type_is_struct(type) && at < min_size(type_size(type), KIB); at++)
        if (type_member_at(type, at, &member) && type_is_pointer(member.type) &&
            type_is_same(type_inner(member.type), type))
            return true;
    return false;
}

bool hint_holder_freed_first(FILE *out, const struct diagnosis *diagnosis)
{
    const struct lost *lost = loss_to_mend(diagnosis);
    if (lost->cause != LOSS_HOLDER_FREED && lost->cause != LOSS_HOLDER_SHRUNK)
        return false;
    if (lost->is_in_object)
        return sentence_add(
            out,
            _("deleting an object does not delete what its members point to. Its destructor has "
              "to do that."));
    sentence_add(out, lost->cause == LOSS_HOLDER_SHRUNK
                          ? _("shrinking an array does not free what the rest of it pointed to.")
                      : lost->is_element ? _("freeing an array does not free what it points to.")
                                         : _("freeing a struct does not free what it points to."));
    if (type_is_pointer(lost->type) && is_node(type_inner(lost->type)))
        return sentence_add(out, _("Each node has to be released by itself. Go through them all, "
                                   "and copy a node's links before you release it."));
    add_remedy(out, diagnosis, _("Call %s first."), _("Release those blocks first."));
    return true;
}
