#include "runtime/report/explainer.h"

#include "base/emulation.h"
#include "base/options.h"
#include "base/pages.h"
#include "base/thread.h"
#include "guards/poison.h"
#include "guards/secret.h"
#include "protocol/suppressions.h"
#include "runtime/report/child.h"
#include "runtime/report/locate.h"
#include "runtime/report/output.h"
#include "runtime/report/seen.h"
#include "runtime/report/stacks.h"
#include "runtime/report/surroundings.h"

#include <string.h>
#include <sys/single_threaded.h>
#include <unistd.h>

/* The explainer has that long for each finding. */
enum { PATIENCE_SECONDS = 20, JSON_LINE_BYTES = 512 * 1024 };

block_finder *explainer_find_block;
variable_finder *explainer_find_variable;
unset_finder *explainer_find_unset;

struct conversation {
    struct partner explainer;
    const struct question *question;
    struct answer *answer;
};

static bool receive_json(struct conversation *with, struct request request)
{
    static char line[JSON_LINE_BYTES];
    if (request.size > sizeof line || !child_receive(&with->explainer, line, request.size))
        return false;
    int error =
        output_append_json(&(struct text){line, .length = request.size}, with->question->process);
    if (error != 0)
        with->answer->json_error = error;
    with->answer->logged = request.about + 1;
    with->explainer.patience.tv_sec = PATIENCE_SECONDS;
    return true;
}

static bool receive_text(struct conversation *with, size_t size)
{
    struct answer *answer = with->answer;
    if (size >= sizeof answer->text - answer->text_bytes ||
        !child_receive(&with->explainer, answer->text + answer->text_bytes, size))
        return false;
    answer->text_bytes += size;
    answer->text[answer->text_bytes++] = '\0';
    return true;
}

/* False when the conversation is over. */
static bool serve(struct conversation *with, struct request request)
{
    static union {
        bool yes;
        struct address_info info;
        struct block_facts block;
        struct variable_facts variable;
        struct backtrace backtrace;
        uint8_t unset[MEMORY_CHUNK / sizeof(uint64_t)];
    } reply;
    struct partner *explainer = &with->explainer;
    struct answer *answer = with->answer;
    switch (request.type) {
    case REQUEST_MEMORY:
        reply.yes = pages_readable(request.about);
        return child_send(explainer, &reply, sizeof reply.yes) &&
               (!reply.yes || child_send(explainer, (const void *)request.about, MEMORY_CHUNK));
    case REQUEST_UNSET:
        for (size_t i = 0; i < sizeof reply.unset; i++)
            reply.unset[i] = explainer_find_unset != NULL
                                 ? explainer_find_unset(request.about + i * sizeof(uint64_t))
                                 : 0;
        return child_send(explainer, &reply, sizeof reply.unset);
    case REQUEST_ADDRESS_INFO:
        reply.info = stacks_address_info(request.about);
        return child_send(explainer, &reply, sizeof reply.info);
    case REQUEST_BLOCK:
        if (explainer_find_block == NULL || !explainer_find_block(request.about, &reply.block))
            reply.block = (struct block_facts){0};
        return child_send(explainer, &reply, sizeof reply.block);
    case REQUEST_VARIABLE:
        if (explainer_find_variable == NULL ||
            !explainer_find_variable(request.about, &reply.variable))
            reply.variable = (struct variable_facts){0};
        return child_send(explainer, &reply, sizeof reply.variable);
    case REQUEST_STACK:
        stacks_recall((stack_id)request.about, &reply.backtrace.raw);
        return child_send(explainer, &reply.backtrace.raw, sizeof reply.backtrace.raw);
    case REQUEST_BACKTRACE:
        stacks_unwind((const ucontext_t *)request.about, 0, &reply.backtrace);
        return child_send(explainer, &reply, sizeof reply.backtrace);
    case REQUEST_SEEN:
        reply.yes = seen_has(request.about);
        return child_send(explainer, &reply, sizeof reply.yes);
    case REQUEST_JSON:
        return receive_json(with, request);
    case REQUEST_TEXT:
        return receive_text(with, request.size);
    case REQUEST_CONCLUSION:
        answer->concluded =
            child_receive(explainer, &answer->conclusion, sizeof answer->conclusion);
        break;
    }
    return false;
}

static int converse(void *argument)
{
    struct conversation *with = argument;
    struct request request;
    /* We send whatever is asked for, set or not. */
    VALGRIND_DISABLE_ERROR_REPORTING;
    if (child_start_partner(&with->explainer)) {
        if (child_send(&with->explainer, with->question, sizeof *with->question))
            while (child_receive(&with->explainer, &request, sizeof request) &&
                   serve(with, request))
                continue;
        child_end_partner(&with->explainer);
    }
    child_vanish();
    return 0;
}

static void complete(struct question *question)
{
    question->stamp = conversation_stamp();
    question->surroundings = surroundings;
    question->process = getpid();
    question->is_single_threaded = __libc_single_threaded;
    question->stack = this_thread.stack;
    question->block_key = question->count > 0 ? secret_key(question->findings->block.address) : 0;
    question->poison_key = poison_key;
    question->suppressions = suppressions_patterns();
    question->frames_stored = options.frames;
    question->watch = options.watch;
    question->wants_json = options.json[0] != '\0';
    question->wants_color = output_has_color();
    question->wants_editor_line = options.editor;
    question->columns = output_columns();
}

struct answer *explainer_ask(struct question *question)
{
    /* From a child that has a copy of our memory, only shared memory comes back. With memory used
     * up, there is only this. */
    static struct answer answer;
    struct answer *shared = pages_map_shared(sizeof *shared);
    memset(&answer, 0, offsetof(struct answer, text));
    complete(question);
    child_run(converse, &(struct conversation){
                            {locate_explainer(), .patience.tv_sec = PATIENCE_SECONDS},
                            question,
                            shared != NULL ? shared : &answer,
                        });
    if (shared != NULL) {
        memcpy(&answer, shared, offsetof(struct answer, text) + shared->text_bytes);
        pages_unmap(shared, sizeof *shared);
    }
    return &answer;
}
