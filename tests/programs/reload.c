/* Built with -DPLUGIN, a library that leaks; else a program that loads each in turn. */
#include <dlfcn.h>
#include <stdlib.h>

#ifdef PLUGIN
void PLUGIN(void)
{
    *(char *)malloc(1) = 0;
}
#else
int main(int argc, char **argv)
{
    for (int i = 1; i + 1 < argc; i += 2) {
        void *plugin = dlopen(argv[i], RTLD_NOW);
        ((void (*)(void))dlsym(plugin, argv[i + 1]))();
        dlclose(plugin);
    }
}
#endif
