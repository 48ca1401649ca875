#include "render/page.h"

#include <math.h>

#define AXIS_HEIGHT 22
#define SCALE_WIDTH 46
#define MIN_PITCH 15.0
#define CHAIN_GAP 0.45  /* in pitches */
#define OUTER_SPACE 0.9 /* in pitches, above the first line and below the last */
#define ECG_UV_PER_MM 100

static const double ladder[] = {1, 1.5, 2, 3, 5, 7};

TwPageStyle tw_page_style_default(void)
{
    return (TwPageStyle){.duration_s = 10,
                         .filters = {.highpass_hz = 1, .lowpass_hz = 70},
                         .uv_per_mm = 7,
                         .units_per_mm = TW_UNITS_PER_MM,
                         .pen_width = 1};
}

double tw_sensitivity_step(double uv_per_mm, int direction)
{
    double below = TW_SENSITIVITY_MIN;
    for (int decade = -1; decade <= 4; decade++) {
        for (gsize i = 0; i < G_N_ELEMENTS(ladder); i++) {
            double rung = round(ladder[i] * pow(10, decade + 2)) / 100;
            if (direction > 0 && rung > uv_per_mm * 1.001)
                return fmin(rung, TW_SENSITIVITY_MAX);
            if (rung < uv_per_mm / 1.001)
                below = rung;
        }
    }
    return direction > 0 ? TW_SENSITIVITY_MAX : fmin(below, TW_SENSITIVITY_MAX);
}

static double name_margin(const GPtrArray *derivations)
{
    glong longest = 0;
    for (guint i = 0; i < derivations->len; i++)
        longest = MAX(longest, g_utf8_strlen(((TwDerivation *)derivations->pdata[i])->name, -1));
    return CLAMP(14 + 7 * longest, 70, 140);
}

static double step_before(const GPtrArray *derivations, guint index)
{
    const TwDerivation *line = derivations->pdata[index], *above = derivations->pdata[index - 1];
    return line->chain == above->chain ? 1 : 1 + CHAIN_GAP;
}

/* Takes the lines that fit, from the first one asked for or as near to it as still fills the page. */
static void place_lines(TwPage *page)
{
    const GPtrArray *all = page->derivations;
    if (all->len == 0)
        return;
    double room = (page->bottom - page->top) / MIN_PITCH, pitches = 2 * OUTER_SPACE;
    guint first = MIN(page->style.first_line, all->len - 1), end = first + 1;
    while (end < all->len && pitches + step_before(all, end) <= room)
        pitches += step_before(all, end++);
    while (end == all->len && first > 0 && pitches + step_before(all, first) <= room)
        pitches += step_before(all, first--);

    page->style.first_line = first;
    page->n_lines = end - first;
    page->lines = g_new0(TwPageLine, page->n_lines);
    page->pitch = (page->bottom - page->top) / pitches;
    double y = page->top + OUTER_SPACE * page->pitch;
    for (guint i = 0; i < page->n_lines; i++) {
        y += i > 0 ? step_before(all, first + i) * page->pitch : 0;
        page->lines[i] = (TwPageLine){.derivation = all->pdata[first + i], .baseline = floor(y) + 0.5};
    }
}

static double trace_mean(const TwTrace *trace)
{
    double sum = 0, count = 0;
    for (gsize i = 0; i < trace->count; i++) {
        if (!isnan(trace->values[i])) {
            sum += trace->values[i];
            count++;
        }
    }
    return count > 0 ? sum / count : 0;
}

