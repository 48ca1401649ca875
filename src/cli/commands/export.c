#include "cli/command.h"
#include "formats/file.h"
#include "render/annotations.h"
#include "render/printout.h"
#include "runtime/warnings.h"
#include "study/exchange/mark-files.h"
#include "study/exchange/signal-files.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_PAGES 1000

static double start_s, duration_s = NAN, page_s = NAN;
static double sensitivity = 7, highpass_hz = 1, lowpass_hz = 70, notch_hz;
static char *montage_name, *marks_path;
static gboolean anonymize;

static const GOptionEntry options[] = {
    {"start", 0, 0, G_OPTION_ARG_DOUBLE, &start_s, N_("Seconds from the first sample"), "S"},
    {"duration", 0, 0, G_OPTION_ARG_DOUBLE, &duration_s,
     N_("Length in seconds (default: the rest, or one page)"), "S"},
    {"montage", 0, 0, G_OPTION_ARG_FILENAME, &montage_name, N_("A montage’s name, or a montage file"),
     "NAME"},
    {"anonymize", 0, 0, G_OPTION_ARG_NONE, &anonymize, N_("Leave out names, ids and dates"), NULL},
    {"marks", 0, 0, G_OPTION_ARG_FILENAME, &marks_path, N_("Add the marks of a CSV, TSV or EDF+ file"),
     "FILE"},
    {"page-length", 0, 0, G_OPTION_ARG_DOUBLE, &page_s, N_("Seconds on each page of a figure"), "S"},
    {"sensitivity", 0, 0, G_OPTION_ARG_DOUBLE, &sensitivity, N_("µV/mm in a figure (default 7)"), "N"},
    {"highpass", 0, 0, G_OPTION_ARG_DOUBLE, &highpass_hz, N_("High-pass filter of a figure (default 1)"),
     "HZ"},
    {"lowpass", 0, 0, G_OPTION_ARG_DOUBLE, &lowpass_hz, N_("Low-pass filter of a figure (default 70)"), "HZ"},
    {"notch", 0, 0, G_OPTION_ARG_DOUBLE, &notch_hz, N_("Notch filter of a figure"), "HZ"},
    {NULL},
};

typedef struct {
    TwRecording *recording;
    const char *path;
    const TwMontage *montage;
    GPtrArray *lines; /* NULL for signals as recorded */
    GArray *marks;    /* TwAnnotation; may be NULL */
    double duration_s;
    guint n_pages;
} Export;

static gboolean is_figure(const char *path)
{
    return tw_file_has_extension(path, ".pdf") || tw_file_has_extension(path, ".svg") ||
           tw_file_has_extension(path, ".png");
}

static gboolean check_options(const char *path, GError **error)
{
    if (!is_figure(path) && !tw_file_has_extension(path, ".edf") && !tw_file_has_extension(path, ".bdf") &&
        !tw_file_has_extension(path, ".csv"))
        return tw_bad_usage(error, _("%s: the name must end in .edf, .bdf, .csv, .pdf, .svg or .png."), path);
    if (start_s < 0 || duration_s <= 0 || highpass_hz < 0 || lowpass_hz < 0 || notch_hz < 0)
        return tw_bad_usage(error, _("Times and frequencies cannot be negative, nor the duration zero."));
    if (lowpass_hz > 0 && highpass_hz >= lowpass_hz)
        return tw_bad_usage(error, _("The high-pass frequency must lie below the low-pass frequency."));
    if (page_s < TW_PAGE_MIN_S || page_s > TW_PAGE_MAX_S)
        return tw_bad_usage(error, _("A page holds from 1 to 120 seconds."));
    if (sensitivity < TW_SENSITIVITY_MIN || sensitivity > TW_SENSITIVITY_MAX)
        return tw_bad_usage(error, _("The sensitivity lies between %g and %g µV/mm."), TW_SENSITIVITY_MIN,
                            TW_SENSITIVITY_MAX);
    return TRUE;
}

