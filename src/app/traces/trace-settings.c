#include "app/traces/trace-settings.h"

#include "app/shell/settings.h"
#include "app/traces/own-montages.h"

#include <math.h>

/* Saving waits for a pause, so that no key press waits for the disk. */
#define SAVE_DELAY_MS 700

const double tw_page_lengths_s[TW_N_PAGE_LENGTHS] = {1, 2, 5, 10, 15, 20, 30, 60, 120};
const double tw_highpass_choices_hz[] = {0.1, 0.3, 0.5, 1, 1.6, 3, 5, 10, 0};
const double tw_lowpass_choices_hz[] = {15, 30, 35, 40, 50, 70, 100, 200, 0};
const double tw_notch_choices_hz[] = {50, 60, 0};

struct _TwTraceSettings {
    GObject parent;
    TwPageStyle style;
    GPtrArray *own_montages, *offered;
    GPtrArray *montages;      /* borrows the built-in and the own ones */
    const TwMontage *montage; /* shown now */
    char *chosen_id;          /* differs from the one shown where that does not suit the recording */
    gboolean remembered;
    guint save_source;
};

G_DEFINE_FINAL_TYPE(TwTraceSettings, tw_trace_settings, G_TYPE_OBJECT)

enum {
    PROP_SENSITIVITY = 1,
    PROP_PAGE_LENGTH,
    PROP_HIGHPASS,
    PROP_LOWPASS,
    PROP_NOTCH,
    PROP_MONTAGE,
    N_PROPS
};
static GParamSpec *properties[N_PROPS];
static guint changed_signal;

static double *number_of(TwPageStyle *style, guint property)
{
    double *numbers[] = {[PROP_SENSITIVITY] = &style->uv_per_mm,
                         [PROP_PAGE_LENGTH] = &style->duration_s,
                         [PROP_HIGHPASS] = &style->filters.highpass_hz,
                         [PROP_LOWPASS] = &style->filters.lowpass_hz,
                         [PROP_NOTCH] = &style->filters.notch_hz};
    return numbers[property];
}

static void store(const char *key, GVariant *value)
{
    g_autoptr(GVariant) after = g_variant_ref_sink(value);
    g_autoptr(GVariant) before = g_settings_get_value(tw_settings("review"), key);
    if (!g_variant_equal(before, after))
        g_settings_set_value(tw_settings("review"), key, after);
}

void tw_trace_settings_save(TwTraceSettings *self)
{
    if (!self->save_source)
        return;
    g_clear_handle_id(&self->save_source, g_source_remove);
    for (guint i = PROP_SENSITIVITY; i <= PROP_NOTCH; i++)
        store(properties[i]->name, g_variant_new_double(*number_of(&self->style, i)));
    store("montage", g_variant_new_string(self->chosen_id));

    GVariantBuilder lines = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a{sd}"));
    GHashTableIter iter;
    gpointer name = NULL, value = NULL;
    for (g_hash_table_iter_init(&iter, self->style.own_uv_per_mm);
         g_hash_table_iter_next(&iter, &name, &value);)
        g_variant_builder_add(&lines, "{sd}", name, *(double *)value);
    store("line-sensitivities", g_variant_builder_end(&lines));
}

static gboolean on_save_due(gpointer self)
{
    tw_trace_settings_save(self);
    return G_SOURCE_REMOVE;
}

static void announce(TwTraceSettings *self)
{
    if (self->remembered) {
        g_clear_handle_id(&self->save_source, g_source_remove);
        self->save_source = g_timeout_add(SAVE_DELAY_MS, on_save_due, self);
    }
    g_signal_emit(self, changed_signal, 0);
}

static const TwMontage *find_montage(TwTraceSettings *self, const char *id)
{
    for (guint i = 0; i < self->montages->len; i++)
        if (g_strcmp0(((TwMontage *)self->montages->pdata[i])->id, id) == 0)
            return self->montages->pdata[i];
    return tw_montage_find(TW_MONTAGE_DEFAULT);
}

static void load_montages(TwTraceSettings *self)
{
    g_autofree char *shown_id = g_strdup(self->montage ? self->montage->id : NULL);
    g_clear_pointer(&self->own_montages, g_ptr_array_unref);
    self->own_montages = tw_own_montages_load();
    g_ptr_array_set_size(self->montages, 0);
    g_ptr_array_extend(self->montages, (GPtrArray *)tw_montages_builtin(), NULL, NULL);
    g_ptr_array_extend(self->montages, self->offered, NULL, NULL);
    g_ptr_array_extend(self->montages, self->own_montages, NULL, NULL);
    self->montage = find_montage(self, shown_id);
}

