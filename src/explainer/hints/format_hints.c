/* Hints about a conversion that does not fit its argument. */
#include "base/translate.h"
#include "explainer/hints/hinters.h"
#include "explainer/support/names.h"

#include <string.h>

static const char *conversion_for(struct rebuilt_type type, const struct mismatch_facts *facts)
{
    if (type.sort == SORT_POINTER)
        return facts->given.target.size == 1 ? "%s" : "%p";
    if (type.sort == SORT_REAL)
        return type.size > sizeof(double)                    ? "%Lf"
               : type.size == sizeof(double) && facts->scans ? "%lf"
                                                             : "%f";
    if (type.size == 1 && !facts->scans)
        return "%c";
    const char *length = name_is_in("size_t", facts->type)            ? "z"
                         : strstr(facts->type, "long long") != NULL   ? "ll"
                         : type.size == sizeof(long)                  ? "l"
                         : type.size == sizeof(short) && facts->scans ? "h"
                                                                      : "";
    return string_format("%%%s%c", length, type.sort == SORT_UNSIGNED ? 'u' : 'd');
}

bool hint_too_few_arguments(FILE *out, const struct diagnosis *diagnosis)
{
    const struct mismatch_facts *facts = &diagnosis->finding->mismatch;
    if (facts->cause != MISMATCH_MISSING)
        return false;
    fputs(facts->scans ? _("give scanf one address for each conversion, in the same order. To read "
                           "something and not keep it, put a * after the %.")
                       /* xgettext:no-c-format */
                       : _("give printf one argument for each conversion, in the same order. To "
                           "print a % itself, write %%."),
          out);
    return true;
}

static void advise_on_target(FILE *out, const struct mismatch_facts *facts)
{
    struct rebuilt_type target = facts->given.target;
    if (facts->given.own.sort != SORT_POINTER)
        sentence_add(
            out,
            _("scanf needs the address of a variable to store in, not its value. Write & before "
              "it."));
    else if (target.sort == SORT_POINTER)
        sentence_add(
            out,
            _("this argument is the address of a pointer. Give scanf the pointer itself, with no "
              "&."));
    else if (target.size == 1 && strstr(facts->type, "char") == NULL)
        sentence_add(out,
                     _("this variable has only one byte. Read into an int, and then assign it."));
    else if (target.size == 1)
        fputs(_("to read a number, use a variable of the type that the conversion needs. A char is "
                "read with %c, and a word with %s."),
              out);
    else
        sentence_add(
            out,
            _("the conversion for this variable is %s. Use that, or change the variable's type."),
            conversion_for(target, facts));
}

bool hint_other_conversion(FILE *out, const struct diagnosis *diagnosis)
{
    const struct mismatch_facts *facts = &diagnosis->finding->mismatch;
    struct rebuilt_type own = facts->given.own, target = facts->given.target;
    char letter = facts->conversion[strlen(facts->conversion) - 1];
    if (facts->is_for_star || (letter == 'n' && !facts->scans))
        return false;
    if (own.sort == SORT_OBJECT && name_is_in(facts->type, "string basic_string"))
        sentence_add(out,
                     facts->scans
                         ? _("scanf cannot fill a std::string. Read it with std::cin.")
                         : _("printf cannot print a std::string. Give it the string's c_str()."));
    else if (own.sort == SORT_OBJECT)
        sentence_add(out, _("a conversion takes one value, not a whole struct. Name each member."));
    else if (facts->scans)
        advise_on_target(out, facts);
    else if (own.sort == SORT_POINTER && target.size > 1 && target.sort != SORT_POINTER)
        fputs(_("this argument is an address, and printf needs the number itself. Remove the &, or "
                "add a * or an index. To print an address, use %p."),
              out);
    else
        sentence_add(out,
                     _("the conversion for the type %s is %s. Use that, or check the order of the "
                       "arguments."),
                     name_shown(facts->type), conversion_for(own, facts));
    return true;
}
