/* The table of solvers. */
#include "kernels/solver.h"

#include <string.h>
#include <strings.h>

#include "kernels/lapack/library.h"

static void solve_directly(const struct solve_request *request, struct solve_result *result)
{
    const struct equations *equations = request->equations;
    const struct factor_request wanted = {.method = request->choice->solver->method,
                                          .arithmetic = request->arithmetic,
                                          .pattern = &equations->pattern,
                                          .matrix = &equations->matrix,
                                          .symmetry = equations->outline.symmetry,
                                          .fault = request->fault};
    struct factor *factor = factor_new(&wanted, &result->verdict);
    if (!factor)
        return;
    result->solution.values = factor_solve(factor, &equations->load);
    result->factor_seconds = factor->factor_seconds;
    result->solve_seconds = factor->solve_seconds;
    factor_trace(factor, result->factor_trace);
    factor_free(factor);
}

static double direct_bytes(const struct solver *solver, const struct outline *outline,
                           const struct arithmetic *arithmetic)
{
    return factor_bytes(solver->method, outline, arithmetic);
}

static const char *needs_symmetry(const struct outline *outline,
                                  const struct arithmetic *arithmetic)
{
    (void)arithmetic;
    return outline->symmetry == GENERAL ? "the matrix is not symmetric or Hermitian" : NULL;
}

static const char *needs_self_adjoint(const struct outline *outline,
                                      const struct arithmetic *arithmetic)
{
    (void)arithmetic;
    return outline->symmetry == HERMITIAN ||
                   (outline->symmetry == SYMMETRIC && !outline->is_complex)
               ? NULL
               : "the matrix is not real symmetric or Hermitian";
}

static const char *needs_lapack(const struct outline *outline, const struct arithmetic *arithmetic)
{
    (void)outline;
    return lapack_supports(arithmetic) ? NULL : "LAPACK exists only in float and double";
}

static const struct solver solvers[] = {
    {.name = "ldlt",
     .summary = "profile LDL^T without pivoting, as NASTRAN's symmetric path",
     .method = FACTOR_LDLT,
     .objection = needs_symmetry,
     .bytes = direct_bytes,
     .solve = solve_directly},
    {.name = "cholesky",
     .summary = "profile Cholesky, for positive definite matrices",
     .method = FACTOR_CHOLESKY,
     .objection = needs_self_adjoint,
     .bytes = direct_bytes,
     .solve = solve_directly},
    {.name = "lu",
     .summary = "banded LU with partial pivoting",
     .method = FACTOR_LU,
     .bytes = direct_bytes,
     .solve = solve_directly},
    {.name = "lapack",
     .summary = "LAPACK's banded LU (xGBTRF), in float and double",
     .method = FACTOR_LAPACK,
     .objection = needs_lapack,
     .bytes = direct_bytes,
     .solve = solve_directly},
};

const struct solver *solver_at(size_t index)
{
    return index < COUNT_OF(solvers) ? &solvers[index] : NULL;
}

static bool suits(const struct solver *solver, const struct outline *outline)
{
    return solver->for_modes == (outline->kind == PROBLEM_MODAL);
}

bool solver_choose(struct solver_choice *choice, const char *text, const struct outline *outline,
                   struct failure *failure)
{
    const size_t length = strcspn(text, ":");
    const struct solver *found = NULL;
    size_t listed = 0;
    failure_set(failure, EXIT_USAGE, "unknown solver '%s'; choose from", text);
    for (const struct solver *solver = solvers; solver < solvers + COUNT_OF(solvers); solver++) {
        const bool named = strncasecmp(text, solver->name, length) == 0 && !solver->name[length];
        if (named && (!found || suits(solver, outline)))
            found = solver;
        if (suits(solver, outline))
            failure_add_choice(failure, listed++, solver->name);
    }
    if (!found)
        return false;
    const char *option = text[length] ? text + length + 1 : NULL;
    if (option && !found->check_option)
        return REFUSE(failure, "solver '%s': %s takes no option", text, found->name);
    if (option && strlen(option) >= sizeof choice->option)
        return REFUSE(failure, "solver '%s': the option is too long", text);
    *choice = (struct solver_choice){.solver = found};
    snprintf(choice->name, sizeof choice->name, "%s%s", found->name, text + length);
    snprintf(choice->option, sizeof choice->option, "%s", option ? option : "");
    return !option || found->check_option(option, failure);
}

const char *solver_objection(const struct solver *solver, const struct outline *outline,
                             const struct arithmetic *arithmetic)
{
    if (!suits(solver, outline))
        return solver->for_modes ? "this solver finds modes, and the problem is a linear system"
                                 : "this solver is for linear systems, and the problem has modes";
    return solver->objection ? solver->objection(outline, arithmetic) : NULL;
}

void solver_run(const struct solve_request *request, struct solve_result *result)
{
    const struct arithmetic *previous = arithmetic_enter(request->arithmetic);
    request->choice->solver->solve(request, result);
    arithmetic_enter(previous);
    if (result->verdict.status != STATUS_OK)
        return;
    const struct solution *solution = &result->solution;
    const size_t at = vector_first_unbounded(&solution->values);
    if (at < solution->values.count)
        verdict_set(&result->verdict, STATUS_OVERFLOW, at % request->equations->pattern.order,
                    "the solution overflowed");
    else if (vector_first_unbounded(&solution->eigenvalues) < solution->eigenvalues.count)
        verdict_set(&result->verdict, STATUS_OVERFLOW, NO_UNKNOWN, "an eigenvalue overflowed");
}
