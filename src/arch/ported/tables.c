/* Drives libunwind through its interface for other processes, though the process is our own.
 * That way every register and word that it reads comes from us: it takes no loader lock, cannot
 * fault on a smashed stack, and can be run on made-up registers to learn a frame's rule. */
#include "arch/ported/tables.h"

#include "arch/libunwind_library.h"
#include "arch/ported/port.h"
#include "arch/ported/signing.h"
#include "base/loaded.h"
#include "base/pages.h"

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
    walk->module = loaded_range(&object);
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

/* libunwind's own record of a function begins with the bounds of the rules that it shares with
 * others, and then of its own. No header promises that, so they are checked. */
static struct range rules_of(const unw_proc_info_t *info, struct range module)
{
    struct range rules = ((const struct range *)info->unwind_info)[1];
    bool plausible = range_holds(module, rules.start) && range_holds(module, rules.end) &&
                     rules.start < rules.end;
    return plausible ? rules : (struct range){0};
}

static int find_procedure(unw_addr_space_t space, unw_word_t pc, unw_proc_info_t *info, int details,
                          void *argument)
{
    (void)space;
    struct walk *walk = argument;
    int result = search_module(pc, info, details, walk);
    walk->lacks_table = result < 0;
    if (!walk->lacks_table)
        walk->function = info->start_ip;
    if (port.signs_returns && details && !walk->lacks_table && info->unwind_info != NULL)
        walk->rules = rules_of(info, walk->module);
    return walk->lacks_table ? -UNW_ESTOPUNWIND : result;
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

__attribute__((no_sanitize("address", "thread"))) bool
tables_read(struct walk *walk, uintptr_t address, uintptr_t *word)
{
    if (walk->made_up)
        *word =
            range_holds(walk->module, address) ? *(loose_word *)address : address | MADE_UP_LOAD;
    else if (is_readable(walk, address) && is_readable(walk, address + sizeof *word - 1))
        *word = *(loose_word *)address;
    else
        return false;
    return true;
}

static int read_memory(unw_addr_space_t space, unw_word_t address, unw_word_t *value, int write,
                       void *argument)
{
    (void)space, (void)write;
    struct walk *walk = argument;
    if (!tables_read(walk, address, value))
        return -UNW_EINVAL;
    *value = signing_hide(&walk->rules, address, *value);
    return 0;
}

static int read_register(unw_addr_space_t space, unw_regnum_t number, unw_word_t *value, int write,
                         void *argument)
{
    (void)space, (void)write;
    const struct frame *frame = ((const struct walk *)argument)->frame;
    if (number < 0 || number > port.pc)
        return -UNW_EBADREG;
    /* The call itself, not what follows it, which may belong to another function. */
    *value = number == port.pc ? frame->pc - !frame->interrupted : frame->registers[number];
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
    struct walk nowhere = {.made_up = true, .frame = &(struct frame){0}};
    libunwind.space = libunwind.create_addr_space(&accessors, 0);
    return libunwind.space != NULL &&
           libunwind.init_remote(&cursor, libunwind.space, &nowhere) == 0;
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
        loaded = libunwind_load(port.libunwind, functions, COUNT_OF(functions), create_space);
}

bool tables_are_loaded(void)
{
    return loaded;
}

/* Each step starts afresh, so that the caller can take some steps by other means. */
bool tables_step(struct walk *walk, const struct frame *frame, uint32_t wanted, struct frame *outer)
{
    static unw_cursor_t cursor; /* not on the stack, which may be a coroutine's and small */
    walk->frame = frame;
    /* Left to itself, libunwind may take some other register for a pc that is in no module. */
    struct dl_find_object object;
    walk->lacks_table = _dl_find_object((void *)(frame->pc - !frame->interrupted), &object) != 0;
    walk->module = walk->rules = (struct range){0};
    if (walk->lacks_table || libunwind.init_remote(&cursor, libunwind.space, walk) != 0 ||
        libunwind.step(&cursor) <= 0 || walk->lacks_table)
        return false;
    *outer = (struct frame){.interrupted =
                                port.tables_pass_signals && libunwind.is_signal_frame(&cursor) > 0};
    for (int number = 0; number < port.pc; number++)
        if ((outer->interrupted || wanted >> number & 1) &&
            libunwind.get_reg(&cursor, number, &outer->registers[number]) == 0)
            outer->known |= 1U << number;
    libunwind.get_reg(&cursor, UNW_REG_IP, &outer->pc);
    outer->sp = outer->registers[port.sp];
    return true;
}
