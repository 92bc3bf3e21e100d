/* The solid's equations. All bricks are alike, so one is integrated. */
#include "cases/element/assembly.h"
#include "cases/element/shape.h"
#include "cases/element/vibration.h"
#include "cases/solid/material.h"

enum {
    STRAINS = 6 /* xx, yy, zz, xy, yz, zx */
};

static void set_node(struct vibrating_element *brick, struct sheet *sheet, size_t slot)
{
    sheet_run(sheet, "Nx = 2*N_xi/dx; Ny = 2*N_eta/dy; Nz = 2*N_zeta/dz");
    sheet_block(brick->strain + slot, SOLID_COMPONENTS, brick->slots, sheet,
                "Nx, 0,  0,"
                "0,  Ny, 0,"
                "0,  0,  Nz,"
                "Ny, Nx, 0,"
                "0,  Nz, Ny,"
                "Nz, 0,  Nx");
    sheet_block(brick->motion + slot, SOLID_COMPONENTS, brick->slots, sheet,
                "N, 0, 0,"
                "0, N, 0,"
                "0, 0, N");
}

static void integrate(struct vibrating_element *brick, const struct point *point,
                      const struct lattice *lattice)
{
    struct sheet *sheet = solid_sheet(point);
    struct quadrature rule = quadrature_new(3); /* exact for a box */
    real_from_text(sheet_cell(sheet, "nx"), point_text(point, "nx"));
    real_from_text(sheet_cell(sheet, "ny"), point_text(point, "ny"));
    real_from_text(sheet_cell(sheet, "nz"), point_text(point, "nz"));
    sheet_run(sheet, "dx = L/nx; dy = L/ny; dz = h/nz; axial = lambda + 2*mu");
    sheet_values(brick->elasticity, sheet,
                 "axial,  lambda, lambda, 0,  0,  0,"
                 "lambda, axial,  lambda, 0,  0,  0,"
                 "lambda, lambda, axial,  0,  0,  0,"
                 "0,      0,      0,      mu, 0,  0,"
                 "0,      0,      0,      0,  mu, 0,"
                 "0,      0,      0,      0,  0,  mu");
    sheet_values(brick->inertia, sheet,
                 "rho, 0,   0,"
                 "0,   rho, 0,"
                 "0,   0,   rho");
    for (size_t i = 0; quadrature_visit(&rule, AXES, i, sheet); i++) {
        for (size_t node = 0; node < lattice->node_count; node++) {
            shape_serendipity(sheet, lattice->nodes[node]);
            set_node(brick, sheet, node * SOLID_COMPONENTS);
        }
        sheet_run(sheet, "volume = weight*dx*dy*dz/8");
        vibrating_add_point(brick, sheet_cell(sheet, "volume"));
    }
    quadrature_free(&rule);
    sheet_free(sheet);
}

void REAL_NAME(solid_assemble)(const struct assembly_request *request, struct equations *equations)
{
    struct pool pool = {0};
    const struct lattice lattice = solid_lattice(&pool, request->point);
    const struct connectivity connectivity = lattice_connectivity(&pool, &lattice);
    struct vibrating_element brick = vibrating_new(lattice.slots, STRAINS, SOLID_COMPONENTS);
    integrate(&brick, request->point, &lattice);
    struct assembly assembly = assembly_start(request, &connectivity);
    for (size_t i = 0; i < connectivity.elements; i++)
        vibrating_assemble(&assembly, &brick, &connectivity, assembly.element_order[i]);
    assembly_finish(&assembly, equations);
    vibrating_free(&brick);
    pool_clear(&pool);
}