/* By id, by title, or by words that only one title holds. */
static const TwMontage *find_builtin(const char *name)
{
    const GPtrArray *all = tw_montages_builtin();
    const TwMontage *found = NULL;
    g_autofree char *words = g_utf8_make_valid(name, -1);
    guint n_found = 0;
    for (guint i = 0; i < all->len; i++) {
        if (g_str_match_string(words, ((TwMontage *)all->pdata[i])->title, TRUE) && n_found++ == 0)
            found = all->pdata[i];
    }
    return tw_montage_find(name) ? tw_montage_find(name) : n_found == 1 ? found : NULL;
}

/* Returns an array whose first element is the montage asked for. */
static GPtrArray *load_montage(GError **error)
{
    const TwMontage *builtin = find_builtin(montage_name);
    if (builtin) {
        GPtrArray *one = g_ptr_array_new();
        g_ptr_array_add(one, (gpointer)builtin);
        return one;
    }
    if (tw_file_has_extension(montage_name, ".json")) {
        g_autoptr(GBytes) bytes = tw_file_read(montage_name, TW_MIB, error);
        g_autoptr(GPtrArray) montages = bytes ? tw_montages_parse(bytes, montage_name, error) : NULL;
        if (montages && montages->len == 0 && !tw_refuse(error, _("%s holds no montage."), montage_name))
            return NULL;
        return g_steal_pointer(&montages);
    }
    g_autoptr(GString) ids = g_string_new(NULL);
    for (guint i = 0; i < tw_montages_builtin()->len; i++)
        g_string_append_printf(ids, "%s%s", i > 0 ? ", " : "",
                               ((TwMontage *)tw_montages_builtin()->pdata[i])->id);
    tw_bad_usage(error, _("There is no montage “%s”. Choose from: %s."), montage_name, ids->str);
    return NULL;
}

static GPtrArray *resolve(TwCall *call, const Export *export, GError **error)
{
    g_autoptr(GPtrArray) missing = g_ptr_array_new_null_terminated(0, g_free, TRUE);
    g_autoptr(GPtrArray) lines = tw_montage_resolve(export->montage, export->recording, missing);
    if (lines->len == 0) {
        tw_refuse(error, _("%s has none of the lines of the montage “%s”."), call->arguments[0],
                  export->montage->title);
        return NULL;
    }
    g_autofree char *names = missing->len > 0 ? g_strjoinv(", ", (char **)missing->pdata) : NULL;
    if (names)
        tw_warn(call->warnings, _("Lines left out for lack of an electrode: %s."), names);
    return g_steal_pointer(&lines);
}

static GArray *gather_highlights(TwCall *call, const Export *export, GError **error)
{
    TwProgress silent = tw_progress_silent(call->progress);
    g_autoptr(GArray) own = tw_recording_annotations(export->recording, call->warnings, &silent, error);
    if (!own)
        return NULL;
    g_autoptr(GArray) both = g_array_new(FALSE, FALSE, sizeof(TwAnnotation));
    g_array_append_vals(both, own->data, own->len);
    if (export->marks)
        g_array_append_vals(both, export->marks->data, export->marks->len);
    if (anonymize && both->len > 0)
        tw_warn(call->warnings,
                _("Annotations are free text and were kept as they are. Check them for names."));
    return tw_highlights_from_annotations(both);
}

