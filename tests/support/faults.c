#include "support/faults.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sqlite3.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

static TwFaults *installed;

TwFaults *tw_faults_map(const char *path)
{
    int fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    g_assert_true(fd >= 0 && ftruncate(fd, sizeof(TwFaults)) == 0);
    TwFaults *faults = mmap(NULL, sizeof *faults, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    g_assert_true(faults != MAP_FAILED);
    close(fd);
    return faults;
}

static void kill_after(int delay_us)
{
    timer_t timer;
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGKILL};
    struct itimerspec when = {.it_value = {0, 1 + 1000L * delay_us}};
    g_assert_true(timer_create(CLOCK_MONOTONIC, &event, &timer) == 0 &&
                  timer_settime(timer, 0, &when, NULL) == 0);
}

static ssize_t faulty_write(int fd, const void *data, size_t length, off_t offset)
{
    int number = g_atomic_int_add(&installed->writes, 1) + 1;
    if (number == installed->fatal_write && installed->fault == TW_FAULT_LATE_KILL)
        kill_after(installed->delay_us);
    if (!installed->fatal_write || number < installed->fatal_write || installed->fault == TW_FAULT_LATE_KILL)
        return pwrite(fd, data, length, offset);
    if (installed->fault == TW_FAULT_TORN_WRITE && pwrite(fd, data, length / 2, offset) >= 0)
        kill(getpid(), SIGKILL);
    errno = ENOSPC;
    return -1;
}

void tw_faults_install(TwFaults *faults)
{
    installed = faults;
    sqlite3_vfs *files = sqlite3_vfs_find(NULL);
    files->xSetSystemCall(files, "pwrite64", (sqlite3_syscall_ptr)faulty_write);
    files->xSetSystemCall(files, "pwrite", (sqlite3_syscall_ptr)faulty_write);
}
