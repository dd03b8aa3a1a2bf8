// Preloaded into the program, it never finishes flushing a file as large as a mesh. That stands for
// any work that cannot check for a cancel.

#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>

extern "C" int fsync(int descriptor) {
    constexpr off_t table_bytes = 2000;  // a batch's table of one input is smaller
    struct stat file{};
    if (fstat(descriptor, &file) != 0 || file.st_size < table_bytes) return 0;
    std::fputs("stalled\n", stderr);
    for (;;) pause();
}
