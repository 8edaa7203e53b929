// Linked against GSL and libconfig, this is the least that any program using them can take.
int main(void) {
    return 0;
}
