/* Ends that no access to memory caused. */
#include "explainer/kinds/describers.h"
#include "explainer/kinds/paragraph.h"
#include "explainer/kinds/smashing.h"
#include "explainer/wording/actions.h"
#include "explainer/wording/words.h"

#include <inttypes.h>
#include <signal.h>
#include <string.h>

void describe_division(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    if (diagnosis->finding->signal.cause == CAUSE_QUOTIENT) {
        fputs("the divisor is not 0, but the result is too large for its type", headline);
        add_paragraph(details, "The processor treats that as a division by zero. It happens when "
                               "the most negative number, such as INT_MIN, is divided by -1.");
        return;
    }
    fprintf(headline, "%s divided a whole number by zero", action_actor(diagnosis));
    add_paragraph(details, "You cannot divide by 0, with / or with %. Test for 0 first, and decide "
                           "what the result should be then.");
}

void describe_assertion(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const struct assertion_facts *assertion = &diagnosis->finding->assertion;
    fprintf(headline, "%s is false", name_shown(assertion->expression.bytes));
    if (diagnosis->fault == NULL || lead_of(diagnosis->fault)->line != assertion->line)
        fprintf(details, "\nThe assert is at %s:%" PRIu32 ".\n",
                words_path(or_empty(assertion->file.bytes)), assertion->line);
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
    const char *call = diagnosis->call[0] != '\0' ? diagnosis->call : "a call";
    if (strstr(last_words(diagnosis), "buffer overflow") == NULL) {
        fprintf(headline, "a check of _FORTIFY_SOURCE stopped %s: %s", call, last_words(diagnosis));
        return;
    }
    fprintf(headline, "%s was stopped before it could overflow an array", call);
    add_paragraph(details, "The array is too small for the data, or for the size that the call was "
                           "given. A check that _FORTIFY_SOURCE had added found that.");
    smashing_add_way_to_array(details);
}

static void describe_abort(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const char *callee = stack_callee(diagnosis->fault);
    if (has_passed_through(diagnosis->fault, "__cxa_throw __cxa_rethrow")) {
        fputs("an exception was thrown, and nothing caught it", headline);
    } else if (diagnosis->finding->signal.message.bytes != NULL) {
        fprintf(headline, "libc stopped the program: %s", last_words(diagnosis));
    } else if (callee[0] != '\0' && !name_is_in(callee, "abort raise kill pthread_kill")) {
        fprintf(headline, "%s gave up, and stopped the program with abort", name_shown(callee));
        add_paragraph(details, "If it has printed a reason, that is just above this report.");
    } else {
        fputs("the program stopped itself with abort", headline);
    }
}

static void describe_illegal(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    if (diagnosis->finding->signal.cause != CAUSE_TRAP) {
        fputs("the processor met an instruction that it does not know (SIGILL)", headline);
        add_paragraph(details, "Either a bad function pointer led here, or the program was built "
                               "for a newer processor, as with -march=native.");
        return;
    }
    fprintf(headline, "the program reached a trap that the compiler had put there (SIG%s)",
            sigabbrev_np(diagnosis->finding->signal.number));
    add_paragraph(details,
                  "That is __builtin_trap, or a place that no correct program can reach: a NULL "
                  "pointer that is followed, a division by zero, or the end of a function that "
                  "should have returned a value. Building with -O0 -Wall often shows which.");
}

static void describe_bus(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    fprintf(headline, "%s %s where a mapped file has no data (SIGBUS)", action_actor(diagnosis),
            action_verb(diagnosis));
    add_paragraph(details, "The file is shorter than the mapping, or its disk is full. mmap does "
                           "not make a file longer: give it its size first, with ftruncate.");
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
        fputs("a floating-point operation raised an exception that was set to trap (SIGFPE)",
              headline);
    else
        fprintf(headline, "the program was ended by SIG%s", or_empty(sigabbrev_np(signal->number)));
}
