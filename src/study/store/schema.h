/* The tables of a study file. */
#pragma once

#include "study/store/study.h"

/* "TWst", at byte 68 of the file. */
#define TW_APPLICATION_ID 0x54577374
#define TW_SCHEMA_VERSION 1

gboolean tw_schema_create(TwStudy *study, GError **error);
/* Refuses another program's database, a newer version, damage, and any table, view or trigger not ours. */
gboolean tw_schema_check(TwStudy *study, GError **error);
