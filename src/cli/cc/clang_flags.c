#include "cli/cc/clang_flags.h"

#include "cli/cc/line.h"
#include "cli/complain.h"

#include <string.h>

static const char *const other_products[] = {"-emit-*", "--analyze", "--precompile", NULL};

static const char *const harmless[] = {
    /* Diagnostics. */
    "-W!([alp],*)", "?(-)-pedantic*", "-Qunused-arguments", "-R@(pass|no-pass)*", "-ferror-limit=*",
    "-f*-backtrace-limit=*", "-f?(no-)@(color|caret|crash)-diagnostics", "-f?(no-)diagnostics-*",
    "-f?(no-)show-*", "-f?(no-)spell-checking", "-fno-elide-type", "-fansi-escape-codes",
    "-ftime-trace*",
    /* Debugging information, of which we want all. */
    "-g@(lldb|sce|dbx|full|mlt|line-tables-only|line-directives-only|embed-source)",
    "-f?(no-)@(standalone-debug|limit-debug-info|debug-macro)", "-fdebug-default-version=*",
    /* Optimisation, and the compiler's own limits. */
    "-f?(no-)@(vectorize|slp-vectorize|addrsig|integrated-as|whole-program-vtables)",
    "?(-no)-integrated-as", "-f@(bracket-depth|constexpr-steps)=*",
    /* What gcc uses anyway. */
    "-stdlib=libstdc++", "?(-)-rtlib=libgcc",
    /* Settings of the sanitizers that heapguard replaces. */
    "-f?(no-)sanitize-@(address-use-after-return|memory|link)*", "-@(shared|static)-lib?(a)san",
    NULL};

/* Those of clang's sanitizers that stop what C allows, or that heapguard's checks cover. */
static const char *const lacking[] = {
    "-fsanitize=@(unsigned-*|implicit-*|nullability*|local-bounds|function)", NULL};

static const char *const spellings[][2] = {
    {"-std=c23", "-std=c2x"},
    {"-std=gnu23", "-std=gnu2x"},
    {"-fsanitize=array-bounds", "-fsanitize=bounds"},
    {"-fsanitize=integer", "-fsanitize=signed-integer-overflow,shift,integer-divide-by-zero"},
};

bool clang_flags_need_clang(const struct words *arguments)
{
    for (size_t i = 0; i < arguments->count; i++)
        if (word_is_among(arguments->list[i], other_products))
            return true;
    return false;
}

static const char *gcc_spelling(const char *word)
{
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (strcmp(word, spellings[i][0]) == 0)
            return spellings[i][1];
    return word;
}

struct words clang_flags_for_gcc(const struct words *arguments)
{
    struct words kept = {0};
    for (char **word = arguments->list; *word != NULL; word++) {
        if (line_takes_operand(*word)) {
            if (strcmp(*word, "-Xclang") != 0 || !word_is_among(word[1], harmless))
                WORDS_ADD(&kept, word[0], word[1]);
            word++;
        } else if (word_is_among(*word, lacking)) {
            complain(_("note: dropped %s, which gcc does not have"), *word);
        } else if (!word_is_among(*word, harmless)) {
            words_add(&kept, gcc_spelling(*word));
        }
    }
    return kept;
}
