/* Elements with stiffness and consistent mass. */
#include "cases/element/vibration.h"

#include <stdlib.h>

struct vibrating_element vibrating_new(size_t slots, size_t strains, size_t motions)
{
    return (struct vibrating_element){.slots = slots,
                                      .strains = strains,
                                      .motions = motions,
                                      .strain = reals_new(strains * slots),
                                      .elasticity = reals_new(strains * strains),
                                      .motion = reals_new(motions * slots),
                                      .inertia = reals_new(motions * motions),
                                      .stiffness = reals_new(slots * slots),
                                      .mass = reals_new(slots * slots)};
}

void vibrating_free(struct vibrating_element *element)
{
    free(element->strain);
    free(element->elasticity);
    free(element->motion);
    free(element->inertia);
    free(element->stiffness);
    free(element->mass);
}

void vibrating_add_point(struct vibrating_element *element, const real *weight)
{
    add_congruence(element->stiffness, weight, element->strain, element->elasticity,
                   element->strains, element->slots);
    add_congruence(element->mass, weight, element->motion, element->inertia, element->motions,
                   element->slots);
}

void vibrating_assemble(struct assembly *assembly, const struct vibrating_element *element,
                        const struct connectivity *connectivity, size_t index)
{
    const size_t *unknowns = connectivity->unknowns + index * connectivity->slots;
    assembly_add_matrix(assembly, STIFFNESS, unknowns, element->slots, element->stiffness);
    assembly_add_matrix(assembly, MASS, unknowns, element->slots, element->mass);
}
