/* Sparse products with several vectors at once. */
#pragma once

#include "kernels/system/equations.h"

enum {
    LEAST_BUNDLE = 4, /* fewer vectors are quicker one by one */
    BUNDLE = 8        /* so many vectors take little longer than three */
};

/* The bits that subtract_product gives for each y[j] and x[j]. All y have one width. */
void subtract_products(const struct vector *y, const struct pattern *pattern,
                       const struct vector *matrix, const struct vector *x, size_t count);
