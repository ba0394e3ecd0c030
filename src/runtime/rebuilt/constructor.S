/* `heapguard cc` links this into each program and library, as start.o: code that was rebuilt
 * without the plugin has no constructor of its own. This one runs before any of the program's. */
    .section .init_array.00001, "aw"
    .balign 8
    .quad __heapguard_start_1

    .section .note.GNU-stack, "", %progbits
