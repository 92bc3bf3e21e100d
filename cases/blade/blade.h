/* Yardimoglu and Inman's pre-twisted turbine blade; see docs/blade.md. Units are cm, g and s. */
#pragma once

#include "cases/case.h"
#include "cases/element/lattice.h"

extern const struct problem_case blade_case;

#define BLADE_LENGTH "71.65"
#define BLADE_USUAL_SHEAR "5/6"

enum {
    BLADE_COMPONENTS = 7, /* u, v, theta_x, theta_y, psi_x, psi_y, theta_z */
    BLADE_PROPERTIES = 10,
    BLADE_TERMS = 9
};

/* A property of the section, as a polynomial in the distance from the root. */
struct blade_property {
    const char *name, *derivative_name; /* the latter NULL if none is needed */
    const char *coefficients[BLADE_TERMS];
};
extern const struct blade_property blade_properties[BLADE_PROPERTIES];

struct lattice blade_lattice(struct pool *pool, const struct point *point);
void blade_add_published(struct pool *pool, const struct point *point, struct facts *facts);

REAL_DECLARE(assemble_function, blade_assemble)