static void scale_line(TwPage *page, guint index)
{
    TwPageLine *line = &page->lines[index];
    TwSignalKind kind = line->derivation->kind;
    line->uv_per_mm = kind == TW_SIGNAL_ECG ? ECG_UV_PER_MM : page->style.uv_per_mm;
    line->own_scale = kind == TW_SIGNAL_ECG || kind == TW_SIGNAL_OTHER;

    double low = 0, high = 0;
    if (kind == TW_SIGNAL_OTHER) {
        tw_page_extremes(page, index, page->start_s, page->start_s + page->style.duration_s, &low, &high);
        double pitch_mm = fmin(page->pitch, 120) / page->style.units_per_mm;
        line->centre = (low + high) / 2;
        line->uv_per_mm = high > low ? (high - low) / (0.8 * pitch_mm) : 1;
    } else if (page->style.filters.highpass_hz <= 0) {
        /* An electrode's offset would carry the line off the page. */
        line->centre = trace_mean(line->trace);
    }

    GHashTable *table = page->style.own_uv_per_mm;
    const double *own = table ? g_hash_table_lookup(table, line->derivation->name) : NULL;
    if (own) {
        line->uv_per_mm = *own;
        line->own_scale = TRUE;
    }
}

static gboolean read_lines(TwPage *page, GError **error)
{
    if (page->n_lines == 0)
        return TRUE;
    g_autoptr(GPtrArray) shown = g_ptr_array_new();
    double margin_s = 0; /* a sample beyond each edge, so that the lines reach both */
    for (guint i = 0; i < page->n_lines; i++) {
        g_ptr_array_add(shown, (gpointer)page->lines[i].derivation);
        margin_s = fmax(margin_s, fmin(1 / page->lines[i].derivation->rate_hz, 2));
    }
    page->stretch = tw_stretch_read(page->recording, shown, page->start_s - margin_s,
                                    page->style.duration_s + 3 * margin_s, &page->style.filters, error);
    if (!page->stretch)
        return FALSE;
    for (guint i = 0; i < page->n_lines; i++) {
        page->lines[i].trace = &page->stretch->traces[i];
        scale_line(page, i);
    }
    return TRUE;
}

TwPage *tw_page_new(TwRecording *recording, GPtrArray *derivations, double start_s, const TwPageStyle *style,
                    double width, double height, GError **error)
{
    g_autoptr(TwPage) page = g_new(TwPage, 1);
    *page = (TwPage){.recording = tw_recording_ref(recording),
                     .derivations = g_ptr_array_ref(derivations),
                     .style = *style,
                     .start_s = start_s,
                     .width = width,
                     .height = height,
                     .left = fmin(name_margin(derivations), floor(width / 3)),
                     .bottom = fmax(floor(height - AXIS_HEIGHT), 1)};
    page->right = fmax(floor(width - SCALE_WIDTH), page->left + 1);
    if (style->own_uv_per_mm)
        g_hash_table_ref(style->own_uv_per_mm);
    place_lines(page);
    return read_lines(page, error) ? g_steal_pointer(&page) : NULL;
}

void tw_page_free(TwPage *page)
{
    if (!page)
        return;
    g_clear_pointer(&page->style.own_uv_per_mm, g_hash_table_unref);
    g_clear_pointer(&page->stretch, tw_stretch_free);
    g_ptr_array_unref(page->derivations);
    tw_recording_unref(page->recording);
    g_free(page->lines);
    g_free(page);
}

double tw_page_x(const TwPage *page, double time_s)
{
    return page->left + (time_s - page->start_s) / page->style.duration_s * (page->right - page->left);
}

double tw_page_time_at(const TwPage *page, double x)
{
    return page->start_s + (x - page->left) / (page->right - page->left) * page->style.duration_s;
}

double tw_page_y(const TwPage *page, guint line, double value_uv)
{
    const TwPageLine *shown = &page->lines[line];
    double downwards = (value_uv - shown->centre) / shown->uv_per_mm * page->style.units_per_mm;
    gboolean positive_up = page->style.positive_up || shown->derivation->kind == TW_SIGNAL_OTHER;
    return shown->baseline + (positive_up ? -downwards : downwards);
}

double tw_page_value(const TwPage *page, guint line, double time_s)
{
    const TwTrace *trace = page->lines[line].trace;
    double index = round((time_s - trace->start_s) * trace->rate_hz);
    return index >= 0 && index < (double)trace->count ? trace->values[(gsize)index] : NAN;
}

