/* Free vibration of a thick square plate, NAFEMS test FV52, in 20-node bricks; see docs/solid.md.
 * Units are SI. */
#pragma once

#include "cases/case.h"
#include "cases/element/lattice.h"

extern const struct problem_case solid_case;

enum {
    SOLID_SIDE = 10,
    SOLID_THICKNESS = 1
};

enum solid_component {
    SOLID_U,
    SOLID_V,
    SOLID_W,
    SOLID_COMPONENTS
};

struct lattice solid_lattice(struct pool *pool, const struct point *point);

REAL_DECLARE(assemble_function, solid_assemble)

/* Modes that have a known shape, with m and n half waves along x and y. */
enum solid_family {
    SOLID_UNKNOWN,
    SOLID_SHEAR, /* in the plane; Lame's modes have m = n */
    SOLID_BENDING
};

struct solid_mode {
    enum solid_family family;
    long waves;    /* m^2 + n^2 */
    bool vertical; /* most of the motion is along z */
};

/* What each mode of a solution is, judged by its shape, since their order changes with the mesh. */
struct solid_mode *solid_identify(struct pool *pool, const struct point *point,
                                  const struct solution *solution);
/* In Hz, for a mode of a known family. */
void solid_exact(mpfr_ptr frequency, const struct point *point, const struct solid_mode *mode);
