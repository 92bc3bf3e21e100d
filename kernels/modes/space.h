/* What spectrum slicing and the refinement of modes ask of generic code, as plain code sees it.
 *
 * A space holds a factor of K - shift M, and so the operator T = (K - shift M)^-1 M. Its
 * eigenvalues are theta = 1 / (lambda - shift), of which the largest belong to the modes just above
 * the shift. T is self-adjoint in the metric, which is M, or K for buckling. The vectors of a space
 * are orthonormal in it. The locked ones are modes that were found, and the active ones that follow
 * are being improved. All numbers are those of the scaled problem, and sizes are exponents of two.
 */
#pragma once

#include "kernels/modes/task.h"

/* The first member of each engine's own structure. */
struct mode_space {
    const struct space_kernels *kernels;
};

/* Of K - shift M + slack I. */
struct shift_trial {
    struct factor_analysis analysis;
    mpfr_ptr shift; /* is rounded into the arithmetic */
    int slack;      /* -1, 0 or 1 times 2^SLACK_BITS epsilon */
    enum {
        KEEP_NEVER,
        KEEP_IF_EXPECTED,
        KEEP_ALWAYS,
        KEEP_INSTEAD /* the old one is given up beforehand */
    } keep;          /* whether the factor becomes that of T */
    size_t expected;
    /* The results. */
    size_t negative; /* pivots, if the method tells */
    struct ending ending;
};

enum {
    SLACK_BITS = 6 /* more than rounding changes the scaled K, whose diagonal is near 1 */
};

struct ritz_pair {
    long theta;
    long change; /* the part of T x that lay outside the space, relative to theta */
    long noise;  /* the change that rounding may make in the eigenvalue */
};

/* The leading active vectors, as far as their theta is positive and more than rounding. */
struct ritz_pairs {
    size_t count;
    struct vector eigenvalues; /* ascending */
    struct ritz_pair *pairs;
    long largest_theta; /* in modulus, of all that the present shift has shown */
    long least_image;   /* the length of the shortest T x; no theta outside is much larger */
};

/* One step towards each of several modes; see correction.h. Blocks have a column for each. */
struct correction_block {
    size_t columns, iterations;
    struct vector residuals;
    struct vector distances; /* from the shift to each eigenvalue */
    struct vector weights;   /* of each locked vector's share of the residual, in the step */
    struct vector factors;   /* three for each column in each iteration */
    /* New vectors. */
    struct vector steps, shares;
};

/* What is false, or gives nothing, may have set the task's ending. */
struct space_kernels {
    struct mode_space *(*create)(struct modal_task *task);
    bool (*factor)(struct mode_space *space, struct shift_trial *trial);
    /* Makes random vectors the active ones, so many or all that there is room for. */
    void (*start)(struct mode_space *space, size_t count);
    /* Makes Ritz vectors of the largest theta the active ones: those wanted, and a few more.
     * Returns how many of the leading ones have converged. */
    size_t (*lanczos)(struct mode_space *space, size_t wanted);
    /* A step of subspace iteration, with a Rayleigh-Ritz projection. The result is to be freed. */
    struct ritz_pairs (*step)(struct mode_space *space);
    void (*lock)(struct mode_space *space, size_t count);
    /* Keeps only these locked vectors, in this order and with x^H M x = 1, and copies them. After
     * that the space serves only for corrections. */
    struct vector (*finish)(struct mode_space *space, const size_t *columns, size_t count);
    void (*correct)(struct mode_space *space, struct correction_block *block);
    void (*destroy)(struct mode_space *space);
};

SCALAR_DECLARE(const struct space_kernels, space_kernels)
