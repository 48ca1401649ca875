/* The organization of a whole recording, on segments that are chosen or consecutive. */
#pragma once

#include "analysis/organization/organization.h"

#define TW_ORGANIZATION_MAX_SEGMENTS 1000

typedef struct {
    TwOrganization organization;
    GArray *starts_s; /* double */
} TwRecordOrganization;

/* Up to `n_segments`: the cleanest when `start_s` is NAN, else those from `start_s` on, passing over gaps. */
TwRecordOrganization *tw_record_organization_new(TwRecording *recording, double start_s, guint n_segments,
                                                 GPtrArray *warnings, const TwProgress *progress,
                                                 GError **error);
void tw_record_organization_free(TwRecordOrganization *record);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwRecordOrganization, tw_record_organization_free)
