/* Makes one of SQLite's writes go wrong, and keeps notes that outlive the process. */
#pragma once

#include <glib.h>

typedef enum {
    TW_FAULT_TORN_WRITE, /* half of the write reaches the file, and the process is killed */
    TW_FAULT_LATE_KILL,  /* the process is killed `delay_us` after it, wherever it then is */
    TW_FAULT_FULL_DISK,  /* it fails, as do all after it */
} TwFault;

typedef struct {
    TwFault fault;
    int fatal_write; /* counted from 1; 0 for none */
    int delay_us;
    int writes;
    int acknowledged; /* scores that the user has been told of */
    char message[400];
} TwFaults;

/* Shared with every process that maps this file. */
TwFaults *tw_faults_map(const char *path);
void tw_faults_install(TwFaults *faults);
