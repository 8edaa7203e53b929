#include "io/destination.h"
#include "support/support.h"

#include <errno.h>
#include <sys/xattr.h>
#include <unistd.h>

SUITE(replacement);

enum { NOBODY = 65534 };

// Root may write anywhere, which would hide the faults. The program is copied to where any user
// can reach it.
static const char *befint_as_a_user(void) {
    shell("cp \"$(command -v befint)\" . && chmod 755 . befint");
    return geteuid() != 0
               ? "./befint"
               : FORMAT("setpriv --reuid=%d --regid=%d --clear-groups ./befint", NOBODY, NOBODY);
}

static void expect_rows(const char *path) {
    cr_expect_str_eq(read_file(path), shell("befint run lorenz").out, "%s", path);
}

static void skip_unless_root(void) {
    if (geteuid() != 0)
        cr_skip_test("only root can make another user's file");
}

static void skip_without_mounts(void) {
    if (shell("unshare -Urm mount -t tmpfs none .").status != 0)
        cr_skip_test("no file system can be mounted here");
}

Test(replacement, of_two_runs_at_once_the_file_holds_the_rows_of_one_that_succeeded) {
    const Output output =
        shell("one() { befint run lorenz -s t_end=0.1 -p r=$1 -o $2; }; one 10 a; one 20 b; "
              "for i in $(seq 200); do rm -f out twin; "
              "case $i in *[0-2]) echo old >out;; *[3-4]) echo old >out; ln out twin;; esac; "
              "one 10 out & one 20 out; b=$?; wait $!; a=$?; "
              "{ test $a = 0 && cmp -s a out; } || { test $b = 0 && cmp -s b out; } || "
              "echo lost $a $b; done 2>messages; grep -v 'another process is writing' messages");
    cr_expect_str_eq(output.out, "");
}

Test(replacement, the_owner_and_group_stay) {
    skip_unless_root();
    const Output output = shell("echo old >out; chown 12:34 out; chmod 640 out; befint run lorenz "
                                "-o out && stat -c '%%u %%g %%a' out");
    cr_expect_str_eq(output.out, "12 34 640\n");
    expect_rows("out");
}

Test(replacement, another_users_file_stays_theirs_even_in_a_sticky_folder) {
    skip_unless_root();
    const char *user = befint_as_a_user();
    static const char *const modes[] = {"777", "1777"};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        const Output output = shell("mkdir -p d; chmod %s d; seq 99999 >d/out; chown 12:34 d/out; "
                                    "chmod 666 d/out; %s run lorenz -o d/out && stat -c '%%u %%g "
                                    "%%a' d/*",
                                    modes[i], user);
        cr_expect_str_eq(output.out, "12 34 666\n", "%s", output.err);
        expect_rows("d/out");
    }
    expect_exit(shell("echo old >d/out; touch d/out.partial; chmod 666 d/out.partial; %s run "
                      "lorenz -o d/out",
                      user),
                0, "^");
    expect_rows("d/out");
    expect_exit(
        shell("rm d/out; timeout 20 %s run lorenz -s step=1e-12 -s output.rows=last -o d/out",
              user),
        3, "cannot write d/out.partial");
}

Test(replacement, hard_links_see_the_new_rows_but_not_those_of_a_failed_run) {
    shell("echo old >out; ln out twin");
    expect_exit(shell("befint run lorenz -s max_steps=5 -o out"), 1, "out.partial");
    cr_expect_str_eq(read_file("twin"), "old\n");
    cr_expect_str_eq(shell("befint run lorenz -o out && ls").out, "out\ntwin\n");
    expect_rows("twin");
}

Test(replacement, extended_attributes_stay) {
    write_file("out", "old");
    if (setxattr("out", "user.origin", "lab", 3, 0) != 0)
        cr_skip_test("this file system has none");
    expect_exit(shell("befint run lorenz -o out"), 0, "^$");
    char value[4] = "";
    getxattr("out", "user.origin", value, 3);
    cr_expect_str_eq(value, "lab");
    expect_rows("out");
}

