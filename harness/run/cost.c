/* A factorisation's operations are known from its analysis. Numbers of iterations are not: those
 * here are typical of finite element models. "make bench-forecast" holds the sums against the
 * clock. */
#include "harness/run/cost.h"

#include <math.h>

#include "cases/kernel/kernel.h"
#include "harness/plan/outside.h"
#include "harness/plan/reference_width.h"
#include "harness/run/kernel_cost.h"
#include "kernels/solvers.h"

/* In wide operations for each entry of the matrix. */
static const double placing = 0.5;   /* rounding it, and taking its digest */
static const double measuring = 0.6; /* a residual, and the backward errors */
static const double refining = 0.1;  /* one step of the reference */
/* In the run's own operations for each entry of a built-in case. */
static const double forming = 4;
/* Seconds for each byte of a factor that a solve reads. */
static const double streaming = 0.08e-9;

enum {
    WIDE_BAND = 200, /* half-bandwidth from which threads pay */
    BITS_A_STEP = 35 /* that a double factor gains */
};

/* What a solver does: so many factorisations, solves, products with the matrix, and operations on
 * whole vectors of unknowns. */
struct effort {
    struct factor_analysis analysis;
    double factors, solves, products, vector_operations;
};

static double parts_of(const struct problem_traits *traits)
{
    return traits->is_complex ? 2 : 1;
}

static double entries_of(const struct problem_traits *traits)
{
    return (traits->kind == PROBLEM_MODAL ? 2 : 1) * parts_of(traits) * traits->entries;
}

static struct speeds speeds_for(struct tariff *tariff, const struct problem_traits *traits,
                                struct factor_analysis analysis,
                                const struct arithmetic *arithmetic, const char *option)
{
    const double width = 2 * analysis.work * parts_of(traits) / analysis.stored;
    return tariff->speeds(tariff, (struct speed_question){analysis.method, option, *arithmetic,
                                                          traits->symmetry, traits->is_complex,
                                                          (size_t)fmin(width, 1e9)});
}

/* Of one multiply-add outside the factor. An iteration does about half of them without lanes. */
static double cost_of_vector_entry(struct tariff *tariff, const struct problem_traits *traits,
                                   struct effort effort, const struct arithmetic *arithmetic,
                                   struct speeds speeds)
{
    const double parts = parts_of(traits);
    /* A solve takes two for each stored number. */
    const double as_in_a_solve = parts / 2 * speeds.solving;
    if (effort.vector_operations <= 0 || arithmetic_bytes(arithmetic) <= sizeof(double))
        return as_in_a_solve;
    const struct call_times calls = tariff->calls(tariff, arithmetic, false);
    const double plain = calls.seconds[PS_MUL_] + calls.seconds[PS_ADD_] - calls.seconds[PS_SET_];
    return fmax(as_in_a_solve, parts * parts * plain / 2);
}

static double cost_of_effort(struct tariff *tariff, const struct problem_traits *traits,
                             struct effort effort, const struct arithmetic *arithmetic,
                             const char *option)
{
    const struct speeds speeds = speeds_for(tariff, traits, effort.analysis, arithmetic, option);
    const double stored = effort.analysis.stored - parts_of(traits) * traits->entries;
    const double others =
        effort.products * traits->entries + effort.vector_operations * (double)traits->unknowns;
    const double bytes = stored * (double)arithmetic_bytes(arithmetic);
    return (effort.factors * FILLING_SECONDS + effort.solves * streaming) * bytes +
           effort.factors * (effort.analysis.work * speeds.work + stored * speeds.handling) +
           effort.solves * stored * speeds.solving +
           others * cost_of_vector_entry(tariff, traits, effort, arithmetic, speeds);
}

static double cost_of_assembly(struct tariff *tariff, const struct point *point,
                               const struct arithmetic *arithmetic)
{
    const struct problem_traits *traits = &point->traits;
    const struct effort sums = {factor_choose(traits, (struct factor_needs){0}),
                                .products = point->model ? 0 : forming};
    return placing * entries_of(traits) * tariff->wide_operation +
           (point->model ? 0 : cost_of_effort(tariff, traits, sums, arithmetic, ""));
}

