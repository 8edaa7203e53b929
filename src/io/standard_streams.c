#include "io/standard_streams.h"

#include <fcntl.h>
#include <unistd.h>

// Each is opened the wrong way round. For the outputs a folder is better than /dev/null, which
// could be opened again for writing as /dev/stderr or /dev/fd/1.
static int open_placeholder(int descriptor) {
    if (descriptor == STDIN_FILENO)
        return open("/dev/null", O_WRONLY);
    const int folder = open("/", O_RDONLY);
    return folder >= 0 ? folder : open("/dev/null", O_RDONLY);
}

bool standard_streams_reserve(void) {
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0 && open_placeholder(descriptor) != descriptor)
            return false;
    return true;
}
