#include "study/teaching/known.h"

#include <math.h>

#define MARKED_BELOW 1.5
#define NORMAL_FROM 3.5
#define MOST_NORMAL_THETA 0.25
/* Delta and theta together, under about 25 uV peak to peak: too little to call slowing. */
#define LITTLE_SLOWING_UV2 18.0
#define SIMULATED_TOLERANCE 1.25

void tw_known_free(TwKnown *known)
{
    g_free(known->label);
    g_free(known->findings);
    g_free(known->eyes);
    g_free(known->age);
    g_free(known);
}

static gboolean matches(const char *text, const char *pattern)
{
    return text && g_regex_match_simple(pattern, text, G_REGEX_CASELESS, 0);
}

char *tw_known_describe(const TwKnown *known)
{
    if (!known)
        return NULL;
    if (known->label && known->findings && g_ascii_strcasecmp(known->label, known->findings) != 0)
        return g_strdup_printf("%s (%s)", known->label, known->findings);
    return g_strdup(known->label ? known->label : known->findings);
}

static gboolean known_normal(const TwKnown *known)
{
    return known && matches(known->label, "^(normal|healthy|control)\\b");
}

gboolean tw_note_names_periodic(const char *note)
{
    return matches(note, "\\b(lpd|gpd|bipd|pled|gped|periodic|triphasic)s?\\b");
}

gboolean tw_known_abnormal(const TwKnown *known)
{
    return known &&
           (matches(known->label, "^(abnormal|seizure|lrda|grda)") || tw_note_names_periodic(known->label));
}

gboolean tw_known_eyes_open(const TwKnown *known)
{
    return known && (matches(known->eyes, "^(eyes? )?(open|eo$)") || matches(known->label, "eyes.?open"));
}

gboolean tw_background_contradicts(const TwKnown *known, const TwBackgroundEvidence *evidence)
{
    /* Theta enters the function only through the share of alpha, so it can pass much of it as normal. */
    if (evidence->opinion >= NORMAL_FROM)
        return evidence->bands[TW_THETA].share > MOST_NORMAL_THETA ||
               (tw_known_abnormal(known) && matches(known->findings, "diffuse|generali[sz]ed"));
    if (evidence->opinion >= MARKED_BELOW || tw_known_abnormal(known))
        return FALSE;
    /* The function marks a healthy low-voltage record down for its small alpha rhythm alone. */
    double slow_uv2 = evidence->bands[TW_DELTA].power_uv2 + evidence->bands[TW_THETA].power_uv2;
    return known_normal(known) || slow_uv2 < LITTLE_SLOWING_UV2;
}

gboolean tw_candidate_contradicts(const TwKnown *known, double score)
{
    return known_normal(known) && score >= TW_IED_THRESHOLD;
}

gboolean tw_transient_contradicts(const TwSimTransient *transient, double background_uv, double score)
{
    if (tw_sim_kind_family(transient->kind) != TW_SIM_DISCHARGE && score >= 2.5)
        return TRUE;
    return fabs(score - tw_sim_transient_score(transient, background_uv)) > SIMULATED_TOLERANCE;
}

guint tw_count_criteria_met(const TwIedEvent *event)
{
    guint n_met = 0;
    for (int cue = 0; cue < TW_IED_N_CUES; cue++)
        n_met += event->cues[cue] >= TW_IED_CUE_MET;
    return n_met;
}

gboolean tw_criteria_contradict(const TwIedEvent *event, double score)
{
    guint n_met = tw_count_criteria_met(event);
    return score < 2.5 ? n_met >= 4 : score >= TW_IED_THRESHOLD && n_met <= 2;
}
