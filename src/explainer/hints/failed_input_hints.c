/* Hints that a call which was to read input stored nothing, and that the program went on. */
#include "explainer/evidence/frames.h"
#include "explainer/hints/hinters.h"
#include "explainer/program/memory.h"
#include "explainer/source/loops.h"
#include "explainer/wording/objects.h"

/* So many equal elements at an array's end were stored by a loop that no longer read anything. */
enum { LONG_RUN = 3, CALLERS_SEARCHED = 8 };

static const char *quoted(const char *text)
{
    const char *shown = text[0] == '\n' ? "\\n" : text[0] == '\t' ? "\\t" : name_shown(text);
    return string_format(strlen(text) == 1 ? "'%s'" : "\"%s\"", shown);
}

static void add_reason(FILE *out, const struct input_facts *input)
{
    const char *wanted =
        input->wanted[0] == '%' ? name_shown(input->wanted) : quoted(input->wanted);
    if (input->cause == INPUT_ERROR)
        sentence_add(out, _("Reading failed: %s."), strerror(input->error));
    else if (input->of_string && input->wanted[0] != '\0')
        sentence_add(out, _("It wanted %s, which did not come next in its string."), wanted);
    else if (input->cause == INPUT_ENDED && !input->of_string)
        sentence_add(out, _("The input had ended."));
    else if (input->wanted[0] != '\0' && input->met[0] != '\0')
        sentence_add(out, _("It wanted %s and met %s."), wanted, quoted(input->met));
    else if (input->met[0] != '\0')
        sentence_add(out, _("It met %s, which does not fit its format."), quoted(input->met));
    else
        sentence_add(out, _("The input did not fit its format."));
}

static bool add_advice(FILE *out, const struct input_facts *input)
{
    if (!libc_has_role(input->call, LIBC_SCAN_FORMAT))
        return sentence_add(out, libc_has_role(input->call, LIBC_WRITES_STRING)
                                     ? _("Check that it does not return NULL.")
                                     : _("Check that it returns more than 0."));
    if (input->cause == INPUT_MISMATCH)
        sentence_add(out, _("Make the format fit the input."));
    return sentence_add(out, _("Check what it returns: the number of values stored."));
}

/* The line of the call, if it is in the file of the fault; else 0. */
static uint32_t line_of_call(const struct diagnosis *diagnosis, const struct stack *call)
{
    return diagnosis->fault != NULL && lead_of(call)->file == lead_of(diagnosis->fault)->file
               ? lead_of(call)->line
               : 0;
}

bool hint_stored_nothing(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    const struct input_facts *input = &finding->input;
    const struct stack *call = stack_of_id(input->stack);
    if (input->cause == INPUT_FINE || input->repeats > 0 || call == NULL)
        return false;
    uint32_t line = line_of_call(diagnosis, call);
    bool is_string =
        libc_has_role(input->call, LIBC_WRITES_STRING) || strpbrk(input->wanted, "s[") != NULL;
    bool is_whole = finding->variable.storage != STORAGE_NONE &&
                    finding->variable.address == finding->access.address &&
                    (finding->variable.size == finding->access.size ||
                     (is_string && finding->variable.size == diagnosis_element_count(diagnosis)));
    if (line == 0)
        sentence_add(out, _("%s at %s stored nothing there."), input->call,
                     words_position(lead_of(call)));
    else if (is_whole)
        sentence_add(out, _("%s on line %u stored nothing in %s."), input->call, line,
                     object_variable_name(diagnosis));
    else
        sentence_add(out, _("%s on line %u stored nothing there."), input->call, line);
    add_reason(out, input);
    add_advice(out, input);
    if (input->cause == INPUT_ENDED && diagnosis->element.class == ELEMENT_CHARACTER &&
        finding_offset(finding) == 0)
        sentence_add(
            out,
            _("To treat missing input as an empty string, store '\\0' as its first character."));
    return true;
}

/* How many elements at the end of an array that has just been filled equal its last. */
static size_t run_at_end(const struct diagnosis *diagnosis, bool *is_eof)
{
    struct range bytes = finding_object(diagnosis->finding);
    size_t size = diagnosis->element.size, count = diagnosis_element_count(diagnosis), run = 0;
    int64_t last = -1, other = -1;
    if (count == 0 || size > sizeof last || !memory_read(&last, bytes.end - size, size))
        return 0;
    while (run < min_size(count, KIB) && memory_read(&other, bytes.end - (run + 1) * size, size) &&
           other == last)
        run++;
    *is_eof = last == EOF && (size == 1 || run < min_size(count, KIB));
    return run;
}

