#include "study/exchange/pack.h"

#include "formats/file.h"
#include "runtime/warnings.h"
#include "study/panel/protocol.h"
#include "study/store/database.h"
#include "study/store/excerpts.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <math.h>

#define CONTEXT_S 10.0
/* Neighbouring cases share an excerpt up to this length; a longer one is slow to open for each. */
#define SHARED_S 120.0
#define MAX_FILE_NAME_LENGTH 40

gboolean tw_check_replaceable(const char *path, GError **error)
{
    if (!tw_file_is_study(path))
        return TRUE;
    g_autoptr(TwStudy) there = tw_study_open(path, NULL);
    if (there && there->purpose != TW_PURPOSE_OWN &&
        !tw_db_integer(there, "SELECT EXISTS (SELECT 1 FROM scores) OR EXISTS (SELECT 1 FROM marks)", ""))
        return TRUE;
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_EXISTS,
                _("%s holds someone’s work and will not be replaced. Choose another name."), path);
    return FALSE;
}

static int by_place(gconstpointer first, gconstpointer second)
{
    const TwCase *a = *(TwCase *const *)first, *b = *(TwCase *const *)second;
    int order =
        a->origin != b->origin ? (int)a->origin - (int)b->origin : g_strcmp0(a->recording, b->recording);
    return order ? order : (a->time_s > b->time_s) - (a->time_s < b->time_s);
}

static GPtrArray *list_due(TwStudy *study, const char *rater, GError **error)
{
    if (!rater && tw_panel_phase(study) == TW_PHASE_TIE_BREAK) {
        tw_refuse(error, _("Each rater has their own tie-breaks, so name the rater."));
        return NULL;
    }
    g_autoptr(GPtrArray) assignments = tw_panel_assignments(study, rater, error);
    if (!assignments)
        return NULL;
    GPtrArray *cases = g_ptr_array_new_with_free_func((GDestroyNotify)tw_case_free);
    for (guint i = 0; i < assignments->len; i++) {
        TwAssignment *assignment = assignments->pdata[i];
        if (isnan(assignment->given))
            g_ptr_array_add(cases, g_steal_pointer(&assignment->eeg_case));
    }
    return cases;
}

static GPtrArray *choose_cases(TwStudy *study, const TwPackOptions *options, GError **error)
{
    gboolean panel = options->purpose == TW_PURPOSE_PANEL;
    g_autoptr(GPtrArray) cases =
        panel ? list_due(study, options->rater, error) : tw_study_list_cases(study, TW_ANY_TASK, error);
    if (!cases)
        return NULL;
    for (guint i = cases->len; i-- > 0;) {
        const TwCase *eeg_case = cases->pdata[i];
        if (!eeg_case->in_panel || eeg_case->origin == TW_ORIGIN_ITEM ||
            (!panel && eeg_case->task == TW_TASK_MARKING) ||
            (options->task != TW_ANY_TASK && eeg_case->task != options->task))
            g_ptr_array_remove_index(cases, i);
    }
    if (cases->len == 0) {
        tw_refuse(error, _("%s has no cases for such a pack."), study->name);
        return NULL;
    }
    g_ptr_array_sort(cases, by_place);
    return g_steal_pointer(&cases);
}

