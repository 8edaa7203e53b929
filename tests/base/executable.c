#include "support/support.h"

SUITE(executable);

#if defined(__linux__) && defined(__x86_64__)
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

// As a hardened system does. It binds only this test's own process and its children.
static void refuse_pages(uint32_t system_call, uint32_t protection) {
    struct sock_filter rules[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, system_call, 0, 4),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[2])),
        BPF_STMT(BPF_ALU | BPF_AND | BPF_K, protection),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, protection, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EACCES),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
        prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){COUNT_OF(rules), rules}))
        cr_skip_test("this system has no seccomp filters");
}

static const char model[] = "problem = `hires`; output = { digits = 17; };";

Test(executable, the_interpreter_runs_where_such_pages_are_refused) {
    require_machine_code();
    const Output allowed = run(model, "--stats");
    refuse_pages(SYS_mprotect, PROT_EXEC);
    const Output refused = run(model, "--stats");
    expect_exit(allowed, 0, "\"code\": \"machine\"");
    expect_exit(refused, 0, "^\\{.*\"code\": \"interpreted\"");
    cr_expect(strcmp(refused.out, allowed.out) == 0);
}

Test(executable, no_page_is_ever_writable_too) {
    require_machine_code();
    refuse_pages(SYS_mmap, PROT_WRITE | PROT_EXEC);
    refuse_pages(SYS_mprotect, PROT_WRITE | PROT_EXEC);
    cr_expect(runner_uses_machine_code(runner_of(model)));
    cr_expect(!matches(read_file("/proc/self/maps"), " .wx[ps] "));
}
#endif