static bool is_unwrapped_reader(const struct token *token, const struct input_facts *input)
{
    const char *name = token->class == TOKEN_WORD ? source_word(token) : NULL;
    return libc_has_trait(name, LIBC_INPUT) && !libc_find(name)->wrapped &&
           (input->stdin_ended || (input->some_stream_ended && !token_is(token, "getchar") &&
                                   !token_is(token + 2, "stdin")));
}

/* In a loop around the fault: a token of the call on `line`; or, for 0, a getchar or its like whose
 * input has ended, where the loop never looks for that. */
static const struct token *reader_in_loop(const struct diagnosis *diagnosis,
                                          const struct location *call)
{
    const struct stack *fault = diagnosis->fault;
    size_t frames = diagnosis->finding->kind == KIND_HANG ? CALLERS_SEARCHED : 1;
    for (size_t i = fault->lead; i < min_size(fault->count, fault->lead + frames); i++) {
        struct scope scope;
        struct loop_text loop = {.keyword = frames_token(fault, i, &scope)};
        while (loop.keyword != NULL && loop_around(loop.keyword, &loop)) {
            const struct token *found = NULL;
            for (const struct token *each = loop.repeated.first; each < loop.repeated.end; each++) {
                if (call == NULL && (token_is(each, "EOF feof") ||
                                     (token_is(each, "-") && token_is(each + 1, "1") &&
                                      token_is(each - 1, "== !="))))
                    return NULL;
                if (call != NULL
                        ? call->file == fault->locations[i].file && each->line == (int)call->line
                        : is_unwrapped_reader(each, &diagnosis->finding->input))
                    found = each;
            }
            if (found != NULL)
                return found;
        }
    }
    return NULL;
}

static bool add_repeated_failure(FILE *out, const struct diagnosis *diagnosis, size_t run)
{
    const struct input_facts *input = &diagnosis->finding->input;
    const struct stack *call = stack_of_id(input->stack);
    if (input->cause == INPUT_FINE || input->cause == INPUT_ERROR || call == NULL)
        return false;
    bool filled_array = input->repeats >= LONG_RUN && input->repeats <= run + 1 &&
                        (2 * (size_t)input->repeats > run);
    filled_array |= run == KIB && input->repeats > KIB;
    bool spins = diagnosis->finding->kind == KIND_HANG && input->repeats > KIB;
    if (!filled_array && !spins && reader_in_loop(diagnosis, lead_of(call)) == NULL)
        return false;
    if (line_of_call(diagnosis, call) != 0)
        sentence_add(out,
                     ngettext("%s on line %u has failed %u time in a row, and its loop went on.",
                              "%s on line %u has failed %u times in a row, and its loop went on.",
                              input->repeats),
                     input->call, lead_of(call)->line, input->repeats);
    else
        sentence_add(out,
                     ngettext("%s at %s has failed %u time in a row, and its loop went on.",
                              "%s at %s has failed %u times in a row, and its loop went on.",
                              input->repeats),
                     input->call, words_position(lead_of(call)), input->repeats);
    add_reason(out, input);
    add_advice(out, input);
    return sentence_add(
        out, input->cause == INPUT_ENDED
                 ? _("End the loop when it fails.")
                 : _("What does not fit stays in the input, so skip it or end the loop."));
}

bool hint_past_end_of_input(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    bool is_eof = false;
    if (diagnosis->fault == NULL || finding_is_later(finding))
        return false;
    size_t run = run_at_end(diagnosis, &is_eof);
    if (add_repeated_failure(out, diagnosis, run))
        return true;
    bool stored_eof = is_eof && run >= LONG_RUN && finding->input.some_stream_ended;
    const struct token *reader =
        stored_eof || finding->kind == KIND_HANG || finding->kind == KIND_INTEGER_OVERFLOW
            ? reader_in_loop(diagnosis, NULL)
            : NULL;
    if (reader != NULL)
        sentence_add(out, _("the input has ended, so %s on line %d gives EOF again and again."),
                     source_word(reader), reader->line);
    else if (stored_eof && diagnosis->element.class == ELEMENT_CHARACTER)
        sentence_add(out, _("the input has ended, and a loop went on to fill the array with EOF."));
    else
        return false;
    return sentence_add(out, _("Keep each character in an int, and end the loop when it is EOF."));
}
