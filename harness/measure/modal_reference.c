/* Accurate modes, cheaply: subspace iteration in the narrowest arithmetic that will do finds them
 * and proves that none is missing, and each cluster is then refined with residuals in MPFR. */
#include <math.h>

#include "harness/measure/cluster.h"
#include "harness/measure/modal.h"
#include "harness/measure/refiner.h"
#include "kernels/modes/task.h"
#include "kernels/solvers.h"

enum {
    GOAL_BITS = 32, /* residuals fall this far beyond the bits that are asked for */
    DRIFT_BITS = 10 /* refinement moves an eigenvalue by less than 2^this times its noise */
};

struct job {
    const struct equations *equations, *check; /* the latter may be NULL */
    mpfr_prec_t bits;
    struct solution *solution, *check_solution;
    struct verdict *verdict;
    /* Of the latest attempt. */
    struct arithmetic arithmetic;
    long double distance; /* of the check's modes from the others */
    bool cut;
};

/* If K and M share a null vector, every number is an eigenvalue. Then K + s M is singular for every
 * s, and otherwise hardly for this one. */
static bool check_regular(const struct job *job)
{
    const struct equations *equations = job->equations;
    struct vector factor = vector_new(1, 64, false);
    mpfr_const_euler(factor.re, MPFR_RNDN);
    mpfr_mul_2si(factor.re, factor.re, typical_eigenvalue_exponent(equations), MPFR_RNDN);
    mpfr_neg(factor.re, factor.re, MPFR_RNDN);
    struct vector sum = vector_copy(&equations->matrix, reference_working_bits(job->bits));
    subtract_multiple(&sum, &equations->mass, &factor, 0);
    struct refiner refiner = {.pattern = &equations->pattern,
                              .matrix = &sum,
                              .symmetry = equations->outline.symmetry,
                              .bits = job->bits};
    const bool regular = refiner_start(&refiner, job->verdict);
    if (job->verdict->status == STATUS_BREAKDOWN)
        verdict_set(job->verdict, STATUS_BREAKDOWN, job->verdict->unknown,
                    "the problem is singular: a motion has neither stiffness nor mass");
    refiner_free(&refiner);
    vector_free(&sum);
    vector_free(&factor);
    return regular;
}

static long double difference(mpfr_srcptr a, mpfr_srcptr b)
{
    NUMBER(result, 64);
    mpfr_sub(result, a, b, MPFR_RNDN);
    return fabsl(mpfr_get_ld(result, MPFR_RNDN));
}

static struct cluster cluster_from(const struct modal_task *task, size_t first)
{
    const struct vector *eigenvalues = &task->result->solution.eigenvalues;
    struct cluster cluster = {task->request->arithmetic, &task->result->solution, first, first + 1,
                              .noise = vector_modulus(&task->noise, first)};
    for (; cluster.end < eigenvalues->count; cluster.end++) {
        const long double noise = fmaxl(cluster.noise, vector_modulus(&task->noise, cluster.end));
        const mpfr_srcptr next = eigenvalues->re + cluster.end;
        if (difference(next, next - 1) >= ldexpl(noise, CLUSTER_BITS))
            break;
        cluster.noise = noise;
    }
    return cluster;
}

/* The inertia count holds for the refined eigenvalues only if they are still the same ones. */
static bool stayed(const struct job *job, const struct cluster *cluster)
{
    for (size_t mode = cluster->first; mode < cluster->end; mode++)
        if (!(difference(job->solution->eigenvalues.re + mode,
                         cluster->approximate->eigenvalues.re + mode) <=
              ldexpl(cluster->noise, DRIFT_BITS)))
            return false;
    return true;
}

static void confirm_cluster(struct job *job, struct cluster *cluster)
{
    cluster_adapt(cluster, job->check);
    cluster_store(cluster, job->check_solution);
    /* Nothing holds the vectors of a cut cluster within the part of it that was kept. */
    if (job->cut && cluster->end == job->solution->eigenvalues.count)
        return;
    for (size_t j = 0; j < cluster->end - cluster->first; j++)
        job->distance = fmaxl(job->distance, span_distance(&cluster->modes[j], job->solution,
                                                           cluster->first, cluster->end));
}

