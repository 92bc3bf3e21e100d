/* The solid's data, in the working arithmetic. */
#pragma once

#include "cases/element/sheet.h"
#include "cases/solid/solid.h"

/* A new sheet with L, h, rho, nu, and Lame's constants lambda and mu. */
static inline struct sheet *solid_sheet(const struct point *point)
{
    struct sheet *sheet = sheet_new();
    real_from_long(sheet_cell(sheet, "L"), SOLID_SIDE);
    real_from_long(sheet_cell(sheet, "h"), SOLID_THICKNESS);
    real_from_text(sheet_cell(sheet, "nu"), point_text(point, "poisson"));
    sheet_run(sheet, "E = 200e9; rho = 8000;"
                     "lambda = E*nu/((1 + nu)*(1 - 2*nu)); mu = E/(2*(1 + nu))");
    return sheet;
}
