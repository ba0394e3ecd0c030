/* Ends that no access to memory caused. */
#include "explainer/kinds/describers.h"
#include "explainer/kinds/paragraph.h"
#include "explainer/kinds/smashing.h"
#include "explainer/wording/actions.h"
#include "explainer/wording/words.h"

#include <signal.h>
#include <string.h>

void describe_division(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    if (diagnosis->finding->signal.cause == CAUSE_QUOTIENT) {
        fputs(_("the divisor is not 0, but the result is too large for its type"), headline);
        add_paragraph(details, _("The processor treats that as a division by zero. It happens when "
                                 "the most negative number, such as INT_MIN, is divided by -1."));
        return;
    }
    fputs(diagnosis->call[0] != '\0'
              ? string_format(_("%s divided a whole number by zero"), diagnosis->call)
              : _("the program divided a whole number by zero"),
          headline);
    if (diagnosis->hint_id == NULL)
        /* xgettext:no-c-format */
        add_paragraph(details,
                      _("You cannot divide by 0, with / or with %. Test for 0 first, and decide "
                        "what the result should be then."));
}

void describe_assertion(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const struct assertion_facts *assertion = &diagnosis->finding->assertion;
    fprintf(headline, _("%s is false"), name_shown(assertion->expression.bytes));
    if (diagnosis->fault == NULL || lead_of(diagnosis->fault)->line != assertion->line)
        add_paragraph(details, string_format(_("The assert is at %s:%u."),
                                             words_path(assertion->file.bytes), assertion->line));
}

static bool has_passed_through(const struct stack *stack, const char *functions)
{
    for (size_t i = 0; stack != NULL && i < stack->count; i++)
        if (stack->locations[i].owner != OWNER_USER &&
            name_is_in(stack->locations[i].function, functions))
            return true;
    return false;
}

/* libc's message, less its stars and its last word, as in "*** %n in writable segment ***". */
static const char *last_words(const struct diagnosis *diagnosis)
{
    const char *words = or_empty(diagnosis->finding->signal.message.bytes);
    words += strspn(words, "* ");
    const char *stars = strstr(words, " ***");
    return string_escape(words, stars != NULL ? (size_t)(stars - words) : strcspn(words, "\n"));
}

static void describe_fortify(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const char *call = diagnosis->call[0] != '\0' ? diagnosis->call : _("a library function");
    if (strstr(last_words(diagnosis), "buffer overflow") == NULL) {
        fprintf(headline, _("a check of _FORTIFY_SOURCE stopped %s: %s"), call,
                last_words(diagnosis));
        return;
    }
    fprintf(headline, _("%s was stopped before it could overflow an array"), call);
    add_paragraph(details,
                  _("The array is too small for the data, or for the size that the call was "
                    "given. A check that _FORTIFY_SOURCE had added found that."));
    smashing_add_way_to_array(details);
}

static void describe_abort(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const char *callee = stack_callee(diagnosis->fault);
    if (has_passed_through(diagnosis->fault, "__cxa_throw __cxa_rethrow")) {
        fputs(_("an exception was thrown, and nothing caught it"), headline);
    } else if (diagnosis->finding->signal.message.bytes != NULL) {
        fprintf(headline, _("libc stopped the program: %s"), last_words(diagnosis));
    } else if (callee[0] != '\0' && !name_is_in(callee, "abort raise kill pthread_kill")) {
        fprintf(headline, _("%s gave up, and stopped the program with abort"), name_shown(callee));
        add_paragraph(details, _("If it has printed a reason, that is just above this report."));
    } else {
        fputs(_("the program stopped itself with abort"), headline);
    }
}

static void describe_illegal(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    if (diagnosis->finding->signal.cause != CAUSE_TRAP) {
        fputs(_("the processor met an instruction that it does not know (SIGILL)"), headline);
        add_paragraph(details, _("Either a bad function pointer led here, or the program was built "
                                 "for a newer processor, as with -march=native."));
        return;
    }
    fprintf(headline, _("the program reached a trap that the compiler had put there (SIG%s)"),
            sigabbrev_np(diagnosis->finding->signal.number));
    add_paragraph(details,
                  _("That is __builtin_trap, or a place that no correct program can reach: a NULL "
                    "pointer that is followed, a division by zero, or the end of a function that "
                    "should have returned a value. Building with -O0 -Wall often shows which."));
}

static void describe_bus(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    static action_sentences sentences = {
        [CALL_READ] = N_("%s read where a mapped file has no data (SIGBUS)"),
        [CALL_WROTE] = N_("%s wrote where a mapped file has no data (SIGBUS)"),
        [PROGRAM_READ] = N_("the program read where a mapped file has no data (SIGBUS)"),
        [PROGRAM_WROTE] = N_("the program wrote where a mapped file has no data (SIGBUS)"),
        [PROGRAM_USED] = N_("the program used memory where a mapped file has no data (SIGBUS)"),
    };
    action_describe(headline, diagnosis, sentences, NULL, NULL);
    add_paragraph(details, _("The file is shorter than the mapping, or its disk is full. mmap does "
                             "not make a file longer: give it its size first, with ftruncate."));
}

void describe_signal(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const struct signal_facts *signal = &diagnosis->finding->signal;
    if (signal->cause == CAUSE_FORTIFY)
        describe_fortify(headline, details, diagnosis);
    else if (signal->number == SIGABRT)
        describe_abort(headline, details, diagnosis);
    else if (signal->number == SIGILL || signal->cause == CAUSE_TRAP)
        describe_illegal(headline, details, diagnosis);
    else if (signal->number == SIGBUS)
        describe_bus(headline, details, diagnosis);
    else if (signal->number == SIGFPE)
        fputs(_("a floating-point operation raised an exception that was set to trap (SIGFPE)"),
              headline);
    else
        fprintf(headline, _("the program was ended by SIG%s"),
                or_empty(sigabbrev_np(signal->number)));
}
