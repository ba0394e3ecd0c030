#include "explainer/wording/deeds.h"

#include "explainer/wording/words.h"

const char *deed_actor(const struct story *story)
{
    if (finding_is_later(story->finding))
        return "something";
    return story->call[0] != '\0' ? story->call : "the program";
}

const char *deed_verb(const struct story *story)
{
    static const char *const verbs[] = {
        [ACCESS_UNKNOWN] = "used memory",
        [ACCESS_READ] = "read",
        [ACCESS_WRITE] = "wrote",
        [ACCESS_EXECUTE] = "called a function",
    };
    const struct access *access = &story->finding->access;
    return access->offered ? "was told it could write" : verbs[access->type];
}

const char *deed_preposition(const struct story *story)
{
    enum access_type type = story->finding->access.type;
    return type == ACCESS_WRITE ? "into" : type == ACCESS_READ ? "from" : "in";
}

/* Of a function that reads a string, only the first byte is known. */
bool deed_has_size(const struct finding *finding)
{
    return finding->evidence != EVIDENCE_STRING && !finding_is_later(finding) &&
           finding->access.size > (finding->call != NULL);
}

const char *deed_of(const struct story *story)
{
    const struct finding *finding = story->finding;
    const char *amount = finding->evidence == EVIDENCE_STRING ? " a string" : "";
    if (deed_has_size(finding))
        amount = string_format(" %s", words_bytes(finding->access.size));
    return string_format("%s %s%s", deed_actor(story), deed_verb(story), amount);
}
