/* The slab's nodes as users see them: by name, and on a grid. */
#include "cases/slab/slab.h"

enum {
    MOST_GRID_LINES = 40
};

static double metres(const struct slab_axis *axis, size_t station)
{
    mpq_t exact;
    mpq_init(exact);
    NUMBER(nearest, 53);
    slab_coordinate(exact, axis, station);
    mpfr_set_q(nearest, exact, MPFR_RNDN);
    mpq_clear(exact);
    return mpfr_get_d(nearest, MPFR_RNDN);
}

const char *slab_name_unknown(struct pool *pool, const struct point *point, size_t unknown)
{
    static const char *const components[] = {"w", "w_x", "w_y", "w_xy"};
    struct slab_mesh *mesh = slab_mesh_new(point);
    size_t component = 0;
    const struct place node = lattice_locate(&mesh->lattice, unknown, &component);
    const char *support = point_is(point, "support", "edges") ? "edge" : "column";
    const char *name =
        pool_format(pool, "%s (%g, %g) %s", slab_is_supported(mesh, node) ? support : "node",
                    metres(&mesh->axes[0], node.at[0]), metres(&mesh->axes[1], node.at[1]),
                    components[component]);
    slab_mesh_free(mesh);
    return name;
}

/* Every station if there is room, and otherwise evenly spread ones, with both edges. */
static size_t station_of_line(size_t line, size_t lines, size_t stations)
{
    return (line * (stations - 1) + (lines - 1) / 2) / larger(lines - 1, 1);
}

static const double *line_positions(struct pool *pool, const struct slab_axis *axis, size_t lines,
                                    size_t stations)
{
    double *positions = pool_allocate(pool, lines, sizeof *positions);
    for (size_t line = 0; line < lines; line++)
        positions[line] = metres(axis, station_of_line(line, lines, stations));
    return positions;
}

struct grid slab_grid(struct pool *pool, const struct point *point)
{
    struct slab_mesh *mesh = slab_mesh_new(point);
    const size_t *stations = mesh->lattice.stations;
    const size_t columns = smaller(stations[0], MOST_GRID_LINES);
    const size_t rows = smaller(stations[1], MOST_GRID_LINES);
    size_t *unknowns = pool_allocate(pool, rows * columns, sizeof *unknowns);
    for (size_t row = 0; row < rows; row++)
        for (size_t column = 0; column < columns; column++) {
            const struct place node = {{station_of_line(column, columns, stations[0]),
                                        station_of_line(row, rows, stations[1])}};
            unknowns[row * columns + column] = lattice_unknown(&mesh->lattice, node, SLAB_W);
        }
    const struct grid grid = {.name = "deflection",
                              .unit = "mm",
                              .columns = columns,
                              .rows = rows,
                              .x = line_positions(pool, &mesh->axes[0], columns, stations[0]),
                              .y = line_positions(pool, &mesh->axes[1], rows, stations[1]),
                              .unknowns = unknowns};
    slab_mesh_free(mesh);
    return grid;
}
