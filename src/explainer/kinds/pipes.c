#include "explainer/kinds/pipes.h"

#include "base/translate.h"
#include "explainer/kinds/paragraph.h"
#include "explainer/program/memory.h"
#include "explainer/program/runtime.h"
#include "explainer/wording/blocks.h"

#include <string.h>

static const char *name_of(const struct pipe_end *end)
{
    return string_format("%d (%s)", end->process,
                         string_escape(end->name, strnlen(end->name, sizeof end->name)));
}

static void add_holder(FILE *out, const struct blocked_pipe *pipe, const struct pipe_end *holder)
{
    if (holder->process == question.process)
        style_note(out,
                   pipe->is_full ? _("this process still has its reading end, as descriptor %d")
                                 : _("this process still has its writing end, as descriptor %d"),
                   holder->descriptor);
    else
        style_note(out,
                   pipe->is_full ? _("process %s still has its reading end, as descriptor %d")
                                 : _("process %s still has its writing end, as descriptor %d"),
                   name_of(holder), holder->descriptor);
}

static void add_pipe(FILE *out, const struct diagnosis *diagnosis, const struct blocked_pipe *pipe)
{
    const struct stack *made = stack_of_id(pipe->stack);
    if (made == NULL)
        return;
    if (pipe->blocked.process == question.process)
        blocks_add_event(out, diagnosis, made,
                         pipe->is_full ? _("this process waits to write to a full pipe, made at %s")
                                       : _("this process waits to read from a pipe, made at %s"),
                         style_site(made));
    else
        blocks_add_event(out, diagnosis, made,
                         pipe->is_full ? _("process %s waits to write to a full pipe, made at %s")
                                       : _("process %s waits to read from a pipe, made at %s"),
                         name_of(&pipe->blocked), style_site(made));
    for (size_t i = 0; i < min_size(pipe->holder_count, PIPE_HOLDERS_TOLD); i++)
        add_holder(out, pipe, &pipe->holders[i]);
}

bool pipes_describe(FILE *out, const struct diagnosis *diagnosis)
{
    struct pipe_facts pipes;
    bool is_read = false;
    bool is_written = false;
    if (!memory_read(&pipes, (uintptr_t)diagnosis->finding->hang.pipes, sizeof pipes))
        return false;
    for (size_t i = 0; i < min_size(pipes.count, PIPES_TOLD); i++) {
        add_pipe(out, diagnosis, &pipes.each[i]);
        *(pipes.each[i].is_full ? &is_written : &is_read) = true;
    }
    if (is_read)
        add_paragraph(out, _("A pipe's input ends only when every process has closed its writing "
                             "end. After fork and dup2, the parent and each child must close the "
                             "ends that they do not use, and must do so before they wait."));
    if (is_written)
        add_paragraph(out,
                      _("A pipe holds only so much. Its writer goes on when someone reads, or "
                        "when every process has closed the reading end. Start all the commands "
                        "of a pipeline before you wait for any."));
    return is_read || is_written;
}