Test(replacement, a_writable_file_in_a_read_only_folder_is_written_and_survives_failure) {
    const char *user = befint_as_a_user();
    shell("mkdir d tmp; echo old >d/out; chmod 666 d/out; chmod 555 d; chmod 777 tmp");
    expect_exit(shell("TMPDIR=tmp %s run lorenz -s max_steps=5 -o d/out", user), 1,
                "in tmp/befint-partial-.*untouched");
    expect_exit(shell("TMPDIR=d %s run lorenz -o d/out", user), 3, "set TMPDIR");
    cr_expect_str_eq(read_file("d/out"), "old\n");
    cr_expect(matches(shell("cat tmp/*; rm -f tmp/*").out, "^t,x,y,z\n"));
    expect_exit(shell("TMPDIR=tmp %s run lorenz -s step=1e-12 -s output.every=1e-7 -o d/out & "
                      "until test -s tmp/* || ! kill -0 $!; do sleep 0.02; done; TMPDIR=tmp %s run "
                      "lorenz -o d/out; s=$?; kill $!; wait; rm -f tmp/*; exit $s",
                      user, user),
                3, "another process");
    expect_exit(shell("TMPDIR=tmp %s run lorenz -o d/out && rmdir tmp", user), 0, "^");
    expect_rows("d/out");
    shell("chmod 755 d");
}

Test(replacement, what_cannot_be_written_is_refused_before_the_run) {
    const char *user = befint_as_a_user();
    shell("mkdir -m 777 d; echo old >d/locked; chmod 444 d/locked; ln -s loop d/loop");
    static const char *const paths[] = {"d/locked", "d/loop", "d", "d/locked/x"};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        const Output output = shell(
            "timeout 20 %s run lorenz -s step=1e-12 -s output.rows=last -o %s", user, paths[i]);
        expect_exit(output, 3, "cannot write");
    }
    cr_expect_str_eq(shell("ls d").out, "locked\nloop\n");
}

Test(replacement, a_partial_file_left_behind_passes_nothing_on) {
    const Output output =
        shell("umask 022; echo kept >other; chmod 600 other; ln other "
              "out.partial; befint run lorenz -o out; stat -c %%a out; cat other");
    cr_expect_str_eq(output.out, "644\nkept\n");
}

Test(replacement, a_full_disk_spares_a_file_that_is_written_into) {
    skip_without_mounts();
    const Output output =
        shell("mkdir d; unshare -Urm sh -c 'mount -t tmpfs -o size=512k none d; cd d; echo old "
              ">out; ln out twin; befint run lorenz -s step=1e-3 -o out; s=$?; cat out; tail -n 1 "
              "out.partial; exit $s'");
    expect_exit(output, 3, "No space.*untouched");
    cr_expect(matches(output.out, "^old\n5,"), "%.100s", output.out);
}

Test(replacement, a_file_that_is_a_mount_point_is_written_into) {
    skip_without_mounts();
    expect_exit(
        shell(
            "touch real out; unshare -Urm sh -c 'mount --bind real out; befint run lorenz -o out'"),
        0, "^$");
    expect_rows("real");
}

// The rest run in this process, where this stands in for the system's fsync.
static Text syncs;
static int sync_error;

int fsync(int fd) {
    struct stat status;
    fstat(fd, &status);
    text_add(
        arena, &syncs,
        FORMAT("%s while %s; ", S_ISDIR(status.st_mode) ? "folder" : "file", read_file("out")));
    errno = sync_error;
    return sync_error ? -1 : 0;
}

static Destination *begin_replacing(void) {
    write_file("out", "old");
    Destination *destination = destination_open(arena, "out", &(FileList){0});
    stream_text(&destination->stream, "new");
    return destination;
}

Test(replacement, the_file_is_synced_before_the_rename_and_its_folder_after) {
    cr_expect(destination_close(begin_replacing(), true));
    cr_expect_str_eq(syncs.items, "file while old; folder while new; ");
}

Test(replacement, a_failed_sync_leaves_the_earlier_file) {
    sync_error = EIO;
    cr_expect(!destination_close(begin_replacing(), true));
    cr_expect_str_eq(read_file("out"), "old");
    sync_error = EINVAL; // as from a file system that cannot sync
    cr_expect(destination_close(begin_replacing(), true));
}

Test(replacement, changes_made_during_the_run_cost_nothing) {
    Destination *destination = begin_replacing();
    shell("rm out.partial; echo foreign >out.partial");
    cr_expect(destination_close(destination, true));
    cr_expect_str_eq(shell("cat out out.partial").out, "newforeign\n");

    destination = begin_replacing();
    shell("chmod 604 out");
    cr_expect(destination_close(destination, true));
    cr_expect_str_eq(shell("cat out; stat -c %%a out").out, "new604\n");

    shell("ln out twin");
    destination = begin_replacing();
    shell("rm out; echo other >out; ln out third");
    cr_expect(destination_close(destination, true));
    cr_expect_str_eq(shell("cat out twin third").out, "newoldnew");
}
