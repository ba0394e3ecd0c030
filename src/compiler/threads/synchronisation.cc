/* Tells the library of the synchronisation that no wrapper sees: atomic operations, the guards of
 * C++'s statics, and calls that may pass data to another thread through the kernel. A file that may
 * synchronise in some other way gets a note, which turns the search for races off. */
#include "compiler/emit/libraries.h"
#include "compiler/steps.h"
#include "compiler/threads/shared.h"
#include "protocol/libc.h"

#include <sys/syscall.h>

enum { RELEASES = 1, ACQUIRES = 2 };

static const char sync_release[] = "__heapguard_sync_release",
                  sync_acquire[] = "__heapguard_sync_acquire",
                  sync_fence[] = "__heapguard_sync_fence";

/* printf and puts are left out: threads print all the time, and seldom to each other. */
static const char senders[] =
    " write writev pwrite pwritev send sendto sendmsg sendmmsg sendfile shutdown close dup2 "
    "eventfd_write mq_send mq_timedsend msgsnd kill killpg raise sigqueue pthread_kill tgkill "
    "pthread_sigqueue alarm setitimer timer_settime timerfd_settime epoll_ctl listen bind unlink "
    "remove rename mkdir rmdir link symlink creat ftruncate fflush fclose fprintf vfprintf dprintf "
    "vdprintf fputs fputc putc fwrite aio_read aio_write ";
static const char receivers[] =
    " read readv pread preadv recv recvfrom recvmsg recvmmsg accept accept4 poll ppoll select "
    "pselect epoll_wait epoll_pwait eventfd_read mq_receive mq_timedreceive msgrcv sigwait "
    "sigwaitinfo sigtimedwait sigsuspend sigpending pause wait waitpid waitid access stat lstat "
    "fstat readdir fgets fgetc getc getchar fread getline getdelim scanf fscanf vfscanf "
    "aio_suspend aio_error ";
static const char exchangers[] =
    " connect open openat fopen flock lockf fcntl ioctl semop semtimedop semctl splice system "
    "popen pclose dlopen dlclose dlsym ";

static bool has_unseen, has_old_atomics, has_volatile_store;

static void note_unseen()
{
    if (!std::exchange(has_unseen, true))
        fputs(RACE_NOTE_UNSEEN_ASSEMBLY, asm_out_file);
}

static unsigned ways_through_kernel(tree callee)
{
    const char *name = DECL_EXTERNAL(callee) ? libc_name(name_of(callee)) : "";
    if (is_listed(name, exchangers))
        return RELEASES | ACQUIRES;
    return is_listed(name, senders) ? RELEASES : is_listed(name, receivers) ? ACQUIRES : 0;
}

static void surround(gcall *call, unsigned ways, tree object, tree order)
{
    for (unsigned way : {RELEASES, ACQUIRES}) {
        if (!(ways & way))
            continue;
        code mark(gimple_location(call));
        mark.add(library_call(
            way == RELEASES ? sync_release : sync_acquire,
            {mark.value(ptr_type_node, object), mark.value(size_type_node, order)}, effect::inert));
        if (way == RELEASES)
            mark.put_before(call);
        else
            mark.put_after(call);
    }
}

/* A compare-and-swap counts as relaxed only if both of its orders are. */
static tree order_of(gcall *call, const char *name)
{
    unsigned count = gimple_call_num_args(call);
    if (startswith(name, "__sync_"))
        return size_constant(__ATOMIC_SEQ_CST);
    tree order = fold_convert(size_type_node, gimple_call_arg(call, count - 1));
    if (!startswith(name, "__atomic_compare_exchange"))
        return order;
    return fold_build2(BIT_IOR_EXPR, size_type_node, order,
                       fold_convert(size_type_node, gimple_call_arg(call, count - 2)));
}

static void mark_atomic(gcall *call, const char *name)
{
    has_old_atomics |= startswith(name, "__sync_");
    /* The forms for any size take that first. */
    unsigned position = POINTER_TYPE_P(TREE_TYPE(gimple_call_arg(call, 0))) ? 0 : 1;
    bool only_stores = startswith(name, "__atomic_store") || startswith(name, "__atomic_clear") ||
                       startswith(name, "__sync_lock_release");
    unsigned ways = only_stores                         ? RELEASES
                    : startswith(name, "__atomic_load") ? ACQUIRES
                                                        : RELEASES | ACQUIRES;
    surround(call, ways, gimple_call_arg(call, position), order_of(call, name));
}

