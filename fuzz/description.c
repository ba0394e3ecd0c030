/* The reader of frame descriptions stays inside its text, and names only what is in it. */
#include "runtime/variables/description.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    enum { BASE = 0x10000, ADDRESS = BASE + 100 };
    const char *text = (const char *)bytes;
    struct variable_facts variable = {0};
    size_t extent = description_nearest(text, count, BASE, ADDRESS, &variable);
    if (extent == 0)
        return 0;
    struct name name = variable.name;
    if (variable.address < BASE || variable_bytes(&variable).end > BASE + extent ||
        (name.bytes != NULL && (name.bytes < text || name.bytes + name.length > text + count)))
        abort();
    return 0;
}
