/* Calls that take a name, mostly for the kernel. That stops at a fence with EFAULT and no signal,
 * so without these the fence would hide the mistake. */
#include "runtime/libc/checks.h"

#include <sys/types.h>

/* `parameters` are those after the name, each after its comma. */
#define REPLACE_NAME_READER(type, name, parameters, values)                                        \
    REPLACE(type, name, const char *path UNPACK parameters)                                        \
    {                                                                                              \
        check_name(#name, path);                                                                   \
        return REAL(name)(path UNPACK values);                                                     \
    }

#define REPLACE_TWO_NAME_READER(name, parameters, values)                                          \
    REPLACE(int, name, const char *first, const char *second UNPACK parameters)                    \
    {                                                                                              \
        check_name(#name, first);                                                                  \
        check_name(#name, second);                                                                 \
        return REAL(name)(first, second UNPACK values);                                            \
    }

REPLACE_NAME_READER(int, access, (, int mode), (, mode))
REPLACE_NAME_READER(int, chdir, (), ())
REPLACE_NAME_READER(int, chmod, (, mode_t mode), (, mode))
REPLACE_NAME_READER(int, mkdir, (, mode_t mode), (, mode))
REPLACE_NAME_READER(int, mkfifo, (, mode_t mode), (, mode))
REPLACE_NAME_READER(int, remove, (), ())
REPLACE_NAME_READER(int, rmdir, (), ())
REPLACE_NAME_READER(int, system, (), ())
REPLACE_NAME_READER(int, unlink, (), ())
REPLACE_TWO_NAME_READER(rename, (), ())
REPLACE_TWO_NAME_READER(symlink, (), ())
REPLACE_TWO_NAME_READER(setenv, (, int overwrite), (, overwrite))
