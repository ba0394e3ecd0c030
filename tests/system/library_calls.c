/* What the wrappers can tell once the program is rebuilt. */
#include "base/compiler.h"
#include "tests/support/expectation.h"

#define NOW "at-access"
#define UNSET "uninitialized-read"

static const struct expectation mistakes[] = {
    {"unset_string", "", UNSET, NOW, ABORTED, MARKS_LIVE, NO_BLOCK},
    {"string_with_a_gap", "", UNSET, NOW, 0, MARKS_LIVE, NO_BLOCK},
    {"unset_bytes_compared", "", UNSET, NOW, 0, MARKS_LIVE, 8},
    {"unset_element_written", "", UNSET, NOW, 0, MARKS_LIVE, NO_BLOCK},
    {"unset_member_sent", "", UNSET, NOW, 0, MARKS_LIVE, NO_BLOCK},
    {"unset_bytes_copied_then_written", "", UNSET, NOW, 0, MARKS_LIVE, NO_BLOCK},
    {"unset_member_sorted_then_used", "", UNSET, NOW, 0, MARKS_LIVE, NO_BLOCK},
    {"failed_conversion", "", UNSET, NOW, 0, MARKS_LIVE, NO_BLOCK},
    {"short_read", "", UNSET, NOW, 0, MARKS_LIVE, NO_BLOCK},
    {"word_that_would_wreck_the_stack", "", "local-overflow", NOW, ABORTED, MARKS_LIVE, NO_BLOCK},
    {"double_scanned_into_a_float", "--undefined=off", "local-overflow", NOW, ABORTED, MARKS_LIVE,
     NO_BLOCK},
    {"copied_before_a_vla", "", "local-underflow", NOW, ABORTED, MARKS_LIVE, NO_BLOCK},
    {"printed_after_its_scope", "", "use-after-scope", NOW, ABORTED, MARKS_LIVE, NO_BLOCK},
    {"compared_after_its_return", "", "use-after-return", NOW, ABORTED, MARK_FAULT, NO_BLOCK},
    {"copied_past_a_literal", "", "global-overflow", NOW, ABORTED, MARK_FAULT, NO_BLOCK},
};

TEST_EACH(the_mistake_is_reported_at_its_line, COUNT_OF(mistakes))
{
    assert_as_expected((struct scenario){.program = "library_calls", .compiler = "heapguard cc"},
                       mistakes[_i]);
}
