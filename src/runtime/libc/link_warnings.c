/* The linker warns of a function by a section of the library that defines it. So where we wrap one
 * that glibc warns of, the warning has to come from us. */

#define WARN_OF(name, text)                                                                        \
    __asm__(".pushsection .gnu.warning." name ", \"\"\n.asciz \"" text "\"\n.popsection");

#define GETS_IS_DANGEROUS "the `gets' function is dangerous and should not be used."

WARN_OF("gets", GETS_IS_DANGEROUS)
WARN_OF("__gets_chk", GETS_IS_DANGEROUS)
