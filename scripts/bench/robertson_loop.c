// A sweep of Robertson's k1 from 0.02 to 0.08 as a loop over CVODE. Usage: robertson_loop RUNS
#include "peers.h"

#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    const long runs = argc == 2 ? strtol(argv[1], NULL, 10) : 2;
    Task task = {&testset[0], 0, (const double[]){1, 0, 0}, 1e11, 1e-6, 1e-14};
    void *solver = cvode_peer.create(&task);
    for (long run = 0; run < runs; run++) {
        double y[3];
        task.k1 = 0.02 + 0.06 * (double)run / (double)(runs - 1);
        if (!cvode_peer.solve(solver, y))
            return 1;
        printf("%.17g,%.17g,%.17g,%.17g\n", task.k1, y[0], y[1], y[2]);
    }
    cvode_peer.destroy(solver);
    return 0;
}
