/* The gradients of a case's quantities with respect to its unknowns, from "evaluate" alone.
 *
 * One difference for each unknown would cost n evaluations. But a quantity mostly reads only a few
 * unknowns, which bisection finds in a few evaluations each, or it is the solution's length, which
 * one evaluation recognises. A quantity that is neither is given up. */
#pragma once

#include "harness/explain/inverse.h"
#include "harness/measure/reference.h"

enum gradient_kind {
    GRADIENT_NONE,   /* the quantity is zero, or was given up */
    GRADIENT_SPARSE, /* it is among the entries */
    GRADIENT_RADIAL, /* that of the Euclidean norm */
};

struct gradients {
    enum gradient_kind *kinds; /* for each quantity */
    struct gradient_entry {
        size_t quantity, unknown;
        estimate value;
    } * entries;
    size_t count;
    size_t evaluations;
};

struct gradients gradients_find(struct pool *pool, const struct point *point,
                                const struct reference *reference);
/* Fills in g, such that the quantity changes by the real part of g^T dx, relative to itself. */
void gradient_spell(const struct gradients *gradients, const struct reference *reference,
                    size_t quantity, estimate *g);
