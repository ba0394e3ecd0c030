/* Drives libunwind through its interface for other processes, though the process is our own.
 * That way every register and word that it reads comes from us: it takes no loader lock, cannot
 * fault on a smashed stack, and can be run on made-up registers to learn a frame's rule. */
#include "arch/arch.h"

#include "arch/libunwind_library.h"
#include "base/detour.h"
#include "base/pages.h"
#include "base/self.h"

#include <dlfcn.h>
#include <libunwind.h>

static struct {
    __typeof__(unw_create_addr_space) *create_addr_space;
    __typeof__(unw_init_remote) *init_remote;
    __typeof__(unw_step) *step;
    __typeof__(unw_get_reg) *get_reg;
    __typeof__(unw_is_signal_frame) *is_signal_frame;
    int (*search_table)(unw_addr_space_t, unw_word_t, unw_dyn_info_t *, unw_proc_info_t *, int,
                        void *);
    unw_addr_space_t space;
} libunwind;

static atomic_bool loaded;

/* Made-up values, far from any real address and from each other. A word read from a made-up
 * address is that address marked with LOADED, so results show how they were computed. */
#define MADE_UP_SP ((uintptr_t)0x11 << 56)
#define MADE_UP_FP ((uintptr_t)0x12 << 56)
#define MADE_UP_OTHER ((uintptr_t)0x13 << 56)
#define LOADED ((uintptr_t)0x40 << 56)
#define LARGEST_FRAME ((uintptr_t)1 << 31)

enum {
    STACK_BYTES = 64 * 1024,
    KNOWN_PAGES = 8,
    CALLEE_SAVED = 1 << UNW_X86_64_RBX | 1 << UNW_X86_64_RBP | 1 << UNW_X86_64_RSP |
                   1 << UNW_X86_64_R12 | 1 << UNW_X86_64_R13 | 1 << UNW_X86_64_R14 |
                   1 << UNW_X86_64_R15,
    ALL_REGISTERS = (1 << UNW_X86_64_RIP) - 1,
};

struct walk {
    struct frame start;
    bool made_up;
    bool lacked_table;
    struct range module; /* whose tables are being read */
    uintptr_t readable_pages[KNOWN_PAGES];
};

/* How .eh_frame_hdr begins, as every current linker writes it. */
struct table_header {
    uint8_t version, pointer_encoding, count_encoding, entry_encoding;
    int32_t frames;
    uint32_t count;
};
enum { ENCODING_SIZE = 0x07, ENCODING_4_BYTES = 0x03, ENCODING_TABLE_RELATIVE = 0x3B };

static int search_module(unw_word_t pc, unw_proc_info_t *info, int details, struct walk *walk)
{
    struct dl_find_object object;
    if (_dl_find_object((void *)pc, &object) != 0 || object.dlfo_eh_frame == NULL)
        return -UNW_ENOINFO;
    const struct table_header *header = object.dlfo_eh_frame;
    if ((header->pointer_encoding & ENCODING_SIZE) != ENCODING_4_BYTES ||
        header->count_encoding != ENCODING_4_BYTES ||
        header->entry_encoding != ENCODING_TABLE_RELATIVE)
        return -UNW_ENOINFO;
    walk->module = (struct range){(uintptr_t)object.dlfo_map_start, (uintptr_t)object.dlfo_map_end};
    unw_dyn_info_t table = {
        .start_ip = walk->module.start,
        .end_ip = walk->module.end,
        .format = UNW_INFO_FORMAT_REMOTE_TABLE,
        .u.rti = {.segbase = (uintptr_t)header,
                  .table_len = header->count,
                  .table_data = (uintptr_t)(header + 1)},
    };
    return libunwind.search_table(libunwind.space, pc, &table, info, details, walk);
}

static int find_procedure(unw_addr_space_t space, unw_word_t pc, unw_proc_info_t *info, int details,
                          void *argument)
{
    (void)space;
    struct walk *walk = argument;
    int result = search_module(pc, info, details, walk);
    walk->lacked_table = result < 0;
    return walk->lacked_table && walk->made_up ? -UNW_ESTOPUNWIND : result;
}

static bool is_readable(struct walk *walk, uintptr_t address)
{
    uintptr_t page = address / page_size() + 1;
    uintptr_t *known = &walk->readable_pages[page % KNOWN_PAGES];
    if (*known != page && !pages_readable(address))
        return false;
    *known = page;
    return true;
}