/* An eigenvalue below the goal is a rigid mode's. Its check becomes that limit, which so enters the
 * uncertainty. */
static void settle_zeros(const struct job *job, const struct cluster *cluster)
{
    NUMBER(limit, 64);
    mpfr_set_ld(limit, cluster->noise, MPFR_RNDN);
    mpfr_mul_2si(limit, limit, job->arithmetic.format.bits - job->bits - GOAL_BITS, MPFR_RNDN);
    for (size_t mode = cluster->first; mode < cluster->end; mode++) {
        if (mpfr_cmpabs(job->solution->eigenvalues.re + mode, limit) > 0)
            continue;
        mpfr_set_zero(job->solution->eigenvalues.re + mode, 1);
        if (job->check)
            mpfr_set(job->check_solution->eigenvalues.re + mode, limit, MPFR_RNDN);
    }
}

static struct solution blank_like(const struct solution *solution, mpfr_prec_t bits)
{
    return (struct solution){vector_new(solution->values.count, bits, solution->values.im),
                             vector_new(solution->eigenvalues.count, bits, false)};
}

static bool refine_clusters(struct job *job, const struct modal_task *task)
{
    const struct solution *approximate = &task->result->solution;
    const mpfr_prec_t bits = reference_working_bits(job->bits);
    *job->solution = blank_like(approximate, bits);
    if (job->check)
        *job->check_solution = blank_like(approximate, bits);
    bool refined = true;
    for (size_t first = 0; refined && first < approximate->eigenvalues.count;) {
        struct cluster cluster = cluster_from(task, first);
        refined = cluster_refine(&cluster, job->equations, bits, job->bits + GOAL_BITS);
        if (refined)
            cluster_store(&cluster, job->solution);
        refined = refined && stayed(job, &cluster);
        if (refined && job->check)
            confirm_cluster(job, &cluster);
        settle_zeros(job, &cluster);
        cluster_free(&cluster);
        first = cluster.end;
    }
    if (refined)
        return true;
    solution_free(job->solution);
    if (job->check)
        solution_free(job->check_solution);
    return verdict_set(job->verdict, STATUS_NOT_CONVERGED, NO_UNKNOWN,
                       "the refinement of the reference modes stalled");
}

static bool attempt(struct job *job, struct arithmetic arithmetic)
{
    job->arithmetic = arithmetic;
    const struct solve_request request = {.arithmetic = &job->arithmetic,
                                          .equations = job->equations};
    struct solve_result result = {0};
    struct modal_task task = {.request = &request, .result = &result, .whole_clusters = true};
    modal_task_run_subspace(&task);
    *job->verdict = result.verdict;
    job->cut = task.cut;
    job->distance = 0;
    const bool solved = result.verdict.status == STATUS_OK && refine_clusters(job, &task);
    solution_free(&result.solution);
    vector_free(&task.noise);
    return solved;
}

static bool solve(struct job *job)
{
    *job->solution = (struct solution){0};
    const char *objection = needs_self_adjoint(&job->equations->outline, NULL);
    if (objection)
        return verdict_set(job->verdict, STATUS_UNSUPPORTED, NO_UNKNOWN, "%s", objection);
    return check_regular(job) &&
           (attempt(job, arithmetic_double()) || attempt(job, arithmetic_bits(128)) ||
            (job->bits > 128 && attempt(job, arithmetic_bits(job->bits))));
}

bool modal_solve_accurately(const struct equations *equations, mpfr_prec_t bits,
                            struct solution *solution, struct verdict *verdict)
{
    return solve(&(struct job){
        .equations = equations, .bits = bits, .solution = solution, .verdict = verdict});
}

bool modal_reference(struct reference *reference, const struct equations *check,
                     struct solution *check_solution)
{
    struct job job = {.equations = &reference->equations,
                      .check = check,
                      .bits = reference->bits,
                      .solution = &reference->solution,
                      .check_solution = check_solution,
                      .verdict = &reference->verdict};
    if (!solve(&job))
        return false;
    snprintf(reference->method, sizeof reference->method, "refinement of %s subspace modes",
             job.arithmetic.name);
    reference->uncertainty = job.distance;
    reference->last_cluster_is_cut = job.cut;
    return true;
}
