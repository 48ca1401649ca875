#include "recording/edf-maker.h"

#include "support/support.h"

#define NOTE_BYTES 100
#define OR(value, fallback) ((value) ? (value) : (fallback))

static void append_header(GString *edf, const EdfRecipe *recipe, char **labels)
{
    int n = (int)g_strv_length(labels);
    g_autofree char *count = g_strdup_printf("%d", recipe->n_records);
    g_autofree char *per_record = g_strdup_printf("%d", recipe->per_record);
    g_string_append_printf(edf, "%-8s%-80s%-80s%-16s%-8d%-44s%-8s%-8s%-4d", "0",
                           "4711 F 02-MAY-1951 Patient_Name", "Startdate 02-MAR-2020 Ward_7 X X",
                           "02.03.2009.30.00", 256 * (n + 2), OR(recipe->type, "EDF+C"),
                           OR(recipe->count, count), OR(recipe->record_s, "1"), n + 1);
    const char *fields[] = {
        NULL, "", OR(recipe->unit, "uV"), "-3276.8", "3276.7", "-32768", "32767", "", per_record, ""};
    const char *note_fields[] = {"EDF Annotations", "", "", "-1", "1", "-32768", "32767", "", "50", ""};
    static const int widths[] = {16, 80, 8, 8, 8, 8, 8, 80, 8, 32};
    for (guint f = 0; f < G_N_ELEMENTS(widths); f++) {
        for (int s = 0; s <= n; s++)
            g_string_append_printf(edf, "%-*s", widths[f],
                                   s == n ? note_fields[f] : OR(fields[f], labels[s]));
    }
}

char *make_edf(EdfRecipe recipe)
{
    recipe.per_record = OR(recipe.per_record, 10);
    recipe.n_records = OR(recipe.n_records, 4);
    g_auto(GStrv) labels = g_strsplit(OR(recipe.labels, "O1|O2"), "|", -1);
    g_autoptr(GString) edf = g_string_new(NULL);
    append_header(edf, &recipe, labels);
    for (int r = 0; r < recipe.n_records; r++) {
        for (int s = 0; labels[s]; s++) {
            for (int i = 0; i < recipe.per_record; i++) {
                gint16 stored = GINT16_TO_LE((100 * s + r * recipe.per_record + i) % 30000);
                g_string_append_len(edf, (const char *)&stored, 2);
            }
        }
        char notes[NOTE_BYTES] = {0};
        if (recipe.notes)
            g_strlcpy(notes, recipe.notes[r], sizeof notes);
        else
            g_snprintf(notes, sizeof notes, "+%d\24\24", r);
        for (int i = 0; i < NOTE_BYTES; i++)
            g_string_append_c(edf, notes[i] == '~' ? '\0' : notes[i]);
    }
    for (int i = 0; i < recipe.stray_bytes; i++)
        g_string_append_c(edf, 'x');
    char *path = tw_test_scratch("made.edf");
    g_assert_true(
        g_file_set_contents_full(path, edf->str, edf->len, G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL));
    return path;
}

TwRecording *open_made_edf(EdfRecipe recipe)
{
    g_autofree char *path = make_edf(recipe);
    g_autoptr(GError) error = NULL;
    TwRecording *recording = tw_recording_open(path, &error);
    g_assert_no_error(error);
    return recording;
}

float read_one(TwRecording *recording, guint signal, gint64 sample)
{
    float value;
    g_assert_true(tw_recording_read(recording, &signal, 1, sample, 1, (float *[]){&value}, NULL));
    return value;
}
