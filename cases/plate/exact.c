/* The exact pressures: a plane wave carried from behind the steel to the front of the rubber. */
#include "cases/plate/plate.h"

#include <mpc.h>

struct wave {
    mpc_t omega, pressure, velocity;
    /* Of the layer being crossed. */
    mpc_t density, thickness, impedance, angle;
    mpc_t cosine, i_sine, scratch, other;
};

static void set_decimals(mpc_ptr z, const char *re, const char *im)
{
    mpfr_set_str(mpc_realref(z), re, 10, MPFR_RNDN);
    mpfr_set_str(mpc_imagref(z), im, 10, MPFR_RNDN);
}

/* c = sqrt((lambda + 2 mu)/rho), z = rho c, theta = omega h/c */
static void enter_layer(struct wave *w, const struct plate_material *material,
                        const char *thickness)
{
    mpc_ptr speed = w->scratch;
    set_decimals(w->density, material->density, "0");
    set_decimals(w->thickness, thickness, "0");
    set_decimals(speed, material->lambda, material->lambda_im);
    set_decimals(w->other, material->mu, material->mu_im);
    mpc_mul_ui(w->other, w->other, 2, MPC_RNDNN);
    mpc_add(speed, speed, w->other, MPC_RNDNN);
    mpc_div(speed, speed, w->density, MPC_RNDNN);
    mpc_sqrt(speed, speed, MPC_RNDNN);
    mpc_mul(w->impedance, w->density, speed, MPC_RNDNN);
    mpc_mul(w->angle, w->omega, w->thickness, MPC_RNDNN);
    mpc_div(w->angle, w->angle, speed, MPC_RNDNN);
}

/* p' = p cos theta + i z v sin theta,  v' = i p sin theta / z + v cos theta */
static void cross_elastic(struct wave *w)
{
    mpc_sin_cos(w->i_sine, w->cosine, w->angle, MPC_RNDNN, MPC_RNDNN);
    mpc_mul_i(w->i_sine, w->i_sine, 1, MPC_RNDNN);
    mpc_mul(w->scratch, w->impedance, w->velocity, MPC_RNDNN);
    mpc_mul(w->scratch, w->scratch, w->i_sine, MPC_RNDNN);
    mpc_div(w->other, w->pressure, w->impedance, MPC_RNDNN);
    mpc_mul(w->other, w->other, w->i_sine, MPC_RNDNN);
    mpc_fma(w->pressure, w->pressure, w->cosine, w->scratch, MPC_RNDNN);
    mpc_fma(w->velocity, w->velocity, w->cosine, w->other, MPC_RNDNN);
}

/* p' = p + i omega rho h v, where omega rho h = z theta */
static void cross_rigid(struct wave *w)
{
    mpc_mul(w->scratch, w->impedance, w->angle, MPC_RNDNN);
    mpc_mul_i(w->scratch, w->scratch, 1, MPC_RNDNN);
    mpc_fma(w->pressure, w->scratch, w->velocity, w->pressure, MPC_RNDNN);
}

/* back = |2 / (p + z v)|,  scattered = |(p - z v) / (p + z v)| */
static void meet_water(struct wave *w, struct vector *pressures)
{
    set_decimals(w->impedance, PLATE_WATER_IMPEDANCE, "0");
    mpc_mul(w->velocity, w->velocity, w->impedance, MPC_RNDNN);
    mpc_add(w->scratch, w->pressure, w->velocity, MPC_RNDNN);
    mpc_sub(w->other, w->pressure, w->velocity, MPC_RNDNN);
    mpc_div(w->other, w->other, w->scratch, MPC_RNDNN);
    mpc_abs(pressures->re + PLATE_SCATTERED, w->other, MPFR_RNDN);
    mpc_ui_div(w->other, 2, w->scratch, MPC_RNDNN);
    mpc_abs(pressures->re + PLATE_BACK, w->other, MPFR_RNDN);
}

void plate_exact(const struct point *point, bool rigid, struct vector *pressures)
{
    struct wave w;
    const mpc_ptr all[] = {w.omega, w.pressure, w.velocity, w.density, w.thickness, w.impedance,
                           w.angle, w.cosine,   w.i_sine,   w.scratch, w.other};
    /* The spare bits cover large angles, and the cancellation in p - z v at low frequencies. */
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        mpc_init2(all[i], 2 * pressures->bits);
        mpc_set_ui(all[i], 1, MPC_RNDNN);
    }
    plate_angular_frequency(mpc_realref(w.omega), point);
    set_decimals(w.impedance, PLATE_WATER_IMPEDANCE, "0");
    mpc_div(w.velocity, w.pressure, w.impedance, MPC_RNDNN);
    enter_layer(&w, plate_material(point, PLATE_STEEL), point_text(point, "steel_thickness"));
    (rigid ? cross_rigid : cross_elastic)(&w);
    enter_layer(&w, plate_material(point, PLATE_RUBBER), PLATE_RUBBER_THICKNESS);
    cross_elastic(&w);
    meet_water(&w, pressures);
    for (size_t i = 0; i < COUNT_OF(all); i++)
        mpc_clear(all[i]);
}
