/* A soft float of several limbs across lanes, for formats of up to 256 bits. */
#pragma once

#include "precision/lanes/rounding.h"
#include "precision/real.h"

enum {
    LIMB_BITS = 52,
    MOST_LIMBS = 5,
    MOST_SUMS = 16, /* in a batch */
    SPARE_BITS = 4  /* one to carry into and three to round by */
};

static const uint64_t LIMB_MASK = ((uint64_t)1 << LIMB_BITS) - 1;

/* The first limb is the most significant, and has its top bit set except in a zero. */
struct limbs {
    words exponent, negative; /* the latter is a mask */
    words limb[MOST_LIMBS];
};

/* x = a times one lane of b. */
struct limb_product {
    struct limbs *x;
    const struct limbs *a, *b;
    size_t lane;
};

struct limb_sum {
    struct limbs *x;
    const struct limbs *a, *b;
    bool subtract;
};

/* The format, limb by limb. See struct lane_rounding. */
struct limb_format {
    uint64_t kept[MOST_LIMBS], increment[MOST_LIMBS], if_negative[MOST_LIMBS], if_odd[MOST_LIMBS];
    /* The operations of a batch overlap, so none may use the result of another. */
    void (*multiply)(const struct limb_format *format, const struct limb_product *batch,
                     size_t size);
    void (*add)(const struct limb_format *format, const struct limb_sum *batch, size_t size);
};

#define limb_format_set GENERIC_NAME(ISA, limb_format_set)
/* False if the format is too wide, or is rounded stochastically. */
bool limb_format_set(struct limb_format *result, const struct format *format);
