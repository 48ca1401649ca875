#include "analysis/organization/record.h"
#include "analysis/segments/choice.h"
#include "cli/batch.h"
#include "formats/csv-writer.h"
#include "formats/file.h"

#include <glib/gi18n.h>
#include <math.h>

static double start_s = NAN;
static int n_segments = TW_SEGMENTS_WANTED;
static char *csv_path, *function_path;

static const GOptionEntry options[] = {
    {"start", 0, 0, G_OPTION_ARG_DOUBLE, &start_s,
     N_("Take consecutive segments from here, not the cleanest"), "S"},
    {"segments", 0, 0, G_OPTION_ARG_INT, &n_segments, N_("How many 5 s segments to average (10)"), "N"},
    {"function", 0, 0, G_OPTION_ARG_FILENAME, &function_path, N_("Score with a function fitted to a panel"),
     "FILE"},
    {"csv", 0, 0, G_OPTION_ARG_FILENAME, &csv_path, N_("Write one row for each recording"), "OUT"},
    {NULL},
};

static const char *const side_names[] = {"left", "right"};

static gpointer analyse(TwRecording *recording, gpointer function, GPtrArray *warnings,
                        const TwProgress *progress, GError **error)
{
    TwRecordOrganization *record =
        tw_record_organization_new(recording, start_s, n_segments, warnings, progress, error);
    for (TwSide which = TW_LEFT; record && which <= TW_RIGHT; which++) {
        TwOrganizationSide *side = &record->organization.sides[which];
        side->score = tw_organization_score(function, side->bands);
    }
    return record;
}

static void add_side(const TwOrganizationSide *side, const TwOrganizationFunction *function,
                     JsonBuilder *json)
{
    tw_json_add_string(json, "channel", *side->channel ? side->channel : NULL);
    tw_json_add_number(json, "score", side->score.score);
    tw_json_begin_object(json, "bands");
    for (TwBand band = 0; band < TW_N_BANDS; band++) {
        tw_json_begin_object(json, tw_band_name(band));
        tw_json_add_number(json, "power", side->bands[band].power_uv2);
        tw_json_add_number(json, "share", side->bands[band].share);
        tw_json_add_number(json, "mean_hz", side->bands[band].mean_hz);
        tw_json_add_number(json, "spread_hz", side->bands[band].spread_hz);
        json_builder_end_object(json);
    }
    json_builder_end_object(json);
    tw_json_begin_object(json, "contributions");
    for (guint i = 0; i < function->n_terms; i++)
        tw_json_add_number(json, tw_organization_term_name(&function->terms[i]),
                           side->score.contributions[i]);
    json_builder_end_object(json);
}

static void add_json(gconstpointer result, gpointer function, JsonBuilder *json)
{
    const TwRecordOrganization *record = result;
    tw_json_add_numbers(json, "segments", (const double *)record->starts_s->data, record->starts_s->len);
    for (TwSide side = TW_LEFT; side <= TW_RIGHT; side++) {
        tw_json_begin_object(json, side_names[side]);
        add_side(&record->organization.sides[side], function, json);
        json_builder_end_object(json);
    }
}

static void print(gconstpointer result, gpointer data, gboolean brief)
{
    const TwRecordOrganization *record = result;
    for (const TwOrganizationSide *side = record->organization.sides; side < record->organization.sides + 2;
         side++) {
        if (!side->measured)
            continue;
        g_print("%s %.2f (%s)%s", side->channel, side->score.score,
                tw_organization_grade_title(lround(side->score.score)), brief ? "  " : "\n");
        for (TwBand band = 0; !brief && band < TW_N_BANDS; band++)
            g_print("  %-5s %8.1f µV² %4.0f%% %5.1f ± %.1f Hz\n", tw_band_name(band),
                    side->bands[band].power_uv2, 100 * side->bands[band].share, side->bands[band].mean_hz,
                    side->bands[band].spread_hz);
    }
    if (!brief) {
        g_print("%s", _("Segments start at (s):"));
        for (guint i = 0; i < record->starts_s->len; i++)
            g_print(" %g", g_array_index(record->starts_s, double, i));
    }
    g_print("\n");
}

static void add_headings(GString *csv)
{
    tw_csv_text(csv, "left");
    tw_csv_text(csv, "right");
    tw_csv_text(csv, "segments");
    for (guint i = 0; i < 2 * TW_N_PARAMETERS; i++) {
        g_autofree char *name =
            g_strconcat(side_names[i / TW_N_PARAMETERS], "_", tw_parameter_name(i % TW_N_PARAMETERS), NULL);
        tw_csv_text(csv, name);
    }
}

static void add_cells(gconstpointer result, gpointer data, GString *csv)
{
    const TwRecordOrganization *record = result;
    for (TwSide side = TW_LEFT; side <= TW_RIGHT; side++)
        tw_csv_number(csv, record ? record->organization.sides[side].score.score : NAN);
    tw_csv_number(csv, record ? (double)record->starts_s->len : NAN);
    for (guint i = 0; i < 2 * TW_N_PARAMETERS; i++)
        tw_csv_number(csv, record ? tw_parameter_value(record->organization.sides[i / TW_N_PARAMETERS].bands,
                                                       i % TW_N_PARAMETERS)
                                  : NAN);
}

static gboolean run(TwCall *call, GError **error)
{
    if (n_segments < 1 || n_segments > TW_ORGANIZATION_MAX_SEGMENTS)
        return tw_bad_usage(error, _("%s needs a number from %d to %d."), "--segments", 1,
                            TW_ORGANIZATION_MAX_SEGMENTS);
    if (start_s < 0)
        return tw_bad_usage(error, _("%s cannot be negative."), "--start");
    TwOrganizationFunction function = *tw_organization_published();
    if (function_path) {
        g_autoptr(GBytes) bytes = tw_file_read(function_path, TW_MIB, error);
        if (!bytes || !tw_organization_function_parse(bytes, function_path, &function, error))
            return FALSE;
    }
    TwBatch batch = {analyse,      (GDestroyNotify)tw_record_organization_free,
                     add_json,     print,
                     add_headings, add_cells,
                     csv_path,     &function};
    return tw_batch_run(&batch, call, error);
}

const TwCommand tw_command_organization = {
    "organization",
    "FILE|FOLDER…",
    N_("Score the organization of the dominant rhythm"),
    1,
    G_MAXUINT,
    options,
    run,
};