__attribute__((no_sanitize("address", "thread"))) static int read_memory(unw_addr_space_t space,
                                                                         unw_word_t address,
                                                                         unw_word_t *value,
                                                                         int write, void *argument)
{
    (void)space, (void)write;
    struct walk *walk = argument;
    if (walk->made_up)
        *value = range_holds(walk->module, address) ? *(loose_word *)address : address | LOADED;
    else if (is_readable(walk, address) && is_readable(walk, address + sizeof *value - 1))
        *value = *(loose_word *)address;
    else
        return -UNW_EINVAL;
    return 0;
}

static int read_register(unw_addr_space_t space, unw_regnum_t number, unw_word_t *value, int write,
                         void *argument)
{
    (void)space, (void)write;
    const struct walk *walk = argument;
    if (number < 0 || number > UNW_X86_64_RIP)
        return -UNW_EBADREG;
    *value = number == UNW_X86_64_RIP ? walk->start.pc : walk->start.registers[number];
    return 0;
}

// NOLINTNEXTLINE(readability-non-const-parameter): libunwind fixes the signature
static int find_no_dynamic_code(unw_addr_space_t space, unw_word_t *list, void *argument)
{
    (void)space, (void)list, (void)argument;
    return -UNW_ENOINFO;
}

static void release_procedure(unw_addr_space_t space, unw_proc_info_t *info, void *argument)
{
    (void)space, (void)info, (void)argument;
}

static bool create_space(void)
{
    unw_accessors_t accessors = {
        .find_proc_info = find_procedure,
        .put_unwind_info = release_procedure,
        .get_dyn_info_list_addr = find_no_dynamic_code,
        .access_mem = read_memory,
        .access_reg = read_register,
    };
    unw_cursor_t cursor;
    libunwind.space = libunwind.create_addr_space(&accessors, 0);
    return libunwind.space != NULL &&
           libunwind.init_remote(&cursor, libunwind.space, &(struct walk){.made_up = true}) == 0;
}

void arch_start(void)
{
    static const struct libunwind_function functions[] = {
        {LIBUNWIND_SYMBOL(unw_create_addr_space), &libunwind.create_addr_space},
        {LIBUNWIND_SYMBOL(unw_init_remote), &libunwind.init_remote},
        {LIBUNWIND_SYMBOL(unw_step), &libunwind.step},
        {LIBUNWIND_SYMBOL(unw_get_reg), &libunwind.get_reg},
        {LIBUNWIND_SYMBOL(unw_is_signal_frame), &libunwind.is_signal_frame},
        {LIBUNWIND_SYMBOL(UNW_OBJ(dwarf_search_unwind_table)), &libunwind.search_table},
    };
    if (!loaded)
        loaded =
            libunwind_load("libunwind-x86_64.so.8", functions, COUNT_OF(functions), create_space);
}

/* In keeping.c: where its work returns to. */
extern HIDDEN const char keeping_return[];

static struct frame read_frame(unw_cursor_t *cursor, bool all_kept)
{
    struct frame frame = {.interrupted = libunwind.is_signal_frame(cursor) > 0};
    unsigned wanted = frame.interrupted || all_kept ? ALL_REGISTERS : CALLEE_SAVED;
    for (int number = 0; number < UNW_X86_64_RIP; number++)
        if (wanted >> number & 1 &&
            libunwind.get_reg(cursor, number, &frame.registers[number]) == 0)
            frame.known |= 1U << number;
    libunwind.get_reg(cursor, UNW_REG_IP, &frame.pc);
    frame.sp = frame.registers[UNW_X86_64_RSP];
    return frame;
}

/* A call through a bad pointer leaves no frame to unwind, only the return address. */
static bool undo_bad_call(struct walk *walk, struct frame *frame)
{
    uintptr_t pc = 0;
    if (read_memory(NULL, frame->sp, &pc, 0, walk) != 0 || !pages_readable(pc))
        return false;
    frame->interrupted = false;
    frame->pc = pc;
    frame->sp += sizeof pc;
    frame->registers[UNW_X86_64_RSP] = frame->sp;
    walk->start = *frame;
    walk->start.pc--;
    return true;
}