static gboolean save_figure(TwCall *call, Export *export, GError **error)
{
    TwPageStyle style = tw_page_style_default();
    style.uv_per_mm = sensitivity;
    style.filters = (TwFilterSettings){highpass_hz, lowpass_hz, notch_hz};
    if (!isnan(page_s))
        style.duration_s = page_s;
    else if (!isnan(duration_s) && export->duration_s <= TW_PAGE_MAX_S)
        style.duration_s = duration_s <= TW_PAGE_MAX_S ? fmax(duration_s, 0.1) : ceil(export->duration_s);
    if (isnan(duration_s))
        export->duration_s = fmin(export->duration_s, style.duration_s);

    double n_pages = fmax(ceil(export->duration_s / style.duration_s - 1e-6), 1);
    if (n_pages > (tw_file_has_extension(export->path, ".pdf") ? MAX_PAGES : 1))
        return tw_bad_usage(
            error, _("That takes %.0f pages. A PDF holds up to %d, and an image one of up to 120 s."),
            n_pages, MAX_PAGES);
    export->n_pages = (guint)n_pages;
    g_autoptr(GArray) highlights = gather_highlights(call, export, error);
    TwPrintout printout = {export->recording, export->lines, export->montage->title, style, start_s,
                           highlights,        anonymize};
    return highlights && tw_printout_save(&printout, export->n_pages, export->path, call->progress, error);
}

static gboolean save(TwCall *call, Export *export, GError **error)
{
    double end_s = tw_recording_duration_s(export->recording);
    if (start_s > 0 && start_s >= end_s)
        return tw_refuse(error, _("%s ends at %g s, before the start asked for."), call->arguments[0], end_s);
    if (start_s + duration_s > end_s + 1e-3)
        tw_warn(call->warnings, _("The recording ends at %g s."), end_s);
    export->duration_s = fmin(duration_s, end_s - start_s);
    if (is_figure(export->path))
        return save_figure(call, export, error);
    TwEdfOptions edf = {start_s, isnan(duration_s) ? 0 : duration_s, .anonymize = anonymize,
                        .more = export->marks};
    return tw_signals_save(export->recording, export->lines, export->path, edf, call->warnings,
                           call->progress, error);
}

static void show(TwCall *call, const Export *export)
{
    if (!call->json) {
        g_autofree char *name = g_filename_display_name(export->path);
        g_print(_("Saved %s\n"), name);
        return;
    }
    tw_json_add_string(call->json, "file", export->path);
    tw_json_add_number(call->json, "start_s", start_s);
    tw_json_add_number(call->json, "duration_s", export->duration_s);
    tw_json_add_string(call->json, "montage", export->montage->id);
    if (export->n_pages > 0)
        tw_json_add_int(call->json, "pages", export->n_pages);
}

static gboolean run(TwCall *call, GError **error)
{
    Export export = {.path = call->arguments[1]};
    if (!check_options(export.path, error))
        return FALSE;
    g_autoptr(GPtrArray) named = montage_name ? load_montage(error) : g_ptr_array_new();
    g_autoptr(TwRecording) recording = named ? tw_recording_open(call->arguments[0], error) : NULL;
    if (!recording)
        return FALSE;
    tw_warn_all(call->warnings, tw_recording_warnings(recording));
    export.recording = recording;
    const char *usual = is_figure(export.path) ? TW_MONTAGE_DEFAULT : TW_MONTAGE_AS_RECORDED;
    export.montage =
        named->len > 0 ? named->pdata[0] : tw_montage_for_opening(tw_montage_find(usual), recording);

    gboolean needs_lines = is_figure(export.path) || export.montage->chains->len > 0;
    g_autoptr(GPtrArray) lines = needs_lines ? resolve(call, &export, error) : NULL;
    if (needs_lines && !lines)
        return FALSE;
    g_autoptr(GPtrArray) marks =
        marks_path ? tw_marks_load(marks_path, recording, NULL, call->warnings, NULL, error) : tw_marks_new();
    g_autoptr(GArray) annotations = marks ? tw_marks_to_annotations(marks) : NULL;
    export.lines = lines;
    export.marks = annotations;
    if (!annotations || !save(call, &export, error))
        return FALSE;
    show(call, &export);
    return TRUE;
}

const TwCommand tw_command_export = {"export",
                                     "FILE OUT",
                                     N_("Save signals as EDF+, BDF+ or CSV, or pages as PDF, SVG or PNG"),
                                     2,
                                     2,
                                     options,
                                     run,
                                     TW_LAST_IS_NEW_RECORDING};