static gboolean put_case(TwStudy *pack, const TwCase *original, GHashTable *panels, GError **error)
{
    TwCase packed = *original;
    g_autofree char *recipe = NULL;
    g_autofree char *source = NULL;
    const TwPanelScore *panel = g_hash_table_lookup(panels, original->id);
    if (tw_study_is_blind(pack)) {
        packed = tw_case_blank(original->task, original->origin);
        packed.recording = original->recording;
        packed.item = original->item;
        packed.time_s = original->time_s;
        packed.channel = original->channel;
        packed.duration_s = original->duration_s;
        packed.in_panel = TRUE;
        if (original->recipe)
            packed.recipe = recipe = g_strdup_printf("%c%s", TW_RECIPE_WITHHELD, original->id);
    } else if (panel) {
        packed.label = panel->mean;
        packed.engine_spread = panel->n > 1 ? panel->sd : original->engine_spread;
        packed.label_source = source =
            g_strdup_printf(ngettext("a panel of %u expert", "a panel of %u experts", panel->n), panel->n);
    } else if (isfinite(original->label)) {
        packed.label_source = _("the educator’s labels");
    }
    /* A record may be named after its subject. */
    char record[TW_ID_SIZE];
    packed.record = NULL;
    if (original->record && g_strcmp0(original->record, original->recording) != 0) {
        g_autofree char *salted = g_strconcat(original->record, original->recording, NULL);
        tw_id_from_text(record, salted);
        packed.record = record;
    }
    return tw_study_put_case(pack, &packed, error);
}

static double end_of(const TwCase *eeg_case)
{
    return eeg_case->time_s + fmax(eeg_case->duration_s, 0);
}

/* One past the last case that can share the excerpt of `first`, and where the last of them ends. */
static guint find_neighbours(TwStudy *study, const GPtrArray *cases, guint first, double *end_s)
{
    const TwCase *leader = cases->pdata[first];
    *end_s = end_of(leader);
    guint end = first + 1;
    g_autofree char *excerpt = tw_study_find_excerpt(study, leader->id, NULL);
    if (leader->origin != TW_ORIGIN_REAL || excerpt)
        return end;
    for (; end < cases->len; end++) {
        const TwCase *next = cases->pdata[end];
        if (next->origin != TW_ORIGIN_REAL || g_strcmp0(next->recording, leader->recording) != 0 ||
            !(next->time_s <= *end_s + 2 * CONTEXT_S && end_of(next) <= leader->time_s + SHARED_S))
            break;
        *end_s = fmax(*end_s, end_of(next));
    }
    return end;
}

static gboolean put_excerpts(TwStudy *pack, TwStudy *study, const GPtrArray *cases,
                             const TwProgress *progress, GError **error)
{
    g_auto(TwCaseReader) reader = {study};
    for (guint first = 0, end; first < cases->len; first = end) {
        const TwCase *leader = cases->pdata[first];
        double time_s, end_s;
        end = find_neighbours(study, cases, first, &end_s);
        g_autoptr(TwRecording) recording = tw_case_reader_open(&reader, leader, &time_s, error);
        if (!recording || !tw_progress_step(progress, (double)first / cases->len, error))
            return FALSE;
        /* Whole seconds keep the grid lines where they are in the recording. */
        TwSpan span = {
            fmax(floor(time_s - CONTEXT_S), 0),
            fmin(ceil(time_s + end_s - leader->time_s + CONTEXT_S), tw_recording_duration_s(recording))};
        char id[TW_ID_SIZE];
        if (!tw_study_add_excerpt(pack, recording, &span, id, error))
            return FALSE;
        for (guint i = first; i < end; i++) {
            const TwCase *eeg_case = cases->pdata[i];
            double later_s = i > first ? eeg_case->time_s - leader->time_s : 0;
            if (!tw_study_link_excerpt(pack, eeg_case->id, id, time_s + later_s - span.start_s, error))
                return FALSE;
        }
    }
    return TRUE;
}

static gboolean fill(TwStudy *pack, TwStudy *study, const GPtrArray *cases, const TwPackOptions *options,
                     const TwProgress *progress, GError **error)
{
    g_autofree char *id = tw_study_get_fact(study, "study");
    g_autoptr(GHashTable) panels = tw_study_panel_scores(study, TW_ANY_TASK, NULL, error);
    g_autoptr(TwTransaction) transaction = panels ? tw_study_begin(pack, error) : NULL;
    if (!transaction || !tw_study_set_fact(pack, "study", id, error) ||
        !tw_study_set_fact(pack, "rater", options->rater, error))
        return FALSE;
    if (options->purpose == TW_PURPOSE_PANEL && !tw_panel_set_phase(pack, tw_panel_phase(study), error))
        return FALSE;
    if (options->purpose == TW_PURPOSE_PRACTICE &&
        !tw_db_copy(pack, "INSERT INTO models VALUES (?, ?)", study, "SELECT * FROM models", error))
        return FALSE;
    for (guint i = 0; i < cases->len; i++)
        if (!put_case(pack, cases->pdata[i], panels, error))
            return FALSE;
    return put_excerpts(pack, study, cases, progress, error) && tw_transaction_commit(transaction, error);
}

