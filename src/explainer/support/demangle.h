/* Makes the symbols of C++ readable. */
#pragma once

/* "Stack<int>::push" for "_ZN5StackIiE4pushEi": without a result or parameters, and with long
 * template arguments left out. Any other name comes back as it is. It is a kept string. */
const char *demangled(const char *symbol);
