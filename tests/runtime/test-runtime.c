#include "support/support.h"

#include <sched.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>

/* How a child ends that makes a socket, and connects it nowhere. */
static int fate_of_asking_for(int family)
{
    pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0});
        socket(family, SOCK_STREAM, 0);
        _exit(0);
    }
    int status;
    g_assert_cmpint(waitpid(child, &status, 0), ==, child);
    return WIFSIGNALED(status) ? WTERMSIG(status) : 0;
}

static void test_network_is_forbidden(void)
{
    if (!tw_test_forbid_network()) {
        g_test_skip("the kernel has no seccomp");
        return;
    }
    g_assert_cmpint(fate_of_asking_for(AF_INET), ==, SIGSYS);
    g_assert_cmpint(fate_of_asking_for(AF_INET6), ==, SIGSYS);
    g_assert_cmpint(fate_of_asking_for(AF_UNIX), ==, 0);
}

static void test_cores_are_given_back(void)
{
    cpu_set_t ours, parents;
    g_assert_cmpint(sched_getaffinity(0, sizeof ours, &ours), ==, 0);
    g_assert_cmpint(sched_getaffinity(getppid(), sizeof parents, &parents), ==, 0);
    g_assert_true(CPU_EQUAL(&ours, &parents));
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/runtime/network-is-forbidden", test_network_is_forbidden);
    g_test_add_func("/runtime/cores-are-given-back", test_cores_are_given_back);
    return g_test_run();
}
