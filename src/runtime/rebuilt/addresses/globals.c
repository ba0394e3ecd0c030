/* The lasting variables that the plugin guards by itself. */
#include "runtime/variables/globals.h"
#include "protocol/declarations.h"
#include "runtime/report/surroundings.h"
#include "runtime/variables/thread_locals.h"

void __heapguard_thread_local(uintptr_t address, size_t size_with_red_zone,
                              const struct rebuilt_local *local)
{
    thread_locals_add(address, size_with_red_zone, local);
}

/* main may also be called by the program, with an array of any kind. */
char **__heapguard_arguments(char **argv, char **room, size_t slots)
{
    static struct global copy;
    size_t count = (size_t)surroundings.argument_count + 1;
    if (argv != surroundings.arguments || copy.address != 0 || count >= slots)
        return argv;
    for (size_t i = 0; i < count; i++)
        room[i] = argv[i];
    copy = (struct global){(uintptr_t)room, count * sizeof *room, slots * sizeof *room,
                           .name = "argv"};
    globals_add_own(&copy);
    surroundings.arguments = room;
    return room;
}
