#include "study/exchange/export.h"

#include "formats/csv-writer.h"
#include "formats/file.h"
#include "study/exchange/pack.h"
#include "study/store/marks.h"
#include "study/store/recordings.h"
#include "study/store/scores.h"

/* Digest to the path that a table at `table_path` would give: relative where the file lies below its folder.
 */
static GHashTable *list_files(TwStudy *study, const char *table_path, GError **error)
{
    g_autoptr(GPtrArray) recordings = tw_study_list_recordings(study, error);
    if (!recordings)
        return NULL;
    g_autoptr(GFile) table = g_file_new_for_path(table_path);
    g_autoptr(GFile) folder = g_file_get_parent(table);
    GHashTable *files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    for (guint i = 0; i < recordings->len; i++) {
        const TwKnownRecording *known = recordings->pdata[i];
        if (!known->path)
            continue;
        g_autoptr(GFile) file = g_file_new_for_path(known->path);
        g_autofree char *relative = folder ? g_file_get_relative_path(folder, file) : NULL;
        g_hash_table_insert(files, g_strdup(known->digest),
                            g_filename_display_name(relative ? relative : known->path));
    }
    return files;
}

static const char *file_of(GHashTable *files, const TwCase *eeg_case)
{
    return eeg_case->origin == TW_ORIGIN_REAL && eeg_case->recording
               ? g_hash_table_lookup(files, eeg_case->recording)
               : NULL;
}

static void add_circumstances(GString *csv, const TwScore *score, const TwCase *eeg_case)
{
    static const char *const kinds[TW_N_SCORE_KINDS] = {"first", "repeat", "correction"};
    g_autoptr(GDateTime) when = g_date_time_new_from_unix_utc(score->time_us / G_USEC_PER_SEC);
    g_autofree char *stamp = when ? g_date_time_format_iso8601(when) : NULL;
    tw_csv_text(csv, tw_task_id(eeg_case->task));
    tw_csv_text(csv, kinds[score->kind]);
    tw_csv_number(csv, score->phase);
    tw_csv_text(csv, stamp);
    tw_csv_number(csv, score->response_s);
    tw_csv_text(csv, score->montage);
    tw_csv_number(csv, score->standard_seen);
    tw_csv_end_row(csv);
}

static void write_scores(GString *csv, const GPtrArray *scores, GHashTable *cases, GHashTable *files)
{
    gboolean all_in_files = TRUE;
    for (guint i = 0; all_in_files && i < scores->len; i++)
        all_in_files =
            file_of(files, g_hash_table_lookup(cases, ((TwScore *)scores->pdata[i])->case_id)) != NULL;
    g_string_append(csv, all_in_files ? "rater,file,time_s,channel" : "rater,item");
    g_string_append(csv, ",score,task,kind,phase,given_at,response_s,montage,standard_seen");
    tw_csv_end_row(csv);
    for (guint i = 0; i < scores->len; i++) {
        const TwScore *score = scores->pdata[i];
        const TwCase *eeg_case = g_hash_table_lookup(cases, score->case_id);
        tw_csv_text(csv, score->rater);
        if (all_in_files) {
            tw_csv_text(csv, file_of(files, eeg_case));
            tw_csv_number(csv, eeg_case->time_s);
            tw_csv_text(csv, eeg_case->channel);
        } else {
            tw_csv_text(csv, eeg_case->item ? eeg_case->item : eeg_case->id);
        }
        tw_csv_number(csv, score->value);
        add_circumstances(csv, score, eeg_case);
    }
}

gboolean tw_study_export_scores(TwStudy *study, const char *path, TwTask task, gboolean history,
                                guint *n_rows, GError **error)
{
    if (!tw_check_replaceable(path, error))
        return FALSE;
    /* Scores first: cases are never removed, so each is then found whatever is written meanwhile. */
    g_autoptr(GPtrArray) scores = history ? tw_study_list_scores(study, task, NULL, error)
                                          : tw_study_list_standing_scores(study, task, NULL, error);
    g_autoptr(GPtrArray) cases = scores ? tw_study_list_cases(study, task, error) : NULL;
    g_autoptr(GHashTable) files = cases ? list_files(study, path, error) : NULL;
    if (!files)
        return FALSE;
    g_autoptr(GHashTable) by_id = tw_cases_by_id(cases);
    /* That a stretch was read is stored as a score, but is none. */
    for (guint i = scores->len; i-- > 0;) {
        const TwCase *eeg_case = g_hash_table_lookup(by_id, ((TwScore *)scores->pdata[i])->case_id);
        if (!eeg_case || eeg_case->task == TW_TASK_MARKING)
            g_ptr_array_remove_index(scores, i);
    }
    g_autoptr(GString) csv = g_string_new(NULL);
    write_scores(csv, scores, by_id, files);
    *n_rows = scores->len;
    return tw_file_write(path, csv->str, csv->len, error);
}

gboolean tw_study_export_marks(TwStudy *study, const char *path, guint *n_rows, GError **error)
{
    g_autoptr(GPtrArray) marks =
        tw_check_replaceable(path, error) ? tw_study_list_marks(study, NULL, TW_MARK_PANEL, error) : NULL;
    g_autoptr(GHashTable) files = marks ? list_files(study, path, error) : NULL;
    if (!files)
        return FALSE;
    g_autoptr(GString) csv = g_string_new(NULL);
    tw_csv_header(csv, (const char *const[]){"rater", "file", "onset_s", "duration_s", "channel", NULL});
    for (guint i = 0; i < marks->len; i++) {
        const TwMark *mark = marks->pdata[i];
        const char *file = g_hash_table_lookup(files, mark->recording);
        tw_csv_text(csv, mark->rater);
        tw_csv_text(csv, file ? file : mark->recording);
        tw_csv_number(csv, mark->onset_s);
        tw_csv_number(csv, mark->duration_s);
        tw_csv_text(csv, mark->channel);
        tw_csv_end_row(csv);
    }
    *n_rows = marks->len;
    return tw_file_write(path, csv->str, csv->len, error);
}