/* Preferences hold for every trace view. Returns whether any changed. */
static gboolean load_preferences(TwTraceSettings *self)
{
    GSettings *stored = tw_settings("review");
    TwPageStyle before = self->style, *style = &self->style;
    style->positive_up = !g_settings_get_boolean(stored, "negative-up");
    style->plain = !g_settings_get_boolean(stored, "tint-sides");
    style->pen_width = g_settings_get_double(stored, "pen-width");
    style->units_per_mm = g_settings_get_double(stored, "pixels-per-mm");
    return style->positive_up != before.positive_up || style->plain != before.plain ||
           style->pen_width != before.pen_width || style->units_per_mm != before.units_per_mm;
}

static void on_stored_changed(TwTraceSettings *self, const char *key)
{
    if (g_str_equal(key, "own-montages")) {
        load_montages(self);
        g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_MONTAGE]);
    } else if (load_preferences(self)) {
        announce(self);
    }
}

static GHashTable *line_table_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

static void put_line(gpointer name, gpointer uv_per_mm, gpointer table)
{
    g_hash_table_replace(table, g_strdup(name), g_memdup2(uv_per_mm, sizeof(double)));
}

TwTraceSettings *tw_trace_settings_new(void)
{
    return g_object_new(TW_TYPE_TRACE_SETTINGS, NULL);
}

TwTraceSettings *tw_trace_settings_new_remembered(void)
{
    TwTraceSettings *self = tw_trace_settings_new();
    GSettings *stored = tw_settings("review");
    for (guint i = PROP_SENSITIVITY; i <= PROP_NOTCH; i++)
        *number_of(&self->style, i) = g_settings_get_double(stored, properties[i]->name);
    g_autofree char *id = g_settings_get_string(stored, "montage");
    g_object_set(self, "montage", id, NULL);

    g_autoptr(GVariantIter) lines = NULL;
    char *name = NULL;
    double uv_per_mm = 0;
    g_settings_get(stored, "line-sensitivities", "a{sd}", &lines);
    while (g_variant_iter_next(lines, "{&sd}", &name, &uv_per_mm))
        if (uv_per_mm >= TW_SENSITIVITY_MIN && uv_per_mm <= TW_SENSITIVITY_MAX)
            put_line(name, &uv_per_mm, self->style.own_uv_per_mm);
    self->remembered = TRUE;
    return self;
}

TwPageStyle tw_trace_settings_get_style(TwTraceSettings *self)
{
    return self->style;
}

const TwMontage *tw_trace_settings_get_montage(TwTraceSettings *self)
{
    return self->montage;
}

const GPtrArray *tw_trace_settings_list_montages(TwTraceSettings *self)
{
    return self->montages;
}

void tw_trace_settings_offer_montage(TwTraceSettings *self, const TwMontage *montage)
{
    if (g_ptr_array_find(self->offered, montage, NULL))
        return;
    g_ptr_array_insert(self->montages, (int)(tw_montages_builtin()->len + self->offered->len),
                       (gpointer)montage);
    g_ptr_array_add(self->offered, (gpointer)montage);
}

const TwMontage *tw_trace_settings_montage_for(TwTraceSettings *self, const TwRecording *recording)
{
    return tw_montage_for_opening(find_montage(self, self->chosen_id), recording);
}

void tw_trace_settings_fit(TwTraceSettings *self, const TwRecording *recording)
{
    const TwMontage *montage = tw_trace_settings_montage_for(self, recording);
    if (montage == self->montage)
        return;
    self->montage = montage;
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_MONTAGE]);
}

void tw_trace_settings_step_montage(TwTraceSettings *self, int direction)
{
    guint index = 0, count = self->montages->len;
    g_ptr_array_find(self->montages, self->montage, &index);
    const TwMontage *next = self->montages->pdata[(index + (direction > 0 ? 1 : count - 1)) % count];
    g_object_set(self, "montage", next->id, NULL);
}

void tw_trace_settings_step_page_length(TwTraceSettings *self, int direction)
{
    for (int i = 0; i < TW_N_PAGE_LENGTHS; i++) {
        double length_s = tw_page_lengths_s[direction > 0 ? i : TW_N_PAGE_LENGTHS - 1 - i];
        if ((length_s - self->style.duration_s) * direction > 0) {
            g_object_set(self, "page-length", length_s, NULL);
            return;
        }
    }
}

