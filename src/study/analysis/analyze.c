#include "study/analysis/analyze.h"

#include "base/numeric.h"
#include "io/csv_writer.h"
#include "solver/methods.h"

enum { LOCUS_INTERVALS = 720 }; // of half a degree
// Further digits show only the rounding of a formula: 1.4999999999999998 for 1.5.
enum { PROPERTY_DIGITS = 14 };

Analysis analysis_of(Arena *arena, const Method *method, Filter filter, double tau) {
    if (!method_is_two_step(method))
        refuse(arena, NOWHERE, "analyze covers be, be-filter and bdf2, not %s",
               method_name(method));
    if (method->order == 2)
        return (Analysis){two_step_bdf2(tau), NAN};
    const double nu = method->filters ? filter_nu(&filter, tau) : 0;
    if (fabs(1 + tau - nu) <= rounding_of(nu, 0))
        refuse(arena, NOWHERE,
               "at nu = 1 + tau the filter discards the whole step, and no method is left");
    return (Analysis){two_step_filtered(nu, tau), nu};
}

void analysis_write_method(const Analysis *analysis, Stream *out, bool header) {
    const TwoStep *m = &analysis->method;
    double c[3];
    two_step_modified_equation(m, c);
    const struct {
        const char *name;
        double value;
    } properties[] = {
        {"nu", analysis->nu},
        {"alpha2", m->alpha[2]},
        {"alpha1", m->alpha[1]},
        {"alpha0", m->alpha[0]},
        {"beta2", m->beta[2]},
        {"beta1", m->beta[1]},
        {"beta0", m->beta[0]},
        {"order", two_step_order(m)},
        {"error_constant", two_step_error_constant(m)},
        {"zero_stable", two_step_is_zero_stable(m)},
        {"a_stable", two_step_is_a_stable(m)},
        {"stability_angle", two_step_stability_angle(m)},
        {"stiff_radius", two_step_stiff_radius(m)},
        {"curvature_factor", 1 - analysis->nu / (1 + m->tau)},
        {"c1", c[0]},
        {"c2", c[1]},
        {"c3", c[2]},
    };
    stream_text(out, header ? "property,value\n" : "");
    for (size_t i = 0; i < COUNT_OF(properties); i++) {
        csv_text(out, properties[i].name);
        csv_optional(out, properties[i].value, PROPERTY_DIGITS);
        csv_end_row(out);
    }
}

void analysis_write_region(const Analysis *analysis, Stream *out, bool header) {
    stream_text(out, header ? "theta,re,im\n" : "");
    for (int i = 0; i <= LOCUS_INTERVALS; i++) {
        const double theta = 2 * PI * i / LOCUS_INTERVALS;
        const double complex z = two_step_locus(&analysis->method, i < LOCUS_INTERVALS ? theta : 0);
        csv_number(out, theta);
        csv_number(out, creal(z));
        csv_number(out, cimag(z));
        csv_end_row(out);
    }
}

void analysis_write_wave(const Analysis *analysis, const Series *omega_k, Stream *out,
                         bool header) {
    double c[3];
    two_step_modified_equation(&analysis->method, c);
    stream_text(out,
                header ? "omega_k,amplitude_error,phase_error,amplitude_predicted,phase_predicted\n"
                       : "");
    for (size_t i = 0; i < omega_k->count && !out->broken; i++) {
        const double x = series_at(omega_k, i), square = x * x;
        double amplitude, phase;
        two_step_wave_errors(&analysis->method, x, &amplitude, &phase);
        csv_number(out, x);
        csv_number(out, amplitude);
        csv_number(out, phase);
        csv_number(out, -c[0] * square + (c[2] + c[0] * c[0] / 2) * square * square);
        csv_number(out, -c[1] * square);
        csv_end_row(out);
    }
}
