/* The entries of the eigensolvers in the table of solvers. */
#include <strings.h>

#include "base/clock.h"
#include "kernels/lapack/library.h"
#include "kernels/modes/task.h"
#include "kernels/solvers.h"

/* Bathe's rule. */
size_t subspace_first_size(size_t modes, size_t unknowns)
{
    return smaller(larger(2 * modes, modes + 8), unknowns);
}

size_t subspace_largest_size(size_t modes, size_t unknowns)
{
    return smaller(2 * modes + 128, unknowns);
}

struct lanczos_sizes lanczos_sizes(size_t modes)
{
    const size_t block = modes < 8 ? 4 : 8;
    const size_t kept = modes + 3 * block;
    return (struct lanczos_sizes){block, kept, kept + larger(modes, 5 * block)};
}

size_t spare_modes(size_t modes)
{
    return smaller(modes / 2 + 2, 16);
}

static void run(const struct solve_request *request, struct solve_result *result,
                modal_function *solve, const struct factor_method *method)
{
    struct modal_task task = {.request = request, .result = result, .method = method};
    modal_task_run(&task, solve);
    modal_task_free(&task);
}

/* One shift below all eigenvalues serves most problems best. Where it stalls, slicing has a try,
 * and counts only if it succeeds. */
static void iterate_on_subspace(struct modal_task *task)
{
    static modal_function *const table[ENGINE_COUNT][FIELD_COUNT] = SCALAR_TABLE(subspace_modes);
    const struct problem_traits *traits = &task->request->equations->traits;
    if (traits->is_buckling || traits->above || task->multipliers) {
        slice_by_subspace(task);
        return;
    }
    const double start = cpu_seconds();
    table[task->request->arithmetic->engine][modal_field(task)](task);
    struct solve_result *result = task->result;
    const struct ending first = result->ending;
    /* In fewer bits it is rounding that stalls the iteration, which other shifts only disguise. */
    const long least_bits_to_slice = 16;
    if (first.status != STATUS_NOT_CONVERGED ||
        task->request->arithmetic->format.bits < least_bits_to_slice)
        return;
    result->ending = (struct ending){0};
    slice_by_subspace(task);
    result->solve_seconds = cpu_seconds() - start - result->factor_seconds;
    if (result->ending.status != STATUS_OK)
        result->ending = first;
}

static void reduce(struct modal_task *task, modal_function *const table[ENGINE_COUNT][FIELD_COUNT])
{
    if (task->multipliers)
        ending_set(&task->result->ending, STATUS_BREAKDOWN, NO_UNKNOWN,
                   "with Lagrange multipliers no shift makes the stiffness positive definite, as "
                   "this solver needs; subspace and lanczos take them");
    else
        table[task->request->arithmetic->engine][modal_field(task)](task);
}

static void reduce_densely(struct modal_task *task)
{
    static modal_function *const table[ENGINE_COUNT][FIELD_COUNT] = SCALAR_TABLE(dense_modes);
    reduce(task, table);
}

static void reduce_by_lapack(struct modal_task *task)
{
    static modal_function *const table[ENGINE_COUNT][FIELD_COUNT] = SCALAR_TABLE(lapack_modes);
    reduce(task, table);
}

static void solve_by_subspace(const struct solve_request *request, struct solve_result *result)
{
    run(request, result, iterate_on_subspace, NULL);
}

/* NULL for any other name. */
static const struct factor_method *method_named(const char *option)
{
    return strcasecmp(option, ldlt_method.name) == 0     ? &ldlt_method
           : strcasecmp(option, sparse_method.name) == 0 ? &sparse_method
                                                         : NULL;
}

static bool check_method(const char *option, struct failure *failure)
{
    return method_named(option) ||
           REFUSE(failure, "solver 'lanczos:%s': choose from lanczos:ldlt, lanczos:sparse", option);
}

static void solve_by_lanczos(const struct solve_request *request, struct solve_result *result)
{
    run(request, result, slice_by_lanczos, method_named(request->choice->option));
}

static void solve_densely(const struct solve_request *request, struct solve_result *result)
{
    run(request, result, reduce_densely, NULL);
}

static void solve_by_lapack(const struct solve_request *request, struct solve_result *result)
{
    lapack_choose(request->choice->option);
    if (lapack_open(request->arithmetic, &result->ending))
        run(request, result, reduce_by_lapack, NULL);
}

