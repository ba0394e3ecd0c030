/* Hints about why a pointer still leads to a freed block. */
#include "explainer/hints/hinters.h"

bool hint_stale_after_realloc(FILE *out, const struct diagnosis *diagnosis)
{
    if (!diagnosis->finding->block.moved ||
        diagnosis->finding->evidence == EVIDENCE_POISONED_POINTER)
        return false;
    if (diagnosis->finding->evidence == EVIDENCE_RELEASE)
        sentence_add(out, _("when realloc moves the data, it frees the old block itself. From then "
                            "on, use and free only the pointer that it returned."));
    else
        sentence_add(out, _("realloc moved the data to a new block, and this pointer still points "
                            "into the old one. Use the pointer that realloc returned, and keep an "
                            "index rather than a pointer to an element."));
    return true;
}

/* The free is on a line next to the use, in the same function, and what is read is a link. */
bool hint_freed_too_soon(FILE *out, const struct diagnosis *diagnosis)
{
    enum { NEARBY_LINES = 3 };
    const struct finding *finding = diagnosis->finding;
    if (diagnosis->fault == NULL || diagnosis->release == NULL || diagnosis->alloc == NULL ||
        finding->access.type != ACCESS_READ || diagnosis->call[0] != '\0' ||
        diagnosis->alloc->allocation.member == NULL)
        return false;
    const struct location *use = lead_of(diagnosis->fault);
    const struct location *release = lead_of(diagnosis->release);
    const char *freeing = stack_line(diagnosis->release);
    if (use->function != release->function || use->file != release->file ||
        use->line > release->line + NEARBY_LINES || release->line > use->line + NEARBY_LINES)
        return false;
    for (size_t i = 0; i < LINE_VARIABLES; i++) {
        const struct value *value = &diagnosis->values[i];
        if (value_points_to(value, finding->block.address) &&
            name_is_in(or_empty(value->variable->name), freeing)) {
            const char *name = name_shown(value->variable->name);
            const char *member =
                string_format("%s->%s", name, name_shown(diagnosis->alloc->allocation.member));
            sentence_add(out, _("once %s is freed, its members are gone too."), name);
            if (hint_line_has(diagnosis, string_format("free(%s)", member)))
                return sentence_add(out, _("Free %s first, and then %s."), member, name);
            return sentence_add(
                out, _("Read %s before freeing it, into a variable if you need it afterwards."),
                member);
        }
    }
    return false;
}

static bool links_to_its_like(struct element node)
{
    enum { BYTES_SEARCHED = 4096 };
    struct member member;
    for (uint64_t at = 0; at < min_size(node.size, BYTES_SEARCHED); at += sizeof(void *))
        if (type_member_at(node.type, at, &member) && type_is_pointer(member.type) &&
            type_element(member.type).size == node.size && type_is_struct(type_inner(member.type)))
            return true;
    return false;
}

static bool is_another_call(const struct stack *a, const struct stack *b)
{
    return lead_of(a)->function != lead_of(b)->function ||
           (a->lead + 1 < a->count && b->lead + 1 < b->count &&
            !location_same_line(lead_of(a) + 1, lead_of(b) + 1) &&
            lead_of(a)[1].function != lead_of(a)->function &&
            lead_of(b)[1].function != lead_of(b)->function);
}

/* A node of a list or a tree was freed by one call, and another has walked to it. */
bool hint_dangling_link(FILE *out, const struct diagnosis *diagnosis)
{
    if (diagnosis->fault == NULL || diagnosis->release == NULL || diagnosis->alloc == NULL ||
        !is_another_call(diagnosis->fault, diagnosis->release) ||
        lead_of(diagnosis->release)->function == NULL ||
        !links_to_its_like(diagnosis->alloc->allocation.element))
        return false;
    return sentence_add(out,
                        _("%s freed this node, but some pointer still leads to it: freeing changes "
                          "no pointer. When you remove a node, change every link to it, in its "
                          "neighbours and in any head, tail or root."),
                        name_shown(lead_of(diagnosis->release)->function));
}
