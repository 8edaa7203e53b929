// Links with any flags that the linker knows.
int main(void) {
    return 0;
}
