#include "testset.h"

#include "base/compiler.h"

#include <string.h>

#define AT(i, j) J[(size_t)(i)*row + (size_t)(j)*column]
#define RHS(name)                                                                                  \
    static void name##_rhs(const double *y, double *f, __attribute__((unused)) double k1)
#define JACOBIAN(name)                                                                             \
    static void name##_jacobian(const double *y, double *J, size_t row, size_t column,             \
                                __attribute__((unused)) double k1)

// clang-format off
RHS(robertson) {
    f[0] = -k1 * y[0] + 1e4 * y[1] * y[2];
    f[2] = 3e7 * y[1] * y[1];
    f[1] = -f[0] - f[2];
}

JACOBIAN(robertson) {
    AT(0, 0) = -k1; AT(0, 1) = 1e4 * y[2];               AT(0, 2) = 1e4 * y[1];
    AT(1, 0) = k1;  AT(1, 1) = -1e4 * y[2] - 6e7 * y[1]; AT(1, 2) = -1e4 * y[1];
    AT(2, 1) = 6e7 * y[1];
}

RHS(van_der_pol) {
    f[0] = y[1];
    f[1] = 1000 * (1 - y[0] * y[0]) * y[1] - y[0];
}

JACOBIAN(van_der_pol) {
    AT(0, 1) = 1;
    AT(1, 0) = -2000 * y[0] * y[1] - 1; AT(1, 1) = 1000 * (1 - y[0] * y[0]);
}

static const double s = 77.27, q = 8.375e-6, w = 0.161;

RHS(oregonator) {
    f[0] = s * (y[1] + y[0] * (1 - q * y[0] - y[1]));
    f[1] = (y[2] - (1 + y[0]) * y[1]) / s;
    f[2] = w * (y[0] - y[2]);
}

JACOBIAN(oregonator) {
    AT(0, 0) = s * (1 - 2 * q * y[0] - y[1]); AT(0, 1) = s * (1 - y[0]);
    AT(1, 0) = -y[1] / s; AT(1, 1) = -(1 + y[0]) / s; AT(1, 2) = 1 / s;
    AT(2, 0) = w; AT(2, 2) = -w;
}

RHS(hires) {
    f[0] = -1.71 * y[0] + 0.43 * y[1] + 8.32 * y[2] + 0.0007;
    f[1] = 1.71 * y[0] - 8.75 * y[1];
    f[2] = -10.03 * y[2] + 0.43 * y[3] + 0.035 * y[4];
    f[3] = 8.32 * y[1] + 1.71 * y[2] - 1.12 * y[3];
    f[4] = -1.745 * y[4] + 0.43 * y[5] + 0.43 * y[6];
    f[5] = -280 * y[5] * y[7] + 0.69 * y[3] + 1.71 * y[4] - 0.43 * y[5] + 0.69 * y[6];
    f[6] = 280 * y[5] * y[7] - 1.81 * y[6];
    f[7] = -f[6];
}

JACOBIAN(hires) {
    AT(0, 0) = -1.71;  AT(0, 1) = 0.43; AT(0, 2) = 8.32;
    AT(1, 0) = 1.71;   AT(1, 1) = -8.75;
    AT(2, 2) = -10.03; AT(2, 3) = 0.43; AT(2, 4) = 0.035;
    AT(3, 1) = 8.32;   AT(3, 2) = 1.71; AT(3, 3) = -1.12;
    AT(4, 4) = -1.745; AT(4, 5) = 0.43; AT(4, 6) = 0.43;
    AT(5, 3) = 0.69;   AT(5, 4) = 1.71; AT(5, 5) = -280 * y[7] - 0.43;
    AT(5, 6) = 0.69;   AT(5, 7) = -280 * y[5];
    AT(6, 5) = 280 * y[7];  AT(6, 6) = -1.81; AT(6, 7) = 280 * y[5];
    AT(7, 5) = -280 * y[7]; AT(7, 6) = 1.81;  AT(7, 7) = -280 * y[5];
}