static void walk_frames(struct frame frame, frame_visitor *visit, void *argument)
{
    struct walk walk = {.start = frame};
    struct dl_find_object object;
    if (_dl_find_object((void *)frame.pc, &object) != 0 &&
        (!visit(&frame, argument) || !undo_bad_call(&walk, &frame)))
        return;
    unw_cursor_t cursor;
    bool more = libunwind.init_remote(&cursor, libunwind.space, &walk) == 0;
    bool all_kept = false;
    do {
        /* From keeping_call out to the program, no function of ours changes a register. */
        all_kept = frame.pc == (uintptr_t)keeping_return ||
                   (all_kept && range_holds(self_code(), frame.pc));
        more = more && libunwind.step(&cursor) > 0;
        struct frame outer = more ? read_frame(&cursor, all_kept) : (struct frame){0};
        /* Only a signal may lead to another stack; anything else is a smashed frame's loop. */
        more = outer.pc != 0 && (outer.sp > frame.sp || outer.interrupted);
        frame.cfa = more ? outer.sp : 0;
        more = visit(&frame, argument) && more;
        frame = outer;
    } while (more);
}

struct request {
    const ucontext_t *context;
    frame_visitor *visit;
    void *argument;
};

static void unwind_from(void *argument, const ucontext_t *origin)
{
    const struct request *request = argument;
    walk_frames(arch_interrupted_frame(request->context != NULL ? request->context : origin),
                request->visit, request->argument);
}

void arch_unwind(const ucontext_t *context, frame_visitor *visit, void *argument)
{
    if (loaded && libunwind_enter()) {
        static _Alignas(16) char stack[STACK_BYTES];
        static struct detour detour;
        detour.work = unwind_from;
        detour.argument = &(struct request){context, visit, argument};
        detour.stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
        detour.blocks_signals = true;
        detour_take(&detour);
        libunwind_leave();
    } else if (context != NULL) {
        struct frame first = arch_interrupted_frame(context);
        visit(&first, argument);
    }
}

static struct rule rule_from_step(const struct frame *outer)
{
    uintptr_t fp = outer->registers[UNW_X86_64_RBP];
    uintptr_t saved_fp = fp == MADE_UP_FP ? 0 : (outer->sp | LOADED) - fp;
    bool plain = outer->pc == ((outer->sp - sizeof(uintptr_t)) | LOADED) && saved_fp <= UINT16_MAX;
    if (plain && outer->sp - MADE_UP_SP < LARGEST_FRAME)
        return (struct rule){RULE_FROM_SP, (uint32_t)(outer->sp - MADE_UP_SP), (uint16_t)saved_fp};
    if (plain && outer->sp - MADE_UP_FP < LARGEST_FRAME)
        return (struct rule){RULE_FROM_FP, (uint32_t)(outer->sp - MADE_UP_FP), (uint16_t)saved_fp};
    return (struct rule){.kind = RULE_ASK_LIBUNWIND};
}

struct rule arch_learn_rule(uintptr_t return_address)
{
    if (!loaded || !libunwind_enter())
        return (struct rule){.kind = RULE_UNKNOWN};
    /* Not on the stack, which may be a coroutine's and small. */
    static struct walk walk = {.made_up = true};
    static unw_cursor_t cursor;
    /* The call itself, not what follows it, which may belong to another function. */
    walk.start.pc = return_address - 1;
    walk.module = (struct range){0};
    for (size_t number = 0; number < FRAME_REGISTERS; number++)
        walk.start.registers[number] = MADE_UP_OTHER;
    walk.start.registers[UNW_X86_64_RSP] = MADE_UP_SP;
    walk.start.registers[UNW_X86_64_RBP] = MADE_UP_FP;

    struct rule rule = {.kind = RULE_OUTERMOST};
    if (libunwind.init_remote(&cursor, libunwind.space, &walk) == 0 &&
        libunwind.step(&cursor) > 0) {
        struct frame outer = read_frame(&cursor, false);
        rule = rule_from_step(&outer);
    } else if (walk.lacked_table) {
        /* Like libunwind, guess that code without tables keeps a frame pointer. */
        rule = (struct rule){RULE_FROM_FP, 2 * sizeof(uintptr_t), 2 * sizeof(uintptr_t)};
    }
    libunwind_leave();
    return rule;
}