gboolean tw_page_extremes(const TwPage *page, guint line, double start_s, double end_s, double *low,
                          double *high)
{
    const TwTrace *trace = page->lines[line].trace;
    double count = (double)trace->count;
    gsize first = (gsize)fmin(fmax(round((start_s - trace->start_s) * trace->rate_hz), 0), count);
    gsize end = (gsize)fmin(fmax(round((end_s - trace->start_s) * trace->rate_hz) + 1, 0), count);
    float least = INFINITY, greatest = -INFINITY;
    for (gsize i = first; i < end; i++) {
        least = trace->values[i] < least ? trace->values[i] : least;
        greatest = trace->values[i] > greatest ? trace->values[i] : greatest;
    }
    if (least > greatest)
        return FALSE;
    *low = least;
    *high = greatest;
    return TRUE;
}

const char *tw_page_unit(const TwPage *page, guint line)
{
    const TwDerivation *derivation = page->lines[line].derivation;
    const char *unit = tw_recording_signal(page->recording, derivation->terms[0].signal)->unit;
    return g_str_equal(unit, "uV") ? "µV" : unit;
}

int tw_page_find_line(const TwPage *page, const char *name)
{
    for (guint i = 0; name && i < page->n_lines; i++)
        if (g_ascii_strcasecmp(page->lines[i].derivation->name, name) == 0)
            return (int)i;
    return -1;
}

int tw_page_line_at(const TwPage *page, double x, double y)
{
    if (y < page->top || y > page->bottom)
        return -1;
    gboolean on_traces = x >= page->left && x <= page->right;
    double from_s = tw_page_time_at(page, x - 3), to_s = tw_page_time_at(page, x + 3), least = INFINITY;
    int nearest = -1;
    for (guint i = 0; i < page->n_lines; i++) {
        double distance = fabs(y - page->lines[i].baseline), low = 0, high = 0;
        /* The tip of a tall spike belongs to its own line, not to the one that it reaches into. */
        if (on_traces && tw_page_extremes(page, i, from_s, to_s, &low, &high)) {
            double a = tw_page_y(page, i, low), b = tw_page_y(page, i, high);
            double from_ink = fmax(0, fmax(fmin(a, b) - y, y - fmax(a, b)));
            distance = fmin(distance, from_ink + 0.2 * distance);
        }
        if (distance < least) {
            least = distance;
            nearest = (int)i;
        }
    }
    return nearest;
}

static gboolean holds(const TwDerivation *derivation, TwElectrode electrode)
{
    return derivation->active == electrode || derivation->reference == electrode;
}

static int largest_line_of(const TwPage *page, TwElectrode electrode, double start_s, double end_s)
{
    int best = -1;
    double largest = -1;
    for (guint i = 0; electrode != TW_NO_ELECTRODE && i < page->n_lines; i++) {
        double low = 0, high = 0;
        if (!holds(page->lines[i].derivation, electrode))
            continue;
        tw_page_extremes(page, i, start_s, end_s, &low, &high);
        if (high - low > largest) {
            largest = high - low;
            best = (int)i;
        }
    }
    return best;
}

int tw_page_line_for(const TwPage *page, const char *channel, double start_s, double end_s)
{
    int line = tw_page_find_line(page, channel);
    if (line >= 0 || !channel)
        return line;
    g_autoptr(TwDerivation) wanted = tw_derivation_new(page->recording, channel, NULL);
    if (!wanted)
        return -1;
    for (guint i = 0; wanted->active != TW_NO_ELECTRODE && i < page->n_lines; i++) {
        const TwDerivation *shown = page->lines[i].derivation;
        if (wanted->reference != TW_NO_ELECTRODE && holds(shown, wanted->active) &&
            holds(shown, wanted->reference))
            return (int)i;
    }
    line = largest_line_of(page, wanted->active, start_s, end_s);
    return line >= 0 ? line : largest_line_of(page, wanted->reference, start_s, end_s);
}
