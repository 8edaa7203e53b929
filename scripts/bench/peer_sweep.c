// A sweep as a loop over a peer. Prints each run's parameter and final states as a row of CSV.
// Usage: peer_sweep MODEL.so dense|klu|adams|msbdf|rk8pd RTOL ATOL FIRST LAST RUNS
#include "peers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv) {
    if (argc != 8)
        return 2;
    const Peer *peer = peers;
    while (peer < peers + PEER_COUNT && strcmp(peer->name, argv[2]) != 0)
        peer++;
    Task task = {open_model(argv[1]), strtod(argv[3], NULL), strtod(argv[4], NULL), .rows = 1};
    const double first = strtod(argv[5], NULL), last = strtod(argv[6], NULL);
    const long runs = strtol(argv[7], NULL, 10);
    if (peer == peers + PEER_COUNT || !task.model || runs < 2)
        return 2;
    double *y = calloc(task.model->size, sizeof *y);
    void *solver = peer->create(&task);
    long run = 0;
    for (; y && run < runs; run++) {
        task.swept = first + (last - first) * (double)run / (double)(runs - 1);
        if (!peer->solve(solver, y))
            break;
        printf("%.17g", task.swept);
        for (size_t i = 0; i < task.model->size; i++)
            printf(",%.17g", y[i]);
        printf("\n");
    }
    if (run < runs)
        fprintf(stderr, "peer_sweep: %s fails at %g with rtol %g\n", peer->name, task.swept,
                task.rtol);
    peer->destroy(solver);
    free(y);
    return run < runs;
}