gboolean tw_pack_write(TwStudy *study, const char *path, const TwPackOptions *options, guint *n_cases,
                       const TwProgress *progress, GError **error)
{
    g_return_val_if_fail(options->purpose != TW_PURPOSE_OWN, FALSE);
    if (!tw_study_check_own(study, error) || !tw_check_replaceable(path, error))
        return FALSE;
    g_autoptr(GPtrArray) cases = choose_cases(study, options, error);
    g_autoptr(TwDraft) draft = cases ? tw_draft_new(path, error) : NULL;
    g_autoptr(TwStudy) pack =
        draft ? tw_study_create_draft(tw_draft_path(draft), path, options->purpose, error) : NULL;
    if (!pack || !fill(pack, study, cases, options, progress, error))
        return FALSE;
    g_clear_pointer(&pack, tw_study_unref);
    *n_cases = cases->len;
    if (!tw_draft_commit(draft, error))
        return FALSE;
    /* A read-only study still gives packs. */
    tw_study_set_fact(study, "handed out", tw_purpose_id(options->purpose), NULL);
    return TRUE;
}

TwPurpose tw_pack_likely_purpose(TwStudy *study)
{
    g_autofree char *last = tw_study_get_fact(study, "handed out");
    TwPurpose purpose;
    if (tw_purpose_from_id(last, &purpose) && purpose != TW_PURPOSE_OWN)
        return purpose;
    return tw_panel_has_phases(study) ? TW_PURPOSE_PANEL : TW_PURPOSE_PRACTICE;
}

/* A rater's name may come from someone else's pack, so only its letters and digits reach the file's name. */
static char *name_pack(const char *folder, const char *rater, GHashTable *taken)
{
    g_autoptr(GString) stem = g_string_new("tie-breaks-");
    guint length = 0;
    for (const char *at = rater; *at && length++ < MAX_FILE_NAME_LENGTH; at = g_utf8_next_char(at)) {
        gunichar letter = g_utf8_get_char(at);
        g_string_append_unichar(stem, g_unichar_isalnum(letter) ? g_unichar_tolower(letter) : '-');
    }
    gsize plain = stem->len;
    for (guint n = 2; !g_hash_table_add(taken, g_strdup(stem->str)); n++)
        g_string_append_printf(g_string_truncate(stem, plain), "-%u", n);
    return g_build_filename(folder, g_string_append(stem, TW_PACK_EXTENSION)->str, NULL);
}

GPtrArray *tw_pack_write_tie_breaks(TwStudy *study, const char *folder, const TwProgress *progress,
                                    GError **error)
{
    g_autoptr(GPtrArray) works = tw_panel_work(study, error);
    if (!works)
        return NULL;
    if (g_mkdir_with_parents(folder, 0777) != 0) {
        tw_file_fail(folder, errno, error);
        return NULL;
    }
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < works->len; i++) {
        const TwRaterWork *work = works->pdata[i];
        g_autofree char *path = name_pack(folder, work->name, taken);
        if (work->tie_breaks.done == work->tie_breaks.of)
            continue;
        const TwPackOptions options = {TW_PURPOSE_PANEL, TW_TASK_IED, work->name};
        TwProgress part = tw_progress_part(progress, (double)i / works->len, (i + 1.0) / works->len);
        guint n_cases;
        if (!tw_pack_write(study, path, &options, &n_cases, &part, error))
            return NULL;
        g_ptr_array_add(paths, g_steal_pointer(&path));
    }
    return g_steal_pointer(&paths);
}
