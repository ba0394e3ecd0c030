/* Hints that a loop did not stop where it should have. */
#include "explainer/evidence/frames.h"
#include "explainer/evidence/indexing.h"
#include "explainer/hints/hinters.h"
#include "explainer/program/memory.h"
#include "explainer/source/loops.h"
#include "explainer/wording/objects.h"

/* How many callers are searched for the loop that a hanging program is in. */
enum { CALLERS_SEARCHED = 8 };

static const char *condition_of(const struct loop_text *loop)
{
    return name_shown(source_quote(loop->condition));
}

static bool add_flaw(FILE *out, struct scope *scope, const struct loop_text *loop)
{
    int line = loop->condition.first->line;
    const struct token *stored = loop_stores_comparison(loop);
    const char *tested = loop_excludes_two(scope, loop);
    if (stored != NULL)
        return sentence_add(
            out,
            _("on line %d, the comparison is worked out before the =, so %s gets 0 or 1 and not "
              "the character. Put the assignment in parentheses: (%s)."),
            line, name_shown(source_word(stored)),
            name_shown(source_quote((struct token_range){stored, token_skip(stored + 3)})));
    if (tested != NULL)
        return sentence_add(
            out,
            _("the condition of the loop on line %d is always true: whatever %s holds, it differs "
              "from at least one of those values. Write && in place of ||."),
            line, name_shown(tested));
    return loop_cannot_end(scope, loop) &&
           sentence_add(out,
                        _("the loop on line %d runs while %s, and nothing inside it changes that. "
                          "Each pass has to change a variable of the condition, by stepping it or "
                          "by reading its next value."),
                        line, condition_of(loop));
}

bool hint_endless_loop(FILE *out, const struct diagnosis *diagnosis)
{
    const struct stack *fault = diagnosis->fault;
    const struct finding *finding = diagnosis->finding;
    if (fault == NULL || finding_is_later(finding))
        return false;
    /* A loop is to blame for an unset value if it has walked there, or was to have stored it. */
    bool has_walked = finding->kind != KIND_UNINITIALIZED_READ ||
                      (diagnosis->subscript != NULL && indexing_of_access(diagnosis) != 0);
    size_t frames = finding->kind == KIND_HANG ? CALLERS_SEARCHED : 1;
    for (size_t i = fault->lead; i < min_size(fault->count, fault->lead + frames); i++) {
        struct scope scope;
        struct loop_text loop = {.keyword = frames_token(fault, i, &scope)};
        while (loop.keyword != NULL && loop_around(loop.keyword, &loop))
            if ((has_walked || loop_stores_comparison(&loop) != NULL) &&
                add_flaw(out, &scope, &loop))
                return true;
    }
    return false;
}

/* The loop that steps a term of the index so that the index goes in `direction`; else NULL. */
static const char *find_stepping(const struct diagnosis *diagnosis, int direction,
                                 struct loop_text *loop)
{
    struct scope scope;
    if (diagnosis->subscript == NULL)
        return NULL;
    const struct sum *index = &diagnosis->subscript->index;
    loop->keyword = frames_token(diagnosis->fault, diagnosis->fault->lead, &scope);
    while (loop->keyword != NULL && loop_around(loop->keyword, loop))
        for (size_t i = 0; i < index->count; i++)
            if (loop_step(loop, or_empty(index->terms[i].name)) ==
                (index->subtracts[i] ? -direction : direction))
                return loop->condition.first < loop->condition.end ? index->terms[i].name : NULL;
    return NULL;
}

/* As in `marks[i] > key && i >= 0`. */
bool hint_tested_too_late(FILE *out, const struct diagnosis *diagnosis)
{
    struct loop_text loop;
    const char *counter =
        find_stepping(diagnosis, finding_offset(diagnosis->finding) < 0 ? -1 : 1, &loop);
    if (counter == NULL || (int)lead_of(diagnosis->fault)->line > loop.condition.end->line)
        return false;
    const struct subscript *subscript = diagnosis->subscript;
    const char *use = string_format("%s[%s]", subscript->array.name, subscript->index.text);
    struct token_range first = {loop.condition.first, tokens_find(loop.condition, "&&")};
    const struct token *test = first.end + 1 + token_is(first.end + 1, "(");
    return first.end != loop.condition.end && strstr(or_empty(source_quote(first)), use) != NULL &&
           token_is(test, counter) && token_is(test + 1, "< <= > >= !=") &&
           sentence_add(out,
                        _("&& works from left to right, so %s is read before %s has been tested. "
                          "Put the test of %s first."),
                        name_shown(use), name_shown(counter), name_shown(counter));
}

/* The index of the '\0' in an array of characters that is being read; or -1. */
static int64_t end_of_string(const struct diagnosis *diagnosis)
{
    struct range bytes = finding_object(diagnosis->finding);
    size_t length = strlen(or_empty(memory_string(bytes.start, range_length(bytes))));
    return diagnosis->element.class == ELEMENT_CHARACTER && length > 0 &&
                   length < range_length(bytes)
               ? (int64_t)length
               : -1;
}

