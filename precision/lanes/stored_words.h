/* Between arrays of struct word and vectors of their two members. */
#pragma once

#include "precision/lanes/vector.h"
#include "precision/word.h"

INLINE void load_words(words *significands, words *heads, const struct word *a, ptrdiff_t step,
                       size_t count)
{
    if (count == LANES) {
        words_load_pairs(significands, heads, &a->significand, 2 * step);
        return;
    }
    if (count == 1) {
        *significands = words_of(a->significand);
        *heads = words_of((uint64_t)a->head);
        return;
    }
    struct word padded[LANES];
#pragma GCC unroll 16
    for (size_t i = 0; i < LANES; i++)
        padded[i] = i < count ? a[(ptrdiff_t)i * step] : (struct word){0};
    words_load_pairs(significands, heads, &padded->significand, 2);
}

INLINE void store_words(struct word *x, ptrdiff_t step, size_t count, words significands,
                        words heads)
{
    if (count == LANES) {
        words_store_pairs(&x->significand, 2 * step, significands, heads);
        return;
    }
    struct word padded[LANES];
    words_store_pairs(&padded->significand, 2, significands, heads);
    for (size_t i = 0; i < count; i++)
        x[(ptrdiff_t)i * step] = padded[i];
}
