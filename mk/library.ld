/* Gathers a library's objects into one, between the bounds that src/base/self.h declares. */
SECTIONS {
    .text 0 : { HIDDEN(self_code_start = .); *(.text .text.*) HIDDEN(self_code_end = .); }
    heapguard_reals 0 : ALIGN(16) { HIDDEN(reals_start = .); *(heapguard_reals) HIDDEN(reals_end = .); }
    .bss 0 : { HIDDEN(self_state_start = .); *(.bss .bss.*) HIDDEN(self_state_end = .); }
}
