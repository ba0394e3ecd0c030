#include "explainer/source/source.h"

#include "base/decode.h"
#include "explainer/source/syntax.h"
#include "explainer/support/allocate.h"
#include "explainer/support/strings.h"

#include <ctype.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Files that were copied or unpacked together get their times in any order. */
enum { CLOCK_SLACK_SECONDS = 2, QUOTE_BYTES = 400 };

static bool has_code(int first, int last, void *argument)
{
    struct scope *scope = argument;
    Dwarf_Lines *rows = NULL;
    size_t count = 0;
    dwarf_getsrclines(&scope->nest[0], &rows, &count);
    for (size_t i = 0; i < count; i++) {
        Dwarf_Line *row = dwarf_onesrcline(rows, i);
        int line = 0;
        const char *file = NULL;
        if (dwarf_lineno(row, &line) == 0 && line >= first && line <= last &&
            (file = dwarf_linesrc(row, NULL, NULL)) != NULL && strcmp(file, scope->file) == 0)
            return true;
    }
    return false;
}

static struct source load(struct scope *scope)
{
    struct source source = {.state = SOURCE_MISSING};
    int descriptor = open(scope_path(scope), O_RDONLY | O_NONBLOCK | O_NOCTTY);
    if (descriptor < 0)
        return source;
    struct stat file;
    if (fstat(descriptor, &file) == 0 && S_ISREG(file.st_mode) && file.st_size <= SOURCE_LIMIT &&
        (source.text = malloc((size_t)file.st_size + 1)) != NULL) {
        bool newer = file.st_mtime > binary_build_time(scope->binary) + CLOCK_SLACK_SECONDS;
        ssize_t size = read(descriptor, source.text, (size_t)file.st_size);
        source.state = newer ? SOURCE_NEWER : SOURCE_READ;
        source.size = size > 0 ? (size_t)size : 0;
        source.text[source.size] = '\0';
        /* Compilers take a return alone for the end of a line. No byte moves, so columns hold. */
        for (char *end = source.text; (end = strchr(end, '\r')) != NULL; end++)
            *end = end[1] == '\n' ? '\r' : '\n';
        source.tokens = tokens_scan(source.text, source.size, has_code, scope);
    }
    close(descriptor);
    return source;
}

const struct source *source_of(struct scope *scope)
{
    /* libdw gives each unit its own string for a file's name. */
    static struct loaded {
        struct loaded *next;
        const char *file;
        struct source source;
    } * all;
    struct loaded *loaded = all;
    while (loaded != NULL && loaded->file != scope->file)
        loaded = loaded->next;
    if (loaded == NULL) {
        loaded = allocate(1, sizeof *loaded);
        *loaded = (struct loaded){all, scope->file, load(scope)};
        all = loaded;
    }
    return loaded->source.state != SOURCE_MISSING ? &loaded->source : NULL;
}

struct token_range source_statement(struct scope *scope)
{
    const struct source *source = source_of(scope);
    return source != NULL && source->state == SOURCE_READ
               ? tokens_of_statement(source->tokens, scope->line)
               : (struct token_range){0};
}

static const char *quoted(const char *bytes, size_t count)
{
    char buffer[DECODED_SIZE(QUOTE_BYTES)];
    struct text text = TEXT_OVER(buffer);
    decode_add_for_display(&text, bytes, min_size(count, QUOTE_BYTES));
    return string_keep(buffer);
}

const char *source_line(const struct source *source, int line)
{
    const char *start = source->text;
    const char *end = start + source->size;
    for (int number = 1; start < end; number++) {
        const char *stop = memchr(start, '\n', (size_t)(end - start));
        size_t length = (size_t)((stop != NULL ? stop : end) - start);
        if (number == line) {
            while (length > 0 && isspace((unsigned char)start[length - 1]))
                length--;
            return quoted(start, length);
        }
        start += length + 1;
    }
    return NULL;
}

const char *source_quote(struct token_range range)
{
    struct draft quote;
    FILE *out = draft_open(&quote);
    for (const struct token *token = range.first; token < range.end; token++) {
        if (token > range.first && token[-1].start + token[-1].length != token->start)
            fputs(" ", out);
        fwrite(token->start, 1, token->length, out);
    }
    const char *typed = draft_close(&quote);
    return quoted(typed, strlen(typed));
}

const char *source_word(const struct token *token)
{
    return token != NULL ? source_quote((struct token_range){token, token + 1}) : NULL;
}
