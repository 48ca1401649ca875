#pragma once

#include <gio/gio.h>

#define TW_RESOURCE_ROOT "/org/tracewise/Tracewise/"

/* Compiles a hot loop once for each x86-64 vector level; the loader picks the best one that the processor
 * has. arm64 always has NEON. The dispatcher runs before ThreadSanitizer is ready, hence that exception. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define TW_VECTORIZED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define TW_VECTORIZED
#endif

/* Every program calls this first: locale, translations, GSL's error handler off, BLAS single-threaded. */
void tw_runtime_init(void);

/* A data folder, found from the running program: `installed` is relative to the prefix, `built` to the build
 * folder. NULL when neither exists. */
char *tw_runtime_find_folder(const char *installed, const char *built);

/* A file of resources/, such as "montages/hatband.json". The bytes are followed by a NUL. */
GBytes *tw_resource_load(const char *path, GError **error);