/* Two factors, K and M, the vectors with their duals, and a copy of those that are kept. */
static double lanczos_bytes(const struct solver *solver, const struct problem_traits *traits,
                            const struct arithmetic *arithmetic)
{
    (void)solver;
    const struct lanczos_sizes sizes = lanczos_sizes(smaller(traits->modes, MOST_AT_ONCE));
    const size_t locked = traits->modes > MOST_AT_ONCE ? traits->modes : 0;
    const double vectors = 3 * (double)smaller(locked + sizes.most + sizes.block, traits->unknowns);
    return 2 * factor_bytes(factor_choose(traits, (struct factor_needs){.inertia = true}),
                            arithmetic) +
           (traits->entries + vectors * (double)traits->unknowns) *
               scalar_bytes(traits, arithmetic);
}

/* Two factors, K and M, and five blocks of vectors that have doubled once. */
static double subspace_bytes(const struct solver *solver, const struct problem_traits *traits,
                             const struct arithmetic *arithmetic)
{
    (void)solver;
    const double size =
        (double)smaller(2 * subspace_first_size(traits->modes, traits->unknowns), traits->unknowns);
    return 2 * factor_bytes(factor_choose(traits, (struct factor_needs){.inertia = true,
                                                                        .as_released = true}),
                            arithmetic) +
           (traits->entries + (5 * (double)traits->unknowns + 2 * size) * size) *
               scalar_bytes(traits, arithmetic);
}

/* A factor, K and M, the full matrix, and the rotations: two reals each, in about two sweeps over
 * half of the order for each eigenvalue, and a sweep more whenever the width has tripled. */
static double dense_bytes(const struct solver *solver, const struct problem_traits *traits,
                          const struct arithmetic *arithmetic)
{
    const double order = (double)traits->unknowns;
    double sweeps = 2;
    for (mpfr_prec_t bits = 64; bits < arithmetic->format.bits; bits *= 3)
        sweeps++;
    return factor_bytes(factor_analyse(solver->method, traits), arithmetic) +
           (2 * traits->entries + order * (order + (double)traits->modes)) *
               scalar_bytes(traits, arithmetic) +
           sweeps * order * order * (double)arithmetic_bytes(arithmetic);
}

static double lapack_bytes(const struct solver *solver, const struct problem_traits *traits,
                           const struct arithmetic *arithmetic)
{
    (void)solver;
    const double order = (double)traits->unknowns;
    return (3 * traits->entries + order * (2 * order + (double)traits->modes)) *
           scalar_bytes(traits, arithmetic);
}

static const char *needs_lowest(const struct problem_traits *traits,
                                const struct arithmetic *arithmetic)
{
    return traits->above ? "this solver finds the lowest modes, and not those of a band"
                         : needs_self_adjoint(traits, arithmetic);
}

static const char *needs_both(const struct problem_traits *traits,
                              const struct arithmetic *arithmetic)
{
    const char *objection = needs_lowest(traits, arithmetic);
    return objection ? objection : needs_lapack(traits, arithmetic);
}

const struct solver subspace_solver = {
    .name = "subspace",
    .summary = "shift-invert subspace iteration, checked by an inertia count",
    .for_modes = true,
    .objection = needs_self_adjoint,
    .bytes = subspace_bytes,
    .solve = solve_by_subspace};

const struct solver lanczos_solver = {
    .name = "lanczos",
    .summary = "block shift-invert Lanczos, checked by an inertia count; lanczos[:ldlt|sparse]",
    .for_modes = true,
    .objection = needs_self_adjoint,
    .bytes = lanczos_bytes,
    .solve = solve_by_lanczos,
    .check_option = check_method};

const struct solver dense_solver = {
    .name = "dense",
    .summary = "reduction to a full standard problem, then Householder and QR",
    .for_modes = true,
    .method = &cholesky_method,
    .objection = needs_lowest,
    .bytes = dense_bytes,
    .solve = solve_densely};

const struct solver lapack_modes_solver = {
    .name = "lapack",
    .summary = "the same reduction by LAPACK (as xSYGVX), in float and double; options as above",
    .for_modes = true,
    .has_threads = true,
    .objection = needs_both,
    .bytes = lapack_bytes,
    .solve = solve_by_lapack,
    .check_option = lapack_check_option};
