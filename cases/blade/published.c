/* Tables 2 and 3 of the paper, and the measured frequencies that it quotes. */
#include "cases/blade/blade.h"
#include "cases/lowest_modes.h"

enum {
    FREQUENCIES = 7
};

static const struct {
    const char *elements, *frequencies[FREQUENCIES];
} table_2[] = {
    {"2", {"83.01", "194.45", "386.17", "443.33", "732.57", "794.56", "1530.01"}},
    {"4", {"80.50", "186.76", "368.36", "413.61", "555.34", "762.07", "951.30"}},
    {"6", {"79.91", "184.30", "362.96", "405.15", "539.49", "736.32", "935.39"}},
    {"8", {"79.70", "183.27", "360.90", "401.30", "531.90", "727.87", "911.45"}},
    {"10", {"79.59", "182.82", "359.91", "399.95", "528.60", "723.89", "894.56"}},
    {"12", {"79.52", "182.54", "359.36", "399.29", "527.04", "721.60", "886.92"}},
    {"14", {"79.48", "182.34", "359.03", "398.83", "526.06", "720.16", "882.57"}},
    {"16", {"79.45", "182.20", "358.81", "398.52", "525.39", "719.20", "879.57"}},
};
static const char *const table_3[FREQUENCIES] = {"92.56",  "199.94", "302.25", "434.62",
                                                 "602.52", "614.58", "926.50"};
static const char *const measured[FREQUENCIES] = {"83.4", "184.8", "344.3", "399.7",
                                                  "500",  "655",   "840"};

static void add_table(struct pool *pool, const struct point *point, struct facts *facts)
{
    if (point_is(point, "variant", "uncoupled")) {
        if (point_is(point, "elements", "8")) {
            facts->counterpart = "Table 3";
            lowest_modes_publish(pool, point, facts, facts->counterpart,
                                 "the paper's model without coupling", table_3, FREQUENCIES);
        }
        return;
    }
    for (size_t i = 0; i < COUNT_OF(table_2); i++)
        if (point_is(point, "elements", table_2[i].elements)) {
            facts->counterpart = "Table 2";
            lowest_modes_publish(pool, point, facts, facts->counterpart,
                                 "the paper's model on the same mesh", table_2[i].frequencies,
                                 FREQUENCIES);
        }
}

void blade_add_published(struct pool *pool, const struct point *point, struct facts *facts)
{
    if (point_is(point, "shear_coefficient", BLADE_USUAL_SHEAR))
        add_table(pool, point, facts);
    lowest_modes_publish(pool, point, facts, "measured", "the real blade; for context only",
                         measured, FREQUENCIES);
}
