/* Tells the library of the code that could write to the program's memory unseen: as it is called,
 * if it is a system's C function, and otherwise in the note of protocol/unit_note.h. */
#include "compiler/emit/emit.h"
#include "compiler/emit/libraries.h"
#include "compiler/steps.h"
#include "protocol/unit_note.h"

static bool writes_unseen, has_optimised_code;

static bool may_write_anywhere(const gasm *assembly)
{
    for (unsigned i = 0; i < gimple_asm_noutputs(assembly); i++)
        if (!is_gimple_reg_type(TREE_TYPE(TREE_VALUE(gimple_asm_output_op(assembly, i)))))
            return true;
    for (unsigned i = 0; i < gimple_asm_ninputs(assembly); i++)
        if (gimple_asm_clobbers_memory_p(assembly) ||
            POINTER_TYPE_P(TREE_TYPE(TREE_VALUE(gimple_asm_input_op(assembly, i)))))
            return true;
    return false;
}

void exactness_notice()
{
    has_optimised_code |= optimize != 0;
    /* The constructor that we add has no checks, and needs none. */
    if (!sanitize_flags_p(SANITIZE_ADDRESS) && !DECL_ARTIFICIAL(current_function_decl))
        writes_unseen = true;
    for (gimple *statement : statements())
        if (const gasm *assembly = dyn_cast<gasm *>(statement))
            writes_unseen |= may_write_anywhere(assembly);
}

/* C++ calls its library all the time. */
static bool is_told_when_called(tree callee)
{
    return is_system_function(callee) && lang_GNU_C();
}

/* As in syscall(SYS_gettid), and fcntl(descriptor, F_SETFL, flags). */
static bool may_pass_memory(const gimple *call)
{
    for (unsigned i = 0; i < gimple_call_num_args(call); i++) {
        tree argument = gimple_call_arg(call, i);
        if (TREE_CODE(argument) != INTEGER_CST && c_getstr(argument) == nullptr &&
            int_size_in_bytes(TREE_TYPE(argument)) >= POINTER_SIZE_UNITS)
            return true;
    }
    return gimple_call_lhs(call) != NULL_TREE &&
           POINTER_TYPE_P(gimple_call_return_type(as_a<const gcall *>(call)));
}

void exactness_mark_calls()
{
    for (gimple *call : statements()) {
        tree callee = callee_of(call);
        if (!is_told_when_called(callee) || writes_are_seen(callee) || !may_pass_memory(call))
            continue;
        const char *flag = "__heapguard_called_unknown";
        code note(gimple_location(call));
        basic_block first = note.branch_if_flag(call, flag, false);
        note.add(gimple_build_assign(library_variable(flag), build_one_cst(char_type_node)));
        note.put_in(first);
    }
}

static bool is_needed(cgraph_node *node)
{
    bool is_called = node->callers != nullptr && !is_told_when_called(node->decl);
    return node->inlined_to == nullptr && (is_called || node->address_taken) &&
           !writes_are_seen(node->decl);
}

static uint32_t hash_of(cgraph_node *node)
{
    const char *name = node->asm_name();
    return unit_hash(name + (name[0] == '*'));
}

void exactness_write_note()
{
    auto_vec<uint32_t> defined, needed;
    cgraph_node *node;
    FOR_EACH_FUNCTION (node) {
        if (!DECL_EXTERNAL(node->decl) && node->definition) {
            if (TREE_PUBLIC(node->decl))
                defined.safe_push(hash_of(node));
        } else if (is_needed(node)) {
            needed.safe_push(hash_of(node));
        }
    }
    if (writes_unseen)
        needed.safe_push(UNIT_NEEDS_UNKNOWN);
    size_t size = sizeof(unit_note) + (defined.length() + needed.length()) * sizeof(uint32_t);
    fprintf(asm_out_file,
            "\t.pushsection .note.heapguard.unit, \"a\", %%note\n"
            "\t.balign 4; .long %zu, %zu, 1; .asciz \"%s\"; .balign 4; .long %d, %u\n",
            sizeof UNIT_NOTE_OWNER, size, UNIT_NOTE_OWNER, has_optimised_code, defined.length());
    defined.safe_splice(needed);
    for (uint32_t hash : defined)
        fprintf(asm_out_file, "\t.long %u\n", hash);
    fputs("\t.popsection\n", asm_out_file);
}
