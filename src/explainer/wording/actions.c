#include "explainer/wording/actions.h"

#include "explainer/wording/words.h"

const char *action_actor(const struct diagnosis *diagnosis)
{
    if (finding_is_later(diagnosis->finding))
        return "something";
    return diagnosis->call[0] != '\0' ? diagnosis->call : "the program";
}

const char *action_verb(const struct diagnosis *diagnosis)
{
    static const char *const verbs[] = {
        [ACCESS_UNKNOWN] = "used memory",
        [ACCESS_READ] = "read",
        [ACCESS_WRITE] = "wrote",
        [ACCESS_EXECUTE] = "called a function",
    };
    const struct access *access = &diagnosis->finding->access;
    return access->offered ? "was told it could write" : verbs[access->type];
}

const char *action_preposition(const struct diagnosis *diagnosis)
{
    enum access_type type = diagnosis->finding->access.type;
    return type == ACCESS_WRITE ? "into" : type == ACCESS_READ ? "from" : "in";
}

/* Of a function that reads a string, only the first byte is known. */
bool action_has_size(const struct finding *finding)
{
    return finding->evidence != EVIDENCE_STRING && !finding_is_later(finding) &&
           finding->access.size > (finding->call != NULL);
}

const char *action_of(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    const char *amount = finding->evidence == EVIDENCE_STRING ? " a string" : "";
    if (action_has_size(finding))
        amount = string_format(" %s", words_bytes(finding->access.size));
    return string_format("%s %s%s", action_actor(diagnosis), action_verb(diagnosis), amount);
}
