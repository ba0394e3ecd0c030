/* For scenarios/control_flow.c: code that is built by the plain compiler. */
#include <setjmp.h>
#include <string.h>

void plain_jump(sigjmp_buf landing)
{
    siglongjmp(landing, 1);
}

/* The buffer lies over whatever earlier frames left, and still holds their bytes. */
void plain_lend_stack(void (*use)(char *bytes, size_t count))
{
    char bytes[300000];
    use(bytes, sizeof bytes);
}

void plain_fill(unsigned char *bytes, size_t count, int value)
{
    for (volatile unsigned char *at = bytes; at < bytes + count; at++)
        *at = (unsigned char)value;
}
