// Links only if GSL, a BLAS under it, and libconfig are whole.
#include <gsl/gsl_linalg.h>
#include <libconfig.h>

int main(void) {
    return gsl_linalg_LU_decomp(NULL, NULL, NULL) + config_read_string(NULL, "");
}
