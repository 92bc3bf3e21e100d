/* Plain bytes between a worker and its parent. Both are the same program, so layouts agree. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

/* A failed write shows as a failed read at the other end. */
#define STREAM_WRITE(stream, items, count) ((void)fwrite(items, sizeof *(items), count, stream))
#define STREAM_READ(stream, items, count)                                                          \
    (fread(items, sizeof *(items), count, stream) == (size_t)(count))
