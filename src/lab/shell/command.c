/* heapguard shell. Its answers on stdout are a format that scripts read, so they are never
 * translated. The French ones come from the courses. */
#include "lab/shell/command.h"

#include "cli/commands.h"
#include "cli/complain.h"
#include "cli/flags.h"
#include "lab/shell/map.h"
#include "lab/shell/measures.h"
#include "lab/shell/session.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_BYTE = 'X' };

static void say_allocated(const struct arena *arena, struct effect effect)
{
    if (effect.pointer != NULL)
        printf("Memoire allouee en %zu\n", (uintptr_t)effect.pointer - arena->space.start);
    else if (!effect.refused)
        puts("Echec de l'allocation");
}

static void say_freed(struct effect effect)
{
    if (!effect.refused)
        puts("Memoire liberee");
}

static void list_blocks(struct arena *arena, enum verb verb)
{
    FOR_EACH_TILE (tile, arena)
        if (verb != (tile.free ? VERB_LIST_BUSY : VERB_LIST_FREE))
            printf("Zone %s, Adresse : %zu, Taille : %zu\n", tile.free ? "libre" : "occupee",
                   tile.bytes.start - arena->space.start, range_length(tile.bytes));
}

static void dump(const struct arena *arena)
{
    fputs("[ ", stdout);
    for (uintptr_t at = arena->space.start; at < arena->space.end; at++)
        printf("%d ", *(const unsigned char *)at);
    puts("]");
}

static void check(struct arena *arena)
{
    size_t findings = arena_check(arena, NULL);
    if (findings == 0)
        puts("No damage");
    else
        printf("Damaged places, now mended: %zu\n", findings);
}

static void print_statistics(struct arena *arena)
{
    struct measures measures = measures_of(arena);
    measures_print(&measures, &policy_names[arena->settings.fit], 1);
}

static void perform(struct session *session, const struct operation *operation)
{
    struct arena *arena = &session->arena;
    const size_t *arguments = operation->arguments;
    switch (operation->verb) {
    case VERB_ALLOCATE:
    case VERB_ZEROED:
    case VERB_RESIZE:
        say_allocated(arena, session_apply(session, operation));
        break;
    case VERB_FREE:
    case VERB_FREE_AT:
        say_freed(session_apply(session, operation));
        break;
    case VERB_POLICY:
    case VERB_INIT:
        session_apply(session, operation);
        break;
    case VERB_WRITE:
        session_write(session, arguments[0], arguments[1],
                      operation->count == OPERATION_ARGUMENTS ? arguments[2] : DEFAULT_BYTE);
        break;
    case VERB_CHECK:
        check(arena);
        break;
    case VERB_LIST_FREE:
    case VERB_LIST_BUSY:
    case VERB_LIST_ALL:
        list_blocks(arena, operation->verb);
        break;
    case VERB_DUMP:
        dump(arena);
        break;
    case VERB_MAP:
        map_print(arena);
        break;
    case VERB_STATISTICS:
        print_statistics(arena);
        break;
    default:
        operation_print_help(stderr);
    }
}

int perform_script(struct script *script)
{
    struct session session;
    session_open(&session, script);
    if (script->typed)
        fprintf(stderr,
                ngettext("An arena of %zu byte. help lists the commands.\n",
                         "An arena of %zu bytes. help lists the commands.\n",
                         range_length(session.arena.space)),
                range_length(session.arena.space));
    for (struct operation operation; script_next(script, &operation);) {
        perform(&session, &operation);
        /* Each time, for a program that talks to the shell through pipes. */
        if (fflush(stdout) != 0)
            give_up(EXIT_FAILURE, _("cannot write the output: %s"), strerror(errno));
    }
    arena_check(&session.arena, NULL);
    session_close(&session);
    if (script->typed)
        return EXIT_SUCCESS;
    if (script->mistakes > 0)
        return STATUS_BAD_USAGE;
    return session.findings > 0 ? flags_findings_status() : EXIT_SUCCESS;
}

static const char usage[] =
    N_("Usage: heapguard shell [--arena=SIZE] [--fit=first|best|worst] [--quarantine=SIZE]\n"
       "                       [--walk=auto|full] [--color=auto|always|never] [SCRIPT]\n"
       "Allocates and frees in a teaching arena, of 128000 bytes unless told otherwise.\n"
       "It reads one command a line, from SCRIPT or standard input:\n\n");

int command_shell(int argc, char **argv)
{
    const char *path = NULL;
    for (int i = 1; i < argc; i++) {
        if (flag_is_help(argv[i])) {
            fputs(_(usage), stdout);
            operation_print_help(stdout);
            return EXIT_SUCCESS;
        }
        if (session_take_flag(argv[i], usage))
            continue;
        if (path != NULL)
            give_up(STATUS_BAD_USAGE, _("shell takes one script, and '%s' is a second"), argv[i]);
        path = argv[i];
    }
    options_load();
    struct script script;
    script_open(&script, path);
    int status = perform_script(&script);
    script_close(&script);
    return status;
}
