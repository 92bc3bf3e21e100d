/* Refines a cluster of approximate modes to any accuracy, by residual inverse iteration:
 *
 *     X -= (K - mu M)^-1 (K X - M X (X^H K X)),
 *
 * with the residual in MPFR and a narrow factor, whose shift mu lies just below the cluster. Each
 * step multiplies the error by about the cluster's distance from mu over that of the next mode. */
#pragma once

#include "harness/measure/span.h"
#include "kernels/factor.h"

struct cluster {
    const struct arithmetic *arithmetic; /* of the approximate modes and of the factor */
    const struct solution *approximate;
    size_t first, end; /* its modes */
    long double noise; /* of their eigenvalues */
    /* Set by cluster_refine. */
    struct factor *factor;
    struct mode *modes;
};

/* Until the scaled residual is below 2^-goal, holding the modes in "bits". False if it stalls. */
bool cluster_refine(struct cluster *cluster, const struct equations *equations, mpfr_prec_t bits,
                    long goal);
/* Forms the products afresh from other equations, in their width, and takes one step on those. */
void cluster_adapt(struct cluster *cluster, const struct equations *equations);
/* Resolves the cluster into eigenpairs, and puts them at their places in the solution. */
void cluster_store(const struct cluster *cluster, const struct solution *solution);
void cluster_free(struct cluster *cluster);
