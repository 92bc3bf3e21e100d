/* An element with a stiffness, the integral of B^T D B, and a consistent mass, that of N^T W N. */
#pragma once

#include "cases/element/assembly.h"
#include "cases/element/integrate.h"

struct vibrating_element {
    size_t slots, strains, motions;
    real *strain, *elasticity, *motion,
        *inertia;           /* B, D, N and W at one point; the case sets them */
    real *stiffness, *mass; /* lower triangles */
};

#define vibrating_new REAL_NAME(vibrating_new)
#define vibrating_free REAL_NAME(vibrating_free)
#define vibrating_add_point REAL_NAME(vibrating_add_point)
#define vibrating_assemble REAL_NAME(vibrating_assemble)

struct vibrating_element vibrating_new(size_t slots, size_t strains, size_t motions);
void vibrating_free(struct vibrating_element *element);
void vibrating_add_point(struct vibrating_element *element, const real *weight);
/* Adds it to the equations as element "index". */
void vibrating_assemble(struct assembly *assembly, const struct vibrating_element *element,
                        const struct connectivity *connectivity, size_t index);