bool hint_runaway_index(FILE *out, const struct diagnosis *diagnosis)
{
    struct loop_text loop;
    bool is_before = finding_offset(diagnosis->finding) < 0;
    const char *counter = find_stepping(diagnosis, is_before ? -1 : 1, &loop);
    if (counter == NULL || diagnosis->subscript->wraps || diagnosis->subscript->scales ||
        diagnosis->subscript->loop.line != 0 ||
        indexing_of_access(diagnosis) !=
            (is_before ? -1 : (int64_t)diagnosis_element_count(diagnosis)))
        return false;
    int line = loop.condition.first->line;
    if (is_before) {
        sentence_add(out, _("this line uses index -1, and the first element is at index 0."));
        return sentence_add(out,
                            _("The loop on line %d steps %s for as long as %s, which does not keep "
                              "%s from going below 0."),
                            line, name_shown(counter), condition_of(&loop),
                            name_shown(diagnosis->subscript->index.text));
    }
    if (diagnosis->finding->access.type != ACCESS_READ)
        return false;
    object_add_last_index(out, diagnosis);
    sentence_add(
        out, _("The loop on line %d steps %s for as long as %s, which has not stopped it in time."),
        line, name_shown(counter), condition_of(&loop));
    if (end_of_string(diagnosis) >= 0)
        sentence_add(out, _("The string's '\\0' is at index %jd: the loop has to stop there."),
                     (intmax_t)end_of_string(diagnosis));
    return true;
}

/* As in `while (*text != ' ') text++`, where no index tells where the string starts. */
bool hint_search_without_end(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    struct scope scope;
    struct loop_text loop;
    if (diagnosis->fault == NULL || diagnosis->call[0] != '\0' ||
        finding->access.type != ACCESS_READ ||
        finding->access.address != finding_object(finding).end || end_of_string(diagnosis) < 0)
        return false;
    const struct token *token = frames_token(diagnosis->fault, diagnosis->fault->lead, &scope);
    return token != NULL && loop_around(token, &loop) && token >= loop.condition.first &&
           token <= loop.condition.end && strstr(condition_of(&loop), "'\\0'") == NULL &&
           sentence_add(out,
                        _("this loop runs while %s, so it has gone past the string's '\\0'. Make "
                          "it stop there too."),
                        condition_of(&loop));
}

bool hint_add_filling_loop(FILE *out, const struct diagnosis *diagnosis)
{
    struct loop_text loop;
    struct scope scope;
    const struct token *token = frames_token(diagnosis->fault, diagnosis->fault->lead, &scope);
    return token != NULL && loop_around(token, &loop) &&
           loop.condition.end - loop.condition.first > 1 &&
           sentence_add(
               out,
               _("If the loop on line %d should have ended by now, look at its condition, %s."),
               loop.condition.first->line, condition_of(&loop));
}

/* The `name = 0` that last gave it a value before `end`; or NULL. */
static const struct token *last_zeroing(const struct token *end, const struct variable *variable)
{
    for (const struct token *each = end - 1;
         each->class != TOKEN_EDGE && each->line >= variable->line; each--)
        if (token_is(each, variable->name) &&
            (token_assigns(each + 1) || token_is(each - 1, "++ -- & >>")))
            return token_is(each + 1, "=") && token_is(each + 2, "0") && token_is(each + 3, ", ;")
                       ? each
                       : NULL;
    return NULL;
}

static bool add_zero_divisor(FILE *out, const struct token *divisor,
                             const struct variable *variable)
{
    const char *name = name_shown(variable->name);
    struct loop_text loop;
    bool is_repeated = loop_around(divisor, &loop);
    const struct token *zeroing =
        last_zeroing(is_repeated ? loop.repeated.first : divisor, variable);
    if (zeroing == NULL)
        return false;
    if (!is_repeated)
        return sentence_add(out,
                            _("%s is still the 0 that line %d gave it. It needs another value "
                              "before this line divides by it."),
                            name, zeroing->line);
    return loop_step(&loop, variable->name) > 0 &&
           sentence_add(out,
                        _("%s starts at 0, on line %d, and the loop divides by it before it has "
                          "been stepped. Start it at 1."),
                        name, zeroing->line);
}

bool hint_zero_divisor(FILE *out, const struct diagnosis *diagnosis)
{
    const struct stack *fault = diagnosis->fault;
    struct scope scope;
    const struct token *token = fault != NULL ? frames_token(fault, fault->lead, &scope) : NULL;
    if (token == NULL)
        return false;
    struct variables variables = frames_variables(fault, fault->lead);
    struct token_range statement = tokens_of_statement(source_of(&scope)->tokens, token->line);
    for (token = statement.first; token < statement.end; token++) {
        const struct variable *divisor = variables_named(variables, source_word(token));
        if (divisor != NULL && divisor->is_local && token_is(token - 1, "/ % /= %=") &&
            !token_is(token + 1, "[ . ->") && value_read(divisor).bits == 0)
            return add_zero_divisor(out, token, divisor);
    }
    return false;
}
