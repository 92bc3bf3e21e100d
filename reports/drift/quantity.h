/* Finding a quantity again in another sweep. */
#pragma once

#include <strings.h>

#include "reports/record.h"

/* Its position, or the count. */
static inline size_t quantity_position(const struct point_record *point, const char *name)
{
    size_t i = 0;
    while (i < point->quantity_count && strcasecmp(point->quantities[i].name, name) != 0)
        i++;
    return i;
}