static struct effort effort_of_modes(const struct solver *solver,
                                     const struct problem_traits *traits, double bits)
{
    const double modes = (double)traits->modes;
    const double order = (double)traits->unknowns;
    const bool is_subspace = solver == &subspace_solver;
    const struct factor_analysis analysis =
        factor_choose(traits, (struct factor_needs){.inertia = true, .as_released = is_subspace});
    if (is_subspace) {
        const double block = fmin(order, fmax(2 * modes, modes + 8));
        const double solves = block * bits / 2.5;
        return (struct effort){analysis, 2, solves, 2 * solves, 2 * block * solves};
    }
    if (solver == &lanczos_solver) {
        const double solves = (3 * modes + 20) * sqrt(bits / 53);
        return (struct effort){analysis, 2, solves, 2 * solves, 6 * solves * solves};
    }
    struct effort dense = {analysis, .factors = 1};
    dense.analysis.work += (solver == &lapack_modes_solver ? 2.5 : 4) * order * order * order;
    return dense;
}

static struct effort effort_of(const struct planned_run *run)
{
    const struct problem_traits *traits = &run->point->traits;
    const struct solver *solver = run->solver.solver;
    const double bits = (double)run->arithmetic.format.bits;
    if (solver->for_modes)
        return effort_of_modes(solver, traits, bits);
    if (solver->method)
        return (struct effort){factor_analyse(solver->method, traits), .factors = 1, .solves = 1};
    const struct factor_analysis analysis =
        factor_choose(traits, (struct factor_needs){.as_released = true});
    if (!solver->iterates)
        return (struct effort){analysis, .factors = 1, .solves = 4, .products = 4};
    /* Each iteration reaches one element further across the model. */
    const double across = (double)traits->unknowns / (double)(traits->half_bandwidth + 1);
    const double iterations = across * bits / 2;
    return (struct effort){analysis, .products = iterations, .vector_operations = 6 * iterations};
}

double cost_of_repeat(struct tariff *tariff, const struct planned_run *run)
{
    const struct problem_traits *traits = &run->point->traits;
    if (run->outside)
        return run->outside->given->origin == ORIGIN_PROGRAM ? (double)NAN : 0;
    if (solver_objection(run->solver.solver, traits, &run->arithmetic))
        return 0;
    const struct kernel *kernel = run->point->kernel;
    if (kernel)
        return kernel_cost_of_repeat(tariff, kernel, &run->arithmetic);
    return cost_of_assembly(tariff, run->point, &run->assembly) +
           cost_of_effort(tariff, traits, effort_of(run), &run->arithmetic, run->solver.option);
}

double cost_of_measuring(const struct tariff *tariff, const struct point *point)
{
    return measuring * (double)larger(point->traits.modes, 1) * entries_of(&point->traits) *
           tariff->wide_operation;
}

double cost_of_reference(struct tariff *tariff, const struct plan *plan, const struct point *point)
{
    const struct kernel *kernel = point->kernel;
    if (kernel)
        return kernel_cost_of_reference(tariff, kernel, plan->reference_bits) +
               (kernel->system ? cost_of_reference(tariff, plan, kernel->system) : 0);
    const struct problem_traits *traits = &point->traits;
    const struct arithmetic wide = arithmetic_mpfr(reference_working_bits(plan->reference_bits));
    const struct arithmetic quick = arithmetic_double();
    const double steps =
        (double)larger(traits->modes, 1) * (4 + (double)wide.format.bits / BITS_A_STEP);
    struct effort effort =
        traits->kind == PROBLEM_MODAL
            ? effort_of_modes(&lanczos_solver, traits, 53)
            : (struct effort){factor_choose(traits, (struct factor_needs){0}), .factors = 1};
    effort.solves += steps;
    return 2 * cost_of_assembly(tariff, point, &wide) +
           cost_of_effort(tariff, traits, effort, &quick, "") +
           steps * refining * entries_of(traits) * tariff->wide_operation;
}

static bool takes_threads(const struct factor_method *method, const struct problem_traits *traits)
{
    return method->takes_threads && (method->is_sparse || traits->half_bandwidth >= WIDE_BAND);
}

bool reference_takes_threads(const struct point *point)
{
    return !point->kernel &&
           takes_threads(factor_choose(&point->traits, (struct factor_needs){0}).method,
                         &point->traits);
}

bool repeat_takes_threads(const struct planned_run *run)
{
    const struct solver *solver = run->solver.solver;
    return !run->outside && !run->point->kernel && !solver->iterates && !solver->for_modes &&
           run->arithmetic.format.rounding != ROUND_STOCHASTIC &&
           !solver_objection(solver, &run->point->traits, &run->arithmetic) &&
           takes_threads(effort_of(run).analysis.method, &run->point->traits);
}
