/* Allocation that cannot fail, and pools. */
#include "base/memory.h"

#include <malloc.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "base/failure.h"

enum {
    POOL_BLOCK_UNITS = 1024,
    HUGE_PAGE = 2 << 20,
    SMALL_ARRAY = 32 << 10,
    WORKER_HEAP =
        32 << 20, /* the most that M_MMAP_THRESHOLD takes; the heap reuses smaller arrays */
    LARGEST_SPARE = 256 << 20 /* which no estimate of memory counts */
};

struct pool_block {
    struct pool_block *older;
    size_t used, capacity;
    max_align_t units[];
};

static _Noreturn void out_of_memory(size_t count, size_t size)
{
    fprintf(stderr, "precsweep: out of memory: no room for %.0f more bytes\n",
            (double)count * (double)size);
    _Exit(EXIT_SYSTEM);
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(larger(count, 1), larger(size, 1));
    if (!memory)
        out_of_memory(count, size);
    return memory;
}

static void *_Atomic spare;

void release_for_reuse(void *memory)
{
    const size_t bytes = malloc_usable_size(memory);
    free(bytes >= WORKER_HEAP && bytes <= LARGEST_SPARE ? atomic_exchange(&spare, memory) : memory);
}

/* NULL unless it fits, and then it is given up. */
static void *take_spare(size_t bytes)
{
    void *memory = atomic_exchange(&spare, NULL);
    if (malloc_usable_size(memory) - bytes <= 2 * (size_t)HUGE_PAGE)
        return memory;
    free(memory);
    return NULL;
}

void *allocate_unset(size_t count, size_t size)
{
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes))
        out_of_memory(count, size);
    void *memory = bytes >= WORKER_HEAP ? take_spare(bytes) : NULL;
    if (!memory &&
        posix_memalign(&memory, bytes < HUGE_PAGE ? CACHE_LINE : HUGE_PAGE, larger(bytes, 1)) != 0)
        out_of_memory(count, size);
    if (bytes >= HUGE_PAGE)
        madvise(memory, bytes, MADV_HUGEPAGE);
    return memory;
}

void *reallocate(void *memory, size_t count, size_t size)
{
    void *moved = reallocarray(memory, larger(count, 1), larger(size, 1));
    if (!moved)
        out_of_memory(count, size);
    return moved;
}

void heap_prepare_to_fork(void)
{
    free(atomic_exchange(&spare, NULL));
    mallopt(M_MMAP_THRESHOLD, SMALL_ARRAY);
}

void heap_take_huge_pages(void)
{
    static char *padding; /* fills the heap up to the first huge page */
    mallopt(M_MMAP_THRESHOLD, WORKER_HEAP);
    mallopt(M_TRIM_THRESHOLD, 2 * WORKER_HEAP);
    padding = reallocate(NULL, WORKER_HEAP - HUGE_PAGE, 1);
    const size_t gap = -(uintptr_t)padding % HUGE_PAGE;
    madvise(padding + gap, WORKER_HEAP - 2 * HUGE_PAGE, MADV_HUGEPAGE);
    padding = reallocate(padding, gap, 1);
}

void *pool_allocate(struct pool *pool, size_t count, size_t size)
{
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes))
        out_of_memory(count, size);
    const size_t units = bytes / sizeof(max_align_t) + 1;
    struct pool_block *block = pool->newest;
    if (!block || block->capacity - block->used < units) {
        const size_t capacity = larger(units, POOL_BLOCK_UNITS);
        block = allocate(capacity + sizeof *block / sizeof(max_align_t) + 1, sizeof(max_align_t));
        block->capacity = capacity;
        block->older = pool->newest;
        pool->newest = block;
    }
    block->used += units;
    return block->units + block->used - units;
}

void *pool_grow(struct pool *pool, void *items, size_t count, size_t size)
{
    /* The capacity is the next power of two, so it need not be stored. */
    if (count & (count - 1))
        return items;
    void *grown = pool_allocate(pool, larger(2 * count, 1), size);
    return count ? memcpy(grown, items, count * size) : grown;
}

char *pool_text(struct pool *pool, const char *text)
{
    if (!text)
        return NULL;
    const size_t size = strlen(text) + 1;
    return memcpy(pool_allocate(pool, size, 1), text, size);
}

char *pool_vformat(struct pool *pool, const char *format, va_list arguments)
{
    char *text = NULL;
    if (vasprintf(&text, format, arguments) < 0)
        out_of_memory(strlen(format), 1);
    char *kept = pool_text(pool, text);
    free(text);
    return kept;
}

char *pool_format(struct pool *pool, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = pool_vformat(pool, format, arguments);
    va_end(arguments);
    return text;
}

char *pool_join(struct pool *pool, const char *list, const char *separator, const char *item)
{
    return list && *list ? pool_format(pool, "%s%s%s", list, separator, item)
                         : pool_text(pool, item);
}

void pool_clear(struct pool *pool)
{
    while (pool->newest) {
        struct pool_block *older = pool->newest->older;
        free(pool->newest);
        pool->newest = older;
    }
}
