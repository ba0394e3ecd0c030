/* What is built, installed and packaged works by itself, and shows only its public names. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

#include <stdlib.h>

#define MAKE "env -u LDFLAGS make -j2 CFLAGS=-O0 "

/* It names nothing of the allocator's, which tempts the linker to leave the library out. */
static void write_client(void)
{
    write_file("client.c", "#include <heapguard.h>\n#include <string.h>\n"
                           "int main(void) {\n"
                           "    strdup(\"lost\");\n"
                           "    return 0;\n"
                           "}\n");
}

static void assert_checked(struct outcome outcome)
{
    only_finding(outcome, "leak");
    assert_contains(outcome.err, "client.c:4");
}

/* $HOME_FOLDER holds bin, lib and include. */
static void assert_every_way_in_works(const char *pkg_config_flags)
{
    const char *tools =
        "PATH=\"$HOME_FOLDER/bin:$PATH\" PKG_CONFIG_PATH=\"$HOME_FOLDER/lib/pkgconfig\"";
    const char *gcc = "gcc -g -fno-builtin -Wl,--as-needed client.c";
    write_client();
    assert_checked(run("%s; %s -I\"$HOME_FOLDER/include\" && heapguard run ./a.out", tools, gcc));
    assert_checked(run("%s; heapguard cc client.c && ./a.out", tools));
    assert_checked(run("%s; eval %s $(pkg-config %s --cflags --libs heapguard) && ./a.out", tools,
                       gcc, pkg_config_flags));
    assert_contains(must_run("%s; echo a8 | mem_shell", tools).out, "Memoire allouee");
    assert_contains(must_run("%s; LANGUAGE=fr heapguard --help", tools).out, "Pour commencer");
    assert_contains(run("LANGUAGE=fr ./a.out").err, "fuite de mémoire");
}

static void assert_other_links_work(void)
{
    const char *gcc =
        "gcc -g -fno-builtin client.c -I\"$HOME_FOLDER/include\" -L\"$HOME_FOLDER/lib\"";
    assert_checked(run("%s -u malloc -lmyalloc && ./a.out", gcc));
    assert_checked(run("%s -u malloc -l:libheapguard.a && ./a.out", gcc));
}

static void set_home(const char *folder)
{
    setenv("HOME_FOLDER", realpath(folder, NULL), 1);
}

TEST(the_build_folder_works_as_it_is)
{
    set_home(BUILD_DIR);
    assert_every_way_in_works("");
    assert_other_links_work();
}

TEST(an_installation_and_the_debian_package_outlive_their_source)
{
    must_run("make -C \"$SOURCE\" BUILD=\"$PWD\" dist && tar -xf heapguard-*.tar.gz && "
             "mv heapguard-" HEAPGUARD_VERSION " source");
    assert_contains(must_run(MAKE "-C source demo INSTALL_PACKAGES=no").out, "examples/names.c:9");
    must_run(MAKE "-C source install PREFIX=\"$PWD/my tools\" && " MAKE "-C source deb && "
                  "dpkg-deb -x source/build/*.deb unpacked");
    must_run(MAKE "-C source install DESTDIR=\"$PWD/stage\" && "
                  "grep -x prefix=/usr/local stage/usr/local/lib/pkgconfig/heapguard.pc && " MAKE
                  "-C source uninstall DESTDIR=\"$PWD/stage\"");
    ck_assert_str_eq(must_run("find stage ! -type d && rm -r source").out, "");

    set_home("my tools");
    assert_every_way_in_works("");
    assert_other_links_work();
    must_run("test -s 'my tools/share/doc/heapguard/docs/options.md'");
    must_run(
        "cd unpacked/usr/share/doc/heapguard/docs && test -f $(grep -o '[a-z-]*\\.svg' arena.md | "
        "tail -1)");
    set_home("unpacked/usr");
    assert_every_way_in_works("--define-prefix");
}

/* A compiler that finds no header stands for a machine with no development packages. */
TEST(missing_packages_are_named)
{
    const char *targets[] = {"all", "demo INSTALL_PACKAGES=no"};
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        struct outcome outcome = run("make -C \"$SOURCE\" BUILD=\"$PWD\" CC=false %s", targets[i]);
        ck_assert_int_ne(outcome.status, 0);
        assert_contains(
            outcome.err,
            "apt-get install libc6-dev libdw-dev libelf-dev libjansson-dev libunwind-dev");
    }
}

static const char *const libraries[] = {"libheapguard", "libheapguard-arena"};

TEST_EACH(every_exported_name_is_public_or_replaces_libcs, COUNT_OF(libraries))
{
    must_run("names() { nm -gj --defined-only \"$@\" | sed 's/@.*//' | sort -u; }; "
             "names -D \"$BUILT/lib/%s.so\" > shared; names \"$BUILT/lib/%s.a\" > static; "
             "names -D $(gcc -print-file-name=libc.so.6) $(g++ -print-file-name=libstdc++.so) > "
             "allowed; "
             "grep -rhoE '\\w+\\(' \"$SOURCE/include\" | tr -d '(' >> allowed",
             libraries[_i], libraries[_i]);
    must_run("test -s shared && cmp shared static");
    const char *newer_than_libc = "^(__asan_|__heapguard_|__link_this_with|__isoc23_|__inet_ntop_"
                                  "chk|free_sized|free_aligned_sized|strlc)";
    ck_assert_str_eq(run("grep -vxFf allowed shared | grep -vE '%s'", newer_than_libc).out, "");
    assert_contains(must_run("readelf -d \"$BUILT/lib/%s.so\" | grep SONAME", libraries[_i]).out,
                    ".so." HEAPGUARD_ABI "]");
}
