// Links only if all that KLU's analysis and factorisation need is there. It is never run.
#include <klu.h>

int main(void) {
    klu_common common;
    klu_defaults(&common);
    return !klu_factor(NULL, NULL, NULL, klu_analyze(0, NULL, NULL, &common), &common);
}
