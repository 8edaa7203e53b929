// For RTLD_NEXT.
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

#include "solver/linear/linear.h"
#include "support/support.h"

#include <dlfcn.h>
#include <gsl/gsl_linalg.h>

SUITE(gsl_versions);

static enum { AS_INSTALLED, AS_VERSION_2_8, OUT_OF_MEMORY } behaviour;

// Stands in front of GSL's own, throughout the suite.
int gsl_linalg_LU_decomp(gsl_matrix *A, gsl_permutation *p, int *signum) {
    int (*installed)(gsl_matrix *, gsl_permutation *, int *);
    *(void **)&installed = dlsym(RTLD_NEXT, "gsl_linalg_LU_decomp");
    const int status = behaviour == OUT_OF_MEMORY ? GSL_ENOMEM : installed(A, p, signum);
    for (size_t k = 0; behaviour == AS_VERSION_2_8 && k < A->size1; k++)
        if (gsl_matrix_get(A, k, k) == 0)
            return (int)k + 1;
    return status;
}

Test(gsl_versions, a_zero_pivot_is_singular_even_where_its_number_means_out_of_memory) {
    enum { N = GSL_ENOMEM + 1 };
    uint32_t counting[N + 1];
    for (uint32_t i = 0; i <= N; i++)
        counting[i] = i;
    Linear linear = {arena, .operations = &(double){0}};
    linear_start(&linear,
                 linear_plan(arena, NOWHERE, &(Pattern){N, counting, counting}, LINEAR_DENSE));
    behaviour = AS_VERSION_2_8;
    for (size_t zero = 0, state = N; zero < N; zero++) {
        double jacobian[N] = {0};
        jacobian[zero] = 1;
        cr_expect_eq(linear_factor(&linear, 1, jacobian, &state), REJECT_SINGULAR);
        cr_expect_eq(state, zero);
    }
    behaviour = OUT_OF_MEMORY;
    cr_expect_eq(linear_factor(&linear, 1, (double[N]){0}, &(size_t){0}), REJECT_MEMORY);
}
