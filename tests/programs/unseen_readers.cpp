// Reads every value of a byte, at each place in a word, by ways that no wrapper sees. It is correct.
#include <cstring>
#include <iconv.h>
#include <sstream>
#include <sys/syscall.h>
#include <unistd.h>

static volatile long sink;

static void by_the_kernel(char *to, char byte)
{
    int ends[2];
    if (pipe(ends) != 0 || write(ends[1], &byte, 1) != 1 || syscall(SYS_read, ends[0], to, 1) != 1)
        _exit(1);
    close(ends[0]);
    close(ends[1]);
}

static void by_a_stream(char *to, char byte)
{
    std::istringstream(std::string(1, byte)).get(*to);
}

static void by_iconv(char *to, char byte)
{
    static iconv_t same = iconv_open("ISO-8859-1", "ISO-8859-1");
    char *from = &byte;
    size_t left = 1, room = 1;
    if (iconv(same, &from, &left, &to, &room) != 0)
        _exit(1);
}

int main()
{
    for (auto reader : {by_the_kernel, by_a_stream, by_iconv}) {
        for (int round = 0; round < 256 * 8; round++) {
            char local[8], *block = new char[8];
            for (char *bytes : {+local, block}) {
                reader(bytes + round % 8, static_cast<char>(round / 8));
                char copy[2] = {bytes[round % 8], 0};
                sink = bytes[round % 8] + 1 + strlen(copy);
            }
            delete[] block;
        }
    }
}
