#include "runtime/report/last_resort.h"

#include "runtime/report/locate.h"
#include "runtime/report/output.h"
#include "runtime/report/stacks.h"

#include <inttypes.h>
#include <string.h>

enum { NAME_LIMIT = 200 };
enum { STACK_FAULT, STACK_ALLOC, STACK_FREE, STACK_COUNT };

static struct raw_stack stacks[STACK_COUNT];

static void add_name(struct text *text, struct name name)
{
    size_t limit = name.length != 0 ? min_size(name.length, NAME_LIMIT) : NAME_LIMIT;
    if (name.bytes != NULL)
        text_add_escaped(text, name.bytes, strnlen(name.bytes, limit));
}

static void add_message(struct text *text, const struct finding *finding)
{
    const struct access *access = &finding->access;
    struct range object = finding_object(finding);
    bool wrote = access->type == ACCESS_WRITE;
    if (finding->kind == KIND_LEAK) {
        text_format(text, "%zu byte%s in %zu block%s, never freed", COUNTED(finding->leak.bytes),
                    COUNTED(finding->leak.blocks));
        return;
    }
    text_add(text, finding->evidence == EVIDENCE_DAMAGE ? "something"
                   : finding->call != NULL              ? finding->call
                                                        : "the program");
    if (finding->evidence == EVIDENCE_DEATH || finding->evidence == EVIDENCE_SCAN) {
        text_add(text, " has ended");
        return;
    }
    text_add(text, wrote ? " wrote" : access->type == ACCESS_READ ? " read" : " used memory");
    if (access->size != 0)
        text_format(text, " %zu byte%s", COUNTED(access->size));
    if (finding_has_offset(finding) && finding_offset(finding) == 0)
        text_add(text, wrote ? " into" : " in");
    else if (finding_has_offset(finding))
        text_format(text, " at offset %" PRId64 " of", finding_offset(finding));
    else if (!access->address_unknown && finding->evidence != EVIDENCE_USE)
        text_format(text, " at address 0x%" PRIxPTR, access->address);
    if (finding_has_offset(finding))
        text_format(text, " a %s of %zu", finding->block.address != 0 ? "block" : "variable",
                    range_length(object));
}

/* The innermost frame of the user's own, if there is one. */
static struct address_info lead_of(const struct raw_stack *stack)
{
    for (size_t i = 0; i < stack->count; i++)
        if (stack->each[i].owner == OWNER_USER)
            return stack->each[i];
    return stack->count > 0 ? stack->each[0] : (struct address_info){0};
}

/* A return address may already belong to the next line. */
static void add_lookup(struct text *text, const char *label, const struct raw_stack *stack,
                       bool exact)
{
    struct address_info lead = lead_of(stack);
    if (lead.module == NULL)
        return;
    bool returns_there = !exact || lead.address != stack->each[0].address;
    text_format(text, "  %s: addr2line -e ", label);
    add_name(text, (struct name){lead.module, 0});
    text_format(text, " 0x%" PRIxPTR "\n", lead.address - lead.bias - returns_there);
}

static void add_report(struct text *text, const struct question *question,
                       const struct finding *finding, const char *message)
{
    const struct block_facts *block = &finding->block;
    text_format(text, "heapguard: %s%s: %s\n", finding->warning ? "warning: " : "",
                kind_title(finding->kind), message);
    if (question_is_from_child(question))
        text_format(text, "This happened in a child process, with pid %d.\n", question->process);
    text_add(text, "\n");
    if (block->address != 0)
        text_format(text, "block #%" PRIu32 ", %zu byte%s at 0x%" PRIxPTR "\n\n", block->number,
                    COUNTED(block->size), block->address);
    if (finding->variable.name.bytes != NULL) {
        text_add(text, "the variable is ");
        add_name(text, finding->variable.name);
        text_add(text, "\n\n");
    }
    text_add(text, "There are no line numbers, because heapguard could not run ");
    add_name(text, (struct name){locate_explainer(), 0});
    text_add(text, ".\nTo look them up:\n");
    add_lookup(text, "found at", &stacks[STACK_FAULT], finding->evidence == EVIDENCE_FAULT);
    add_lookup(text, "allocated at", &stacks[STACK_ALLOC], false);
    add_lookup(text, "freed at", &stacks[STACK_FREE], false);
    text_add(text, "\n");
}