void tw_trace_settings_step_filter(TwTraceSettings *self, const char *filter, const double *choices_hz,
                                   int direction)
{
    double now_hz = 0;
    g_object_get(self, filter, &now_hz, NULL);
    int count = 1, index = 0;
    while (choices_hz[count - 1] > 0)
        count++;
    while (index < count - 1 && choices_hz[index] != now_hz)
        index++;
    g_object_set(self, filter, choices_hz[(index + direction + count) % count], NULL);
}

/* Pages on workers hold the table, so a change makes a new one. */
static void replace_lines(TwTraceSettings *self, GHashTable *table)
{
    g_hash_table_unref(self->style.own_uv_per_mm);
    self->style.own_uv_per_mm = table;
    announce(self);
}

void tw_trace_settings_set_line_sensitivity(TwTraceSettings *self, const char *line, double uv_per_mm)
{
    GHashTable *table = line_table_new();
    g_hash_table_foreach(self->style.own_uv_per_mm, put_line, table);
    if (uv_per_mm > 0)
        put_line((gpointer)line, &uv_per_mm, table);
    else
        g_hash_table_remove(table, line);
    replace_lines(self, table);
}

void tw_trace_settings_reset(TwTraceSettings *self)
{
    TwPageStyle usual = tw_page_style_default();
    for (guint i = PROP_SENSITIVITY; i <= PROP_NOTCH; i++)
        g_object_set(self, properties[i]->name, *number_of(&usual, i), NULL);
    replace_lines(self, line_table_new());
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    TwTraceSettings *self = TW_TRACE_SETTINGS(object);
    if (id == PROP_MONTAGE)
        g_value_set_string(value, self->montage->id);
    else
        g_value_set_double(value, *number_of(&self->style, id));
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    TwTraceSettings *self = TW_TRACE_SETTINGS(object);
    if (id != PROP_MONTAGE) {
        *number_of(&self->style, id) = g_value_get_double(value);
        return;
    }
    self->montage = find_montage(self, g_value_get_string(value));
    g_free(self->chosen_id);
    self->chosen_id = g_strdup(self->montage->id);
}

static void notify(GObject *object, GParamSpec *spec)
{
    announce(TW_TRACE_SETTINGS(object));
}

static void finalize(GObject *object)
{
    TwTraceSettings *self = TW_TRACE_SETTINGS(object);
    tw_trace_settings_save(self);
    g_hash_table_unref(self->style.own_uv_per_mm);
    g_ptr_array_unref(self->montages);
    g_ptr_array_unref(self->offered);
    g_ptr_array_unref(self->own_montages);
    g_free(self->chosen_id);
    G_OBJECT_CLASS(tw_trace_settings_parent_class)->finalize(object);
}

static GParamSpec *number_property(const char *name, double least, double greatest, double usual)
{
    return g_param_spec_double(name, NULL, NULL, least, greatest, usual,
                               G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS);
}

static void tw_trace_settings_class_init(TwTraceSettingsClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);
    object_class->get_property = get_property;
    object_class->set_property = set_property;
    object_class->notify = notify;
    object_class->finalize = finalize;

    TwPageStyle usual = tw_page_style_default();
    properties[PROP_SENSITIVITY] =
        number_property("sensitivity", TW_SENSITIVITY_MIN, TW_SENSITIVITY_MAX, usual.uv_per_mm);
    properties[PROP_PAGE_LENGTH] =
        number_property("page-length", TW_PAGE_MIN_S, TW_PAGE_MAX_S, usual.duration_s);
    properties[PROP_HIGHPASS] = number_property("highpass", 0, 1000, usual.filters.highpass_hz);
    properties[PROP_LOWPASS] = number_property("lowpass", 0, 1000, usual.filters.lowpass_hz);
    properties[PROP_NOTCH] = number_property("notch", 0, 1000, 0);
    properties[PROP_MONTAGE] = g_param_spec_string("montage", NULL, NULL, TW_MONTAGE_DEFAULT,
                                                   G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS);
    g_object_class_install_properties(object_class, N_PROPS, properties);
    changed_signal = g_signal_new("changed", TW_TYPE_TRACE_SETTINGS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
}

static void tw_trace_settings_init(TwTraceSettings *self)
{
    self->style = tw_page_style_default();
    self->style.own_uv_per_mm = line_table_new();
    self->montages = g_ptr_array_new();
    self->offered = g_ptr_array_new();
    self->chosen_id = g_strdup(TW_MONTAGE_DEFAULT);
    g_signal_connect_object(tw_settings("review"), "changed", G_CALLBACK(on_stored_changed), self,
                            G_CONNECT_SWAPPED);
    load_montages(self);
    load_preferences(self);
}
