#include "report/hints.h"

const char *hint_add(struct text *text, const struct story *story)
{
    if (!story->finding->leak.open_file)
        return NULL;
    text_add(text, "this line opens a file. Call fclose when you have finished with it.");
    return "unclosed-file";
}