static void add_json_string(struct text *line, const char *member, const char *string)
{
    char buffer[4 * NAME_LIMIT + 1];
    struct text inert = TEXT_OVER(buffer);
    add_name(&inert, (struct name){string, 0});
    text_format(line, "\"%s\": \"", member);
    for (const char *each = buffer; *each != '\0'; each++)
        text_format(line, "%s%c", *each == '"' || *each == '\\' ? "\\" : "", *each);
    text_add(line, "\", ");
}

static void add_json_stacks(struct text *line)
{
    static const char *const names[STACK_COUNT] = {"fault", "alloc", "free"};
    const char *between_stacks = "";
    for (size_t i = 0; i < STACK_COUNT; i++) {
        const char *between = "";
        if (stacks[i].count == 0)
            continue;
        text_format(line, "%s\"%s\": [", between_stacks, names[i]);
        for (size_t j = 0; j < min_size(stacks[i].count, INNER_FRAMES); j++) {
            const struct address_info *info = &stacks[i].each[j];
            if (info->owner == OWNER_HEAPGUARD)
                continue;
            text_format(line, "%s{", between);
            if (info->module != NULL)
                add_json_string(line, "module", info->module);
            text_format(line, "\"offset\": \"0x%" PRIxPTR "\"}", info->address - info->bias);
            between = ", ";
        }
        text_add(line, "]");
        between_stacks = ", ";
    }
}

static void log_json(const struct finding *finding, const char *message, int process)
{
    static char buffer[STACK_COUNT * INNER_FRAMES * 6 * NAME_LIMIT];
    struct text line = TEXT_OVER(buffer);
    text_format(&line,
                "{\"format\": %d, \"kind\": \"%s\", \"severity\": \"%s\", \"when\": \"%s\", ",
                JSON_FORMAT, kind_name(finding->kind), finding->warning ? "warning" : "error",
                finding_is_later(finding) ? "later" : "at-access");
    add_json_string(&line, "message", message);
    text_format(&line, "\"pid\": %d, ", process);
    if (finding->block.address != 0)
        text_format(&line,
                    "\"block\": {\"id\": %" PRIu32 ", \"address\": \"0x%" PRIxPTR
                    "\", \"size\": %zu}, ",
                    finding->block.number, finding->block.address, finding->block.size);
    if (finding->kind == KIND_LEAK)
        text_format(&line, "\"leak\": {\"blocks\": %zu, \"bytes\": %zu}, ", finding->leak.blocks,
                    finding->leak.bytes);
    if (finding->signal.number != 0)
        text_format(&line, "\"signal\": {\"number\": %d%s}, ", finding->signal.number,
                    finding->signal.cause == CAUSE_ABORT ? ", \"cause\": \"abort\"" : "");
    text_add(&line, "\"stacks\": {");
    add_json_stacks(&line);
    text_add(&line, "}}\n");
    output_json(&line);
}

static bool is_suppressed(struct patterns patterns, enum kind kind)
{
    for (size_t i = 0; i < STACK_COUNT; i++)
        for (size_t j = 0; j < stacks[i].count; j++)
            if (stacks[i].each[j].owner != OWNER_HEAPGUARD &&
                suppressions_match(patterns, kind, stacks[i].each[j].module))
                return true;
    return false;
}

void last_resort_answer(const struct question *question, struct answer *answer)
{
    struct text text = TEXT_OVER(answer->text);
    answer->conclusion = (struct conclusion){0};
    stacks[STACK_FAULT].count = 0;
    if (question->fault != NULL)
        stacks[STACK_FAULT] = question->fault->raw;
    for (size_t i = 0; i < question->count; i++) {
        char buffer[NAME_LIMIT];
        struct text message = TEXT_OVER(buffer);
        const struct finding *finding = &question->findings[i];
        stacks_recall(finding_origin(finding), &stacks[STACK_ALLOC]);
        stacks_recall(finding->block.free_stack, &stacks[STACK_FREE]);
        if (is_suppressed(question->suppressions, finding->kind))
            continue;
        answer->conclusion.errors += !finding->warning;
        add_message(&message, finding);
        if (answer->conclusion.told++ < LEAKS_SHOWN)
            add_report(&text, question, finding, buffer);
        if (question->wants_json && i >= answer->logged)
            log_json(finding, buffer, question->process);
    }
    if (answer->conclusion.told > LEAKS_SHOWN)
        text_format(&text, "heapguard: %zu more not shown.\n",
                    answer->conclusion.told - LEAKS_SHOWN);
    if (question->topic == TOPIC_SITE)
        text_add(&text, "an unknown place");
    answer->text_bytes = text.length + 1;
}