/* libstdc++'s headers make this call too, but beside atomic operations that are seen. */
static bool may_be_bare_futex(gcall *call, const char *name)
{
    if (strcmp(name, "syscall") != 0 || gimple_call_num_args(call) == 0 ||
        in_system_header_at(gimple_location(call)))
        return false;
    tree number = gimple_call_arg(call, 0);
    return !tree_fits_shwi_p(number) ||
           (tree_to_shwi(number) != SYS_gettid && tree_to_shwi(number) != SYS_getpid);
}

static void mark_call(gcall *call, tree callee)
{
    const char *name = name_of(callee);
    tree strict = size_constant(__ATOMIC_SEQ_CST);
    bool is_atomic = startswith(name, "__atomic_") || startswith(name, "__sync_");
    if (is_listed(name, " __atomic_thread_fence __sync_synchronize __builtin_ia32_mfence ")) {
        has_old_atomics |= !startswith(name, "__atomic_");
        code mark(gimple_location(call));
        mark.add(library_call(sync_fence, {}, effect::inert));
        mark.put_before(call);
    } else if (is_atomic && fndecl_built_in_p(callee)) {
        if (!strstr(name, "_fence") && !strstr(name, "_lock_free") && !strstr(name, "_feraise"))
            mark_atomic(call, name);
    } else if (is_listed(name, " __cxa_guard_acquire __cxa_guard_release __cxa_guard_abort ")) {
        surround(call, strstr(name, "acquire") ? ACQUIRES : RELEASES, gimple_call_arg(call, 0),
                 strict);
    } else if (may_be_bare_futex(call, name)) {
        note_unseen();
    } else {
        surround(call, ways_through_kernel(callee), null_pointer_node, strict);
    }
}

static bool may_synchronise(const gasm *assembly)
{
    for (unsigned i = 0; i < gimple_asm_noutputs(assembly); i++) {
        tree constraint = TREE_VALUE(TREE_PURPOSE(gimple_asm_output_op(assembly, i)));
        if (strpbrk(TREE_STRING_POINTER(constraint), "mQ") != nullptr)
            return true;
    }
    const char *text = gimple_asm_string(assembly);
    /* gcc takes one with no operands, such as a pause, to clobber memory too. */
    return (gimple_asm_nclobbers(assembly) > 0 && gimple_asm_clobbers_memory_p(assembly)) ||
           strstr(text, "lock") || strstr(text, "xchg") || strstr(text, "fence") ||
           strstr(text, "dmb");
}

/* A function of the kernel's that is called through a pointer would pass unseen. */
static bool notice_address(gimple *, tree object, tree, void *)
{
    if (TREE_CODE(object) == FUNCTION_DECL && is_listed(name_of(object), " read write send recv "))
        note_unseen();
    return false;
}

void synchronisation_mark()
{
    for (gimple *statement : statements()) {
        gcall *call = dyn_cast<gcall *>(statement);
        if (call != nullptr && gimple_call_fndecl(call) != NULL_TREE)
            mark_call(call, gimple_call_fndecl(call));
        else if (is_a<gasm *>(statement) && may_synchronise(as_a<gasm *>(statement)))
            note_unseen();
        has_volatile_store |= gimple_assign_single_p(statement) && !gimple_clobber_p(statement) &&
                              TREE_THIS_VOLATILE(gimple_assign_lhs(statement));
        walk_stmt_load_store_addr_ops(statement, nullptr, nullptr, nullptr, notice_address);
    }
    /* Before C11, a lock was often given back by a barrier and a store to a volatile. */
    if (has_old_atomics && has_volatile_store)
        note_unseen();
}

void synchronisation_check()
{
    for (gimple *mark : statements()) {
        if (!is_call_of(mark, sync_release) && !is_call_of(mark, sync_acquire) &&
            !is_call_of(mark, sync_fence))
            continue;
        code test(gimple_location(mark));
        move_call_into(test.branch_if_flag(mark, "__libc_single_threaded", false),
                       as_a<gcall *>(mark));
    }
}
