#include "app/lessons/illustration.h"

#include "analysis/organization/organization.h"
#include "app/lessons/variations.h"
#include "render/head-map.h"
#include "render/page-draw.h"
#include "render/spectrum-plot.h"
#include "simulate/cases.h"
#include "simulate/simulate.h"
#include "study/scale.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define SCENE_S 30.0
#define SEGMENT_S 5.0
#define SPECTRUM_TOP_HZ 25
#define PEAK_SHARE 0.45 /* where the peak lies across the page: off the grid, which would hide it */

struct TwIllustration {
    TwLessonLayout layout;
    char *caption;
    TwRecording *recording;
    GPtrArray *lines;
    GArray *highlights;
    TwPageStyle style;
    double start_s;
    TwHeadMap map;
    TwOrganizationSide measured;
    double spectrum_top_uv2;
};

static void illustration_free(gpointer data)
{
    TwIllustration *self = data;
    g_free(self->caption);
    g_clear_pointer(&self->recording, tw_recording_unref);
    g_clear_pointer(&self->lines, g_ptr_array_unref);
    g_array_unref(self->highlights);
    g_free(self);
}

static GPtrArray *resolve_lines(const char *text, const TwRecording *recording, GError **error)
{
    g_autoptr(GPtrArray) lines = tw_derivations_new();
    g_auto(GStrv) chains = g_strsplit(text, "|", -1);
    for (guint chain = 0; chains[chain]; chain++) {
        g_auto(GStrv) names = g_strsplit(chains[chain], " ", -1);
        for (guint i = 0; names[i]; i++) {
            TwDerivation *line = tw_derivation_new(recording, names[i], error);
            if (!line)
                return NULL;
            line->chain = chain;
            g_ptr_array_add(lines, line);
        }
    }
    return g_steal_pointer(&lines);
}

static TwPageStyle style_of(const TwLesson *lesson)
{
    TwPageStyle style = tw_page_style_default();
    style.duration_s = lesson->layout == TW_LAYOUT_SPECTRA ? SEGMENT_S
                       : tw_lesson_n_figures(lesson) == 1  ? 8
                                                           : 3;
    style.duration_s = lesson->duration_s > 0 ? lesson->duration_s : style.duration_s;
    style.uv_per_mm = lesson->uv_per_mm > 0 ? lesson->uv_per_mm : style.uv_per_mm;
    style.filters.highpass_hz = 0.5;
    style.blind = TRUE;
    return style;
}

/* Segments of one person vary, so show the one that scores most nearly what its caption says. */
static gboolean choose_segment(TwIllustration *self, double score, double only_s, GError **error)
{
    double best = INFINITY;
    for (int segment = 0; segment < (isnan(only_s) ? SCENE_S / SEGMENT_S : 1); segment++) {
        double start_s = isnan(only_s) ? segment * SEGMENT_S : only_s;
        TwOrganization organization;
        if (!tw_organization_measure(self->recording, &start_s, 1, &organization, NULL, error))
            return FALSE;
        double miss = fabs(organization.sides[TW_LEFT].score.unbounded - score);
        if (miss < best) {
            best = miss;
            self->start_s = start_s;
            self->measured = organization.sides[TW_LEFT];
        }
    }
    return TRUE;
}

static void mark_the_scale(TwIllustration *self, const TwSimScene *scene)
{
    for (guint i = 0; i < scene->n_transients; i++) {
        g_autofree char *label = g_strdup_printf("%u  %s", i + 1, tw_scale_word(TW_SCALE_IED, i + 1));
        tw_highlights_add(self->highlights,
                          &(TwHighlight){scene->transients[i].time_s - 0.12, 0.3, NULL, label});
    }
}

