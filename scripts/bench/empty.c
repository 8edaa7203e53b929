// Linked as befint is, this takes the least time that any of its runs could.
int main(void) {
    return 0;
}
