/* Writing a point's matrices, load and reference solution into a folder. */
#pragma once

#include "cases/case.h"

struct exported {
    const char *folder;
    const char *problem;      /* "plate frequency=3000 width=8" */
    struct settings files;    /* each name, with what the file holds */
    const char *command;      /* that reads them back */
    const char *no_reference; /* why there is no solution among them, or NULL */
};

/* Refuses a folder in which a file would be replaced that an export did not write. */
bool export_check_folder(struct pool *pool, const char *folder, struct failure *failure);

/* "exported" comes with its folder, which is made if it is not there. */
bool export_point(struct pool *pool, const struct point *point, mpfr_prec_t reference_bits,
                  struct exported *exported, struct failure *failure);
