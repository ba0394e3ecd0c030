/* The readers of printf and scanf formats. */
#include "base/formats.h"

#include "base/text.h"
#include "tests/support/test.h"

typedef bool reader(const char **format, struct conversion *conversion);

/* A letter for each argument, and the size of each target. */
static const char *summary(reader *next, const char *format)
{
    static char buffer[64];
    struct text text = TEXT_OVER(buffer);
    for (struct conversion conversion; next(&format, &conversion);) {
        text_format(&text, "%.*s%c", conversion.star_width + conversion.star_precision, "**",
                    "-ildDpstcw"[conversion.argument]);
        if (conversion.argument == ARGUMENT_TARGET)
            text_format(&text, "%zu", conversion.size);
    }
    return buffer;
}

TEST(printf_arguments_are_told_apart)
{
    ck_assert_str_eq(summary(format_next_printf, "%-5d %zu %% %.2f %Lg %p %ls %*.*s %hn %m"),
                     "il-dDpw**st2-");
    ck_assert_str_eq(summary(format_next_printf, "%s %2$s %s"), "s");
    ck_assert_str_eq(summary(format_next_printf, "%*%%s%*5%%s"), "*-s");
    ck_assert_str_eq(summary(format_next_printf, "%c %Y %s %"), "i");
}

TEST(scanf_targets_get_their_sizes)
{
    ck_assert_str_eq(summary(format_next_scanf, "%hhd %*d %lf %f %9s %[]%s] %ms %c %ls %% %n"),
                     "t1-t8t4sst8t1w-t4");
    ck_assert_str_eq(summary(format_next_scanf, "%d %[abc"), "t4");
    ck_assert_str_eq(summary(format_next_scanf, "%2$9s %1$hd"), "st2");
}

TEST(a_scanf_conversion_has_its_place_and_width)
{
    const char *format = "a %12[a-z] %8c";
    struct conversion conversion;
    ck_assert(format_next_scanf(&format, &conversion));
    ck_assert_str_eq(conversion.text, "%12[a-z] %8c");
    ck_assert_str_eq(conversion.letter, "[a-z] %8c");
    ck_assert(conversion.length == 8 && conversion.size == 12);
    ck_assert(format_next_scanf(&format, &conversion));
    ck_assert(conversion.argument == ARGUMENT_CHARACTERS && conversion.size == 8);
}
