/* The strip's mesh, and its unknowns, which are numbered across the strip first. */
#include "cases/plate/plate.h"

const struct plate_layer plate_layers[PLATE_LAYERS] = {
    {PLATE_WATER, 10, PLATE_COARSE_LENGTH},
    {PLATE_RUBBER, 8, PLATE_COARSE_LENGTH},
    {PLATE_RUBBER, 45, "0.05"},
    {PLATE_WATER, 10, PLATE_COARSE_LENGTH},
};

struct plate_mesh plate_mesh(const struct point *point)
{
    struct plate_mesh mesh = {.width = point_whole(point, "width"),
                              .subdivide = point_whole(point, "subdivide")};
    for (size_t i = 0; i < PLATE_LAYERS; i++) {
        mesh.steel_line = mesh.length;
        mesh.length += plate_layers[i].elements * mesh.subdivide;
    }
    return mesh;
}

size_t plate_layer_at(const struct plate_mesh *mesh, size_t line)
{
    size_t layer = 0;
    for (line /= mesh->subdivide; layer + 1 < PLATE_LAYERS; layer++) {
        if (line < plate_layers[layer].elements)
            break;
        line -= plate_layers[layer].elements;
    }
    return layer;
}

size_t plate_unknown(const struct plate_mesh *mesh, size_t line, size_t place,
                     enum plate_component component)
{
    /* Nodes on the sides have u alone; inner ones have v, and on the steel a rotation. */
    const size_t inner = line == mesh->steel_line ? 3 : 2;
    if (component >= (place == 0 || place == mesh->width ? 1 : inner))
        return NO_UNKNOWN;
    const size_t before = 2 * mesh->width * line + (line > mesh->steel_line ? mesh->width - 1 : 0);
    return before + (place ? 1 + inner * (place - 1) : 0) + component;
}

const char *plate_name_unknown(struct pool *pool, const struct point *point, size_t unknown)
{
    static const char *const substances[] = {"water", "rubber", "steel"};
    static const char *const components[] = {"x", "y", "rotation"};
    const struct plate_mesh mesh = plate_mesh(point);
    size_t line = smaller(unknown / (2 * mesh.width), mesh.length);
    if (plate_unknown(&mesh, line, 0, PLATE_X) > unknown)
        line--;
    size_t place = mesh.width;
    while (plate_unknown(&mesh, line, place, PLATE_X) > unknown)
        place--;
    const enum plate_substance substance =
        line == mesh.steel_line ? PLATE_STEEL : plate_layers[plate_layer_at(&mesh, line)].substance;
    return pool_format(pool, "%s node %zu %s", substances[substance],
                       line * (mesh.width + 1) + place + 1,
                       components[unknown - plate_unknown(&mesh, line, place, PLATE_X)]);
}