static gboolean illustrate(TwIllustration *self, const TwLesson *lesson, const TwLessonFigure *figure,
                           guint32 seed, const TwIllustration *first, GError **error)
{
    TwSimScene scene;
    if (!tw_sim_case(figure->case_name, seed, SCENE_S, &scene, error))
        return FALSE;
    if (lesson->vary)
        lesson->vary(&scene, figure->level);
    self->recording = tw_simulate(&scene, error);
    self->lines = self->recording
                      ? resolve_lines(figure->lines ? figure->lines : lesson->lines, self->recording, error)
                      : NULL;
    if (!self->lines)
        return FALSE;

    gboolean graded = lesson->layout == TW_LAYOUT_SPECTRA && !lesson->vary;
    self->caption = graded ? g_strdup_printf("%.0f  %s", figure->level, _(figure->caption))
                           : g_strdup(_(figure->caption));
    self->layout = lesson->layout;
    self->style = style_of(lesson);
    self->start_s = TW_SIM_CASE_FIRST_S - PEAK_SHARE * self->style.duration_s;
    switch (lesson->layout) {
    case TW_LAYOUT_SPECTRA:
        return choose_segment(self, graded ? figure->level : 4,
                              graded || self == first ? NAN : first->start_s, error);
    case TW_LAYOUT_FIELDS:
        if (!tw_head_map_read(&self->map, self->recording, TW_SIM_CASE_FIRST_S, &self->style.filters, error))
            return FALSE;
        self->map.marked = TW_ELECTRODE_BIT(scene.transients[0].electrode);
        return TRUE;
    case TW_LAYOUT_SCALE:
        mark_the_scale(self, &scene);
        return TRUE;
    default:
        return TRUE;
    }
}

GPtrArray *tw_illustrations_new(const TwLesson *lesson, guint32 seed, GError **error)
{
    g_autoptr(GPtrArray) all = g_ptr_array_new_with_free_func(illustration_free);
    double top_uv2 = 0;
    for (guint i = 0; i < tw_lesson_n_figures(lesson); i++) {
        TwIllustration *self = g_new0(TwIllustration, 1);
        self->highlights = tw_highlights_new();
        g_ptr_array_add(all, self);
        if (!illustrate(self, lesson, &lesson->figures[i], seed, all->pdata[0], error))
            return NULL;
        for (guint bin = 0; bin < TW_N_BINS; bin++)
            top_uv2 = fmax(top_uv2, self->measured.power_uv2[bin]);
    }
    /* Spectra to be compared share their axis. */
    for (guint i = 0; i < all->len; i++)
        ((TwIllustration *)all->pdata[i])->spectrum_top_uv2 = 10 * ceil(top_uv2 / 10);
    return g_steal_pointer(&all);
}

const char *tw_illustration_caption(const TwIllustration *illustration)
{
    return illustration->caption;
}

static void draw_page(cairo_t *cr, const TwTheme *theme, const TwIllustration *self, double width,
                      double height)
{
    TwPageStyle style = self->style;
    style.origin_s = self->start_s;
    g_autoptr(TwPage) page =
        tw_page_new(self->recording, self->lines, self->start_s, &style, width, height, NULL);
    if (page)
        tw_page_draw(cr, theme, page, self->highlights);
}

void tw_illustration_draw(cairo_t *cr, const TwTheme *theme, double width, double height, gpointer data)
{
    const TwIllustration *self = data;
    tw_set_colour(cr, theme->background);
    cairo_paint(cr);
    if (self->layout == TW_LAYOUT_SPECTRA) {
        double page_width = round(0.68 * width);
        TwSpectrumPlot plot = {.curves = {{NULL, self->measured.power_uv2, TW_N_BINS, TW_BIN_HZ}},
                               .n_curves = 1,
                               .unit = "µV²",
                               .max_hz = SPECTRUM_TOP_HZ,
                               .max_value = self->spectrum_top_uv2};
        tw_spectrum_plot_draw(cr, theme, &plot, page_width, 4, width - page_width - 8, height - 6);
        width = page_width;
    } else if (self->layout == TW_LAYOUT_FIELDS) {
        double page_height = round(0.66 * height);
        tw_head_map_draw(cr, theme, &self->map, 0, page_height + 4, width, height - page_height - 10);
        height = page_height;
    }
    draw_page(cr, theme, self, width, height);
}
