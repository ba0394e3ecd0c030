/* gcc would drop some calls of the C library, or turn them into others, and the library's checks
 * would go with them. -fno-builtin prevents that, but changes what compiles. So the functions stay
 * built in until the source has been read. */
#include "compiler/emit.h"
#include "compiler/steps.h"

static const char kept_calls[] =
    " aligned_alloc calloc free malloc posix_memalign realloc strdup strndup"
    " bcmp bcopy bzero memchr memcmp memcpy memmove mempcpy memset"
    " index rindex stpcpy stpncpy strcasecmp strcat strchr strcmp strcpy strcspn strlen"
    " strncasecmp strncat strncmp strncpy strnlen strpbrk strrchr strspn strstr"
    " fprintf fputs printf snprintf sprintf vfprintf vprintf vsnprintf vsprintf ";

static auto_vec<tree> builtins;

void builtins_notice(tree declaration)
{
    if (TREE_CODE(declaration) == FUNCTION_DECL && fndecl_built_in_p(declaration) &&
        is_listed(name_of(declaration), kept_calls))
        builtins.safe_push(keep(declaration));
}

void builtins_hide()
{
    for (tree function : builtins)
        set_decl_built_in_function(function, NOT_BUILT_IN, 0);
}
