/* The organization of the dominant rhythm on each side, over given segments of a recording. */
#pragma once

#include "analysis/organization/function.h"
#include "montage/derivation.h"

typedef struct {
    gboolean measured; /* FALSE, with NAN for every number, when the side is absent or flat */
    char channel[40];  /* "O1-A1", "O1" or "P3-O1": a name for tw_derivation_new(); "" when absent */
    double power_uv2[TW_N_BINS]; /* the mean spectrum, TW_BIN_HZ apart */
    TwBandParameters bands[TW_N_BANDS];
    TwOrganizationScore score; /* by the published function; see tw_organization_score() for another */
} TwOrganizationSide;

typedef struct {
    TwOrganizationSide sides[2]; /* by TwSide */
} TwOrganization;

/* O1-A1; without ear electrodes O1 as recorded; with pairs only, P3-O1; and likewise on the right. Warns of
 * each fallback. `warnings` may be NULL. */
TwDerivation *tw_organization_derivation(const TwRecording *recording, TwSide side, GPtrArray *warnings,
                                         GError **error);

/* The side that a table's `channel` names: "O1", "O1-A1", "P3-O1", "left", "L" and so on, in any case. */
gboolean tw_organization_side_from_name(const char *channel, TwSide *side);

/* Averages the spectra of the 5 s segments at `starts_s`. Fails when one of them runs into a gap or past an
 * end, or when neither side can be measured; one side alone gives a warning. */
gboolean tw_organization_measure(TwRecording *recording, const double *starts_s, guint n_segments,
                                 TwOrganization *organization, GPtrArray *warnings, GError **error);