enum { NO2, NO, O3P, O3, HO2, OH, HCHO, CO, ALD, MEO2, C2O3, CO2, PAN, CH3O, HNO3, O1D, SO2, SO4,
       NO3, N2O5, SPECIES, _ = -1 };

// The rate constant, two reactants and three products.
#define REACTIONS(R)                                                        \
    R(0.35, NO2, _, NO, O3P, _)          R(26.6, NO, O3, NO2, _, _)         \
    R(12300, HO2, NO, NO2, OH, _)        R(0.00086, HCHO, _, HO2, HO2, CO)  \
    R(0.00082, HCHO, _, CO, _, _)        R(15000, HCHO, OH, HO2, CO, _)     \
    R(0.00013, ALD, _, MEO2, HO2, CO)    R(24000, ALD, OH, C2O3, _, _)      \
    R(16500, C2O3, NO, NO2, MEO2, CO2)   R(9000, C2O3, NO2, PAN, _, _)      \
    R(0.022, PAN, _, C2O3, NO2, _)       R(12000, MEO2, NO, CH3O, NO2, _)   \
    R(1.88, CH3O, _, HCHO, HO2, _)       R(16300, NO2, OH, HNO3, _, _)      \
    R(4.8e6, O3P, _, O3, _, _)           R(0.00035, O3, _, O1D, _, _)       \
    R(0.0175, O3, _, O3P, _, _)          R(1e8, O1D, _, OH, OH, _)          \
    R(4.44e11, O1D, _, O3P, _, _)        R(1240, SO2, OH, SO4, HO2, _)      \
    R(2.1, NO3, _, NO, _, _)             R(5.78, NO3, _, NO2, O3P, _)       \
    R(0.0474, NO2, O3, NO3, _, _)        R(1780, NO3, NO2, N2O5, _, _)      \
    R(3.12, N2O5, _, NO3, NO2, _)
// clang-format on

// With constant arguments these fold to straight-line code.
HOT_INLINE void give(double *out, size_t stride, int species, double amount) {
    if (species >= 0)
        out[(size_t)species * stride] += amount;
}

HOT_INLINE void react(double *out, size_t stride, double rate, int a, int b, int c, int d, int e) {
    give(out, stride, a, -rate);
    give(out, stride, b, -rate);
    give(out, stride, c, rate);
    give(out, stride, d, rate);
    give(out, stride, e, rate);
}

HOT_INLINE double amount(const double *y, int species) {
    return species >= 0 ? y[species] : 1;
}

RHS(pollution) {
    double sum[SPECIES] = {0};
#define RATE(k, a, b, c, d, e) react(sum, 1, (k)*y[a] * amount(y, b), a, b, c, d, e);
    REACTIONS(RATE)
    memcpy(f, sum, sizeof sum);
}

HOT_INLINE void react_by(int by, double *J, size_t row, size_t column, double slope, int a, int b,
                         int c, int d, int e) {
    if (by >= 0)
        react(&AT(0, by), row, slope, a, b, c, d, e);
}

JACOBIAN(pollution) {
#define SLOPES(k, a, b, c, d, e)                                                                   \
    react_by(a, J, row, column, (k)*amount(y, b), a, b, c, d, e);                                  \
    react_by(b, J, row, column, (k)*y[a], a, b, c, d, e);
    REACTIONS(SLOPES)
}

const CompiledProblem testset[] = {
    {"robertson", 3, robertson_rhs, robertson_jacobian},
    {"van-der-pol", 2, van_der_pol_rhs, van_der_pol_jacobian},
    {"oregonator", 3, oregonator_rhs, oregonator_jacobian},
    {"hires", 8, hires_rhs, hires_jacobian},
    {"pollution", SPECIES, pollution_rhs, pollution_jacobian},
};
