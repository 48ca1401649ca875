#include "study/teaching/collections.h"

#include "study/store/cases.h"
#include "study/store/recordings.h"

#define NOTE_KEY "collection"

char *tw_collection_name_for(const char *path)
{
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autofree char *folder =
        g_file_test(absolute, G_FILE_TEST_IS_DIR) ? g_strdup(absolute) : g_path_get_dirname(absolute);
    g_autofree char *name = g_filename_display_basename(folder);
    /* A character takes four bytes at most. */
    return g_utf8_substring(name, 0, MIN(g_utf8_strlen(name, -1), TW_COLLECTION_NAME_SIZE / 4 - 1));
}

gboolean tw_collection_add(TwStudy *study, const char *name, const char *digest, GError **error)
{
    return tw_study_set_note(study, digest, NOTE_KEY, name, error);
}

GHashTable *tw_collection_members(TwStudy *study, const char *name)
{
    if (*name == '\0')
        return NULL;
    GHashTable *members = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) recordings = tw_study_list_recordings(study, NULL);
    for (guint i = 0; recordings && i < recordings->len; i++) {
        const TwKnownRecording *known = recordings->pdata[i];
        g_autofree char *own = tw_study_get_note(study, known->digest, NOTE_KEY);
        if (g_strcmp0(own, name) == 0)
            g_hash_table_add(members, g_strdup(known->digest));
    }
    return members;
}

static guint find_or_add(GArray *collections, const char *name)
{
    TwCollection added = {0};
    g_strlcpy(added.name, name, sizeof added.name);
    for (guint i = 0; i < collections->len; i++)
        if (g_str_equal(g_array_index(collections, TwCollection, i).name, added.name))
            return i;
    g_array_append_val(collections, added);
    return collections->len - 1;
}

static void count_case(TwCollection *collection, const TwCase *eeg_case)
{
    collection->n_real[eeg_case->task] += eeg_case->origin == TW_ORIGIN_REAL;
    collection->n_planted += eeg_case->origin == TW_ORIGIN_PLANTED;
}

static int compare_names(gconstpointer a, gconstpointer b)
{
    return g_utf8_collate(((const TwCollection *)a)->name, ((const TwCollection *)b)->name);
}

GArray *tw_study_list_collections(TwStudy *study)
{
    GArray *collections = g_array_new(FALSE, TRUE, sizeof(TwCollection));
    g_array_set_size(collections, 1);
    g_autoptr(GPtrArray) recordings = tw_study_list_recordings(study, NULL);
    if (!recordings || recordings->len == 0)
        return collections;

    g_autoptr(GHashTable) places = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < recordings->len; i++) {
        const TwKnownRecording *known = recordings->pdata[i];
        g_autofree char *name = tw_study_get_note(study, known->digest, NOTE_KEY);
        guint place = find_or_add(collections, name ? name : "");
        g_array_index(collections, TwCollection, place).n_recordings++;
        g_hash_table_insert(places, known->digest, GUINT_TO_POINTER(place));
    }
    TwCollection *all = &g_array_index(collections, TwCollection, 0);
    all->n_recordings = recordings->len;
    for (TwScale scale = 0; scale < TW_N_SCALES; scale++) {
        g_autoptr(GPtrArray) cases = tw_study_list_cases(study, (TwTask)scale, NULL);
        for (guint i = 0; cases && i < cases->len; i++) {
            const TwCase *eeg_case = cases->pdata[i];
            guint place =
                eeg_case->recording ? GPOINTER_TO_UINT(g_hash_table_lookup(places, eeg_case->recording)) : 0;
            count_case(all, eeg_case);
            if (place > 0)
                count_case(all + place, eeg_case);
        }
    }
    g_array_sort(collections, compare_names);
    return collections;
}
