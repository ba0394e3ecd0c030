#include "lab/judge/build.h"

#include "base/options.h"
#include "cli/complain.h"
#include "cli/home.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CHECKED_NAME "judge"

/* How one of the two programs is built. */
struct program_recipe {
    const char *name;
    struct words compiler, compile_flags, link_flags;
    const char *messages; /* where they go, if not to the user */
};

static bool matches(const char *pattern, const char *word)
{
    return fnmatch(pattern, word, FNM_EXTMATCH) == 0;
}

/* Headers, and flags that ask for some other product than a program, are left out. */
size_t sources_take(struct sources *sources, char **word)
{
    if (matches("-@(o|l|L|I|D|U|include|imacros|isystem|iquote|idirafter)", word[0])) {
        if (word[1] == NULL)
            give_up(STATUS_BAD_USAGE, _("%s needs something after it"), word[0]);
        if (word[0][1] != 'o')
            WORDS_ADD(word[0][1] == 'l' ? &sources->libraries : &sources->flags, word[0], word[1]);
        return 2;
    }
    if (strcmp(word[0], "-m32") == 0)
        complain(
            _("-m32 is left out, so pointers have 8 bytes. Those into mem_sbrk's heap fit in 4"));
    else if (matches("@(-l*|!(-*).@(a|so))", word[0]))
        WORDS_ADD(&sources->libraries, word[0]);
    else if (word[0][0] != '-' && !matches("*.h", word[0]))
        WORDS_ADD(&sources->files, word[0]);
    else if (word[0][0] == '-' && !matches("-@(c|shared|static|flto*)", word[0]))
        WORDS_ADD(&sources->flags, word[0]);
    return 1;
}

static void append(struct words *line, struct words more)
{
    for (size_t i = 0; i < more.count; i++)
        words_add(line, more.list[i]);
}

static char *at_home(const char *path)
{
    return formatted("%s/%s", home_folder(), path);
}

static struct words compiler_for(const struct program_recipe *recipe, const struct sources *sources)
{
    struct words line = {0};
    append(&line, recipe->compiler);
    append(&line, sources->flags);
    return line;
}

static bool compile(const struct program_recipe *recipe, const struct sources *sources,
                    const char *source, const char *object)
{
    struct words line = compiler_for(recipe, sources);
    append(&line, recipe->compile_flags);
    /* What an optimiser knows of libc's functions is not true of the student's. */
    WORDS_ADD(&line, "-fno-builtin-malloc", "-fno-builtin-calloc", "-fno-builtin-realloc",
              "-fno-builtin-free");
    WORDS_ADD(&line, "-idirafter", at_home("include/heapguard"), "-idirafter",
              at_home("lib/heapguard"), "-c", source, "-o", object);
    return tool_run(line, recipe->messages);
}

/* Gives one object that holds all the student's code, or NULL. */
static char *compile_all(const struct program_recipe *recipe, const struct sources *sources)
{
    char *whole = formatted("%s/%s.o", sources->folder, recipe->name);
    struct words gather = {0};
    WORDS_ADD(&gather, "ld", "-r", "-d", "-o", whole);
    for (size_t i = 0; i < sources->files.count; i++) {
        const char *source = sources->files.list[i];
        const char *object = source;
        if (!matches("*.o", source))
            object = formatted("%s/%zu-%s.o", sources->folder, i, recipe->name);
        if (object != source && !compile(recipe, sources, source, object))
            return NULL;
        WORDS_ADD(&gather, object);
    }
    return tool_run(gather, recipe->messages) ? whole : NULL;
}

/* The harness comes first, so that none of its variables lies past the end of a student's array. */
static char *link_harness(const struct program_recipe *recipe, const struct sources *sources,
                          const char *object, const char *symbols)
{
    char *program = formatted("%s/%s", sources->folder, recipe->name);
    struct words line = compiler_for(recipe, sources);
    WORDS_ADD(&line, "-o", program, at_home("lib/heapguard/harness.o"), object);
    append(&line, recipe->link_flags);
    append(&line, sources->libraries);
    WORDS_ADD(&line, "-pthread", "-Wl,-z,now,--as-needed", "-lm");
    return symbols_rename(symbols, object) && tool_run(line, recipe->messages) ? program : NULL;
}

char *build_checked(const struct sources *sources, struct api *api)
{
    struct program_recipe recipe = {.name = CHECKED_NAME};
    WORDS_ADD(&recipe.compiler, at_home("bin/heapguard"), "cc");
    if (sources->threads)
        WORDS_ADD(&recipe.compile_flags, "-fsanitize-coverage=trace-pc");
    char *object = compile_all(&recipe, sources);
    if (object == NULL)
        give_up(STATUS_BAD_USAGE, _("the allocator does not compile, so it was not judged"));
    char *symbols = symbols_read(object);
    if (!api_recognise(api, symbols)) {
        complain(_("there is no allocator that I know in this code. "
                   "It needs all the functions of one of these, and not as static:"));
        api_print_interfaces(symbols);
        exit(STATUS_BAD_USAGE);
    }
    char *program = link_harness(&recipe, sources, object, symbols);
    if (program == NULL)
        give_up(STATUS_BAD_USAGE, _("the allocator does not link, so it was not judged. "
                                    "If it has more .c files, name them all"));
    return program;
}

bool build_has_succeeded(const struct sources *sources)
{
    char *program = formatted("%s/" CHECKED_NAME, sources->folder);
    bool exists = access(program, F_OK) == 0;
    free(program);
    return exists;
}

char *build_plain(const struct sources *sources)
{
    struct program_recipe recipe = {.name = "plain", .messages = "/dev/null"};
    const char *compiler = getenv("HEAPGUARD_CC");
    WORDS_ADD(&recipe.compiler, compiler != NULL && compiler[0] != '\0' ? compiler : "gcc");
    WORDS_ADD(&recipe.compile_flags, "-O2", "-fno-strict-aliasing", "-w");
    WORDS_ADD(&recipe.link_flags, "-Wl,--undefined=mem_alloc", at_home("lib/libheapguard-arena.a"));
    char *object = compile_all(&recipe, sources);
    return object != NULL ? link_harness(&recipe, sources, object, symbols_read(object)) : NULL;
}
