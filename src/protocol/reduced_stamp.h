/* The stamp (stamp.h) of code that is compiled without the plugin. `heapguard cc` includes this in
 * the user's source, so it declares no name. */
#ifndef __ASSEMBLER__
__asm__(".pushsection .note.heapguard, \"a\", %note\n"
        ".balign 4; .long 10, 0, 2; .asciz \"heapguard\"; .balign 4\n"
        ".popsection");
#endif
