#include "cli/runner/process_tree.h"

#include "base/pages.h"
#include "cli/complain.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

struct process {
    pid_t pid, parent, group, session;
    char state;
    size_t pages;
};

struct processes {
    struct process *each;
    size_t count;
};

static void read_about(pid_t pid, const char *name, char *buffer, size_t capacity)
{
    snprintf(buffer, capacity, "/proc/%d/%s", pid, name);
    int file = open(buffer, O_RDONLY | O_CLOEXEC);
    ssize_t length = file >= 0 ? read(file, buffer, capacity - 1) : 0;
    buffer[length > 0 ? length : 0] = '\0';
    if (file >= 0)
        close(file);
}

static bool describe(struct process *process)
{
    char line[KIB];
    read_about(process->pid, "stat", line, sizeof line);
    const char *after_name = strrchr(line, ')');
    return after_name != NULL &&
           sscanf(after_name,
                  ") %c %d %d %d %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s "
                  "%*s %zu",
                  &process->state, &process->parent, &process->group, &process->session,
                  &process->pages) == 5;
}

/* In a new namespace, /proc may still show the numbers of the old one. */
static bool proc_is_ours(void)
{
    char self[32] = "";
    return readlink("/proc/self", self, sizeof self - 1) > 0 && strtol(self, NULL, 10) == getpid();
}

/* Numbers are given out in turn, and start again at the top. */
static pid_t newest_process(void)
{
    pid_t newest = 0;
    FILE *load = fopen("/proc/loadavg", "re");
    bool known = load != NULL && fscanf(load, "%*s %*s %*s %*s %d", &newest) == 1;
    if (load != NULL)
        fclose(load);
    return known ? newest : 0;
}

/* A busy server has thousands of older ones, which take long to read. */
static struct processes list_since(pid_t first, pid_t spared)
{
    pid_t newest = newest_process();
    struct processes all = {0};
    DIR *folder = proc_is_ours() ? opendir("/proc") : NULL;
    if (folder == NULL)
        return all;
    for (const struct dirent *entry; (entry = readdir(folder)) != NULL;) {
        struct process process = {.pid = (pid_t)strtol(entry->d_name, NULL, 10)};
        bool is_young = process.pid >= first || (newest < first && process.pid <= newest);
        if (!is_young || !describe(&process) || process.session == spared)
            continue;
        all.each = resized(all.each, all.count + 1, sizeof process);
        all.each[all.count++] = process;
    }
    closedir(folder);
    return all;
}

/* Moves the children of `parent` to the front, after the `found` that are there. */
static size_t gather_children(struct processes all, size_t found, pid_t parent)
{
    for (size_t i = found; i < all.count; i++) {
        struct process process = all.each[i];
        if (process.parent == parent) {
            all.each[i] = all.each[found];
            all.each[found++] = process;
        }
    }
    return found;
}

static struct processes list_descendants(pid_t first, pid_t spared)
{
    struct processes all = list_since(first, spared);
    size_t found = gather_children(all, 0, getpid());
    for (size_t i = 0; i < found; i++)
        found = gather_children(all, found, all.each[i].pid);
    return (struct processes){all.each, found};
}

/* Slow, as the kernel walks every page. */
static size_t fair_share_of(const struct process *process)
{
    static const char label[] = "\nPss:";
    char lines[2 * KIB];
    read_about(process->pid, "smaps_rollup", lines, sizeof lines);
    const char *share = strstr(lines, label);
    return share != NULL ? strtoul(share + strlen(label), NULL, 10) * KIB
                         : process->pages * page_size();
}

struct process_tree_size process_tree_measure(pid_t spared, pid_t first, size_t enough)
{
    struct processes tree = list_descendants(first, spared);
    struct process_tree_size size = {0};
    for (size_t i = 0; i < tree.count; i++) {
        size.processes += tree.each[i].state != 'Z';
        size.busy |= tree.each[i].state == 'R' || tree.each[i].state == 'D';
        size.bytes += tree.each[i].pages * page_size();
    }
    if (size.bytes > enough) {
        size.bytes = 0;
        for (size_t i = 0; i < tree.count; i++)
            size.bytes += fair_share_of(&tree.each[i]);
    }
    free(tree.each);
    return size;
}

/* The children of those that die become ours, so a round that reaps nothing is the last. */
void process_tree_end(pid_t spared)
{
    for (bool reaped = true; reaped;) {
        struct processes tree = list_descendants(1, spared);
        reaped = false;
        for (struct process *each = tree.each; each != tree.each + tree.count; each++) {
            /* A group dies at a stroke, however fast it forks. */
            if (each->group > 1 && each->group != getpgrp())
                kill(-each->group, SIGKILL);
            if (kill(each->pid, SIGKILL) != 0)
                each->parent = 0;
        }
        for (size_t i = 0; i < tree.count; i++)
            if (tree.each[i].parent == getpid())
                reaped |= waitpid(tree.each[i].pid, NULL, __WALL) > 0;
        free(tree.each);
    }
}
