#include "runtime/report/process.h"

#include "base/private_variables.h"
#include "base/text.h"
#include "runtime/trace/modules.h"

#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/syscall.h>
#include <unistd.h>

pid_t process_id;

static pid_t first_process;   /* that ran this program; any other is the child of a fork */
static long launched_process; /* 0: there was no launcher */
static bool is_another_program;

void process_start(void)
{
    process_id = first_process = getpid();
    char *launched = getenv(VARIABLE_LAUNCHED);
    if (launched == NULL)
        return;
    launched_process = strtol(launched, &launched, 10);
    /* An exec keeps the process id. */
    is_another_program =
        *launched == ':' && strcmp(launched + 1, (const char *)getauxval(AT_EXECFN)) != 0;
}

bool process_is_launched(void)
{
    return launched_process == getpid();
}

bool process_is_descendant(void)
{
    return launched_process != 0 && !process_is_launched();
}

static const char *own_program(void)
{
    struct module program;
    return module_find(getauxval(AT_ENTRY), STACK_NONE, &program) ? program.path : "";
}

bool process_is_a_tool(void)
{
    return (process_is_descendant() || is_another_program) && module_is_system(own_program());
}

bool process_is_watched(void)
{
    if (getpid() != first_process)
        return true;
    static char parent[PATH_MAX];
    char link[sizeof "/proc/4294967295/exe"];
    struct text path = TEXT_OVER(link);
    text_format(&path, "/proc/%d/exe", getppid());
    long length = syscall(SYS_readlinkat, AT_FDCWD, link, parent, sizeof parent - 1);
    if (length <= 0 || process_is_launched())
        return false;
    parent[length] = '\0';
    return process_is_descendant() ? !module_is_system(parent) : strcmp(parent, own_program()) == 0;
}
