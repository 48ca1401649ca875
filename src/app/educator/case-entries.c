#include "app/educator/case-entries.h"

#include "render/text.h"
#include "study/store/recordings.h"
#include "study/store/scores.h"

#include <glib/gi18n.h>
#include <math.h>

static void free_entry(gpointer data)
{
    g_autofree TwCaseEntry *entry = data;
    tw_case_free(entry->eeg_case);
    g_free(entry->title);
    g_free(entry->place);
    g_free(entry->answer);
}

static char *name_source(TwStudy *study, const TwCase *eeg_case)
{
    g_autoptr(TwKnownRecording) known =
        eeg_case->recording ? tw_study_get_recording(study, eeg_case->recording, NULL) : NULL;
    return g_strdup(eeg_case->origin != TW_ORIGIN_REAL ? _("Simulated")
                    : known && known->name             ? known->name
                                                       : _("From a pack"));
}

static char *describe_place(const TwCase *eeg_case)
{
    g_autofree char *time = tw_format_elapsed(fmax(eeg_case->time_s, 0), eeg_case->task == TW_TASK_IED);
    const char *channel = eeg_case->channel;
    if (eeg_case->task == TW_TASK_MARKING)
        return g_strdup_printf(_("Stretch from %s"), time);
    if (eeg_case->task == TW_TASK_IED)
        return g_strdup_printf(_("Event at %s on %s"), time, channel ? channel : "–");
    return g_strdup_printf(g_strcmp0(channel, "left") == 0    ? _("Segment from %s, left")
                           : g_strcmp0(channel, "right") == 0 ? _("Segment from %s, right")
                                                              : _("Segment from %s"),
                           time);
}

static char *describe_answer(const TwCase *eeg_case, const TwPanelScore *panel)
{
    if (eeg_case->task == TW_TASK_MARKING)
        return g_strdup("");
    if (panel)
        return g_strdup_printf(ngettext("%.1f by %u expert", "%.1f by %u experts", panel->n), panel->mean,
                               panel->n);
    if (isfinite(eeg_case->label))
        return g_strdup_printf(_("%.1f by its label"), eeg_case->label);
    return isfinite(eeg_case->engine_score) ? g_strdup_printf(_("%.1f by the engine"), eeg_case->engine_score)
                                            : g_strdup("");
}

static int by_title(gconstpointer first, gconstpointer second)
{
    return strcmp((*(TwCaseEntry *const *)first)->title, (*(TwCaseEntry *const *)second)->title);
}

GPtrArray *tw_case_entries_load(TwStudy *study, GError **error)
{
    g_autoptr(GPtrArray) cases = tw_study_list_cases(study, TW_ANY_TASK, error);
    g_autoptr(GHashTable) panels = cases ? tw_study_panel_scores(study, TW_ANY_TASK, NULL, error) : NULL;
    if (!panels)
        return NULL;
    GPtrArray *entries = g_ptr_array_new_with_free_func(free_entry);
    for (guint i = 0; i < cases->len; i++) {
        TwCase *eeg_case = cases->pdata[i];
        if (eeg_case->origin == TW_ORIGIN_ITEM || eeg_case->task == TW_TASK_REPORT ||
            eeg_case->task == TW_TASK_SCREENING)
            continue;
        TwCaseEntry entry = {eeg_case, name_source(study, eeg_case), describe_place(eeg_case),
                             describe_answer(eeg_case, g_hash_table_lookup(panels, eeg_case->id))};
        cases->pdata[i] = NULL;
        g_ptr_array_add(entries, g_memdup2(&entry, sizeof entry));
    }
    g_ptr_array_sort(entries, by_title);
    return entries;
}
