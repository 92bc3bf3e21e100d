/* The slab's equations. */
#include "cases/element/assembly.h"
#include "cases/slab/element.h"

static void add_penalty(struct assembly *assembly, const struct slab_mesh *mesh)
{
    REAL(penalty);
    real_from_text(penalty, mesh->penalty);
    for (size_t i = 0; i <= mesh->axes[0].spans; i++)
        for (size_t j = 0; j <= mesh->axes[1].spans; j++) {
            const struct place column = {{mesh->axes[0].first[i], mesh->axes[1].first[j]}};
            assembly_add_entry(assembly, STIFFNESS, lattice_unknown(&mesh->lattice, column, SLAB_W),
                               penalty);
        }
}

void REAL_NAME(slab_assemble)(const struct assembly_request *request, struct equations *equations)
{
    struct slab_mesh *mesh = slab_mesh_new(request->point);
    struct slab_elements elements = slab_elements_new(request->point, mesh);
    const struct connectivity connectivity = lattice_connectivity(&mesh->pool, &mesh->lattice);
    struct assembly assembly = assembly_start(request, &connectivity);
    for (size_t i = 0; i < connectivity.elements; i++) {
        const size_t e = assembly.element_order[i];
        const size_t *unknowns = connectivity.unknowns + e * SLAB_SLOTS;
        const struct slab_element *element =
            slab_element_at(&elements, lattice_element(&mesh->lattice, e));
        assembly_add_matrix(&assembly, STIFFNESS, unknowns, SLAB_SLOTS, element->stiffness);
        for (size_t slot = 0; slot < SLAB_SLOTS; slot++)
            assembly_add_entry(&assembly, LOAD, unknowns[slot], &element->load[slot]);
    }
    if (mesh->penalty)
        add_penalty(&assembly, mesh);
    assembly_finish(&assembly, equations);
    slab_elements_free(&elements);
    slab_mesh_free(mesh);
}
