/* How traces are shown. Several trace views may share one.
 *
 * Properties: "montage" (an id), "sensitivity" (uV/mm), "page-length" (s), "highpass", "lowpass" and "notch"
 * (Hz, 0 for off); set them with g_object_set(). Signal: "changed", after any change. */
#pragma once

#include "render/page.h"

#define TW_N_PAGE_LENGTHS 9
extern const double tw_page_lengths_s[TW_N_PAGE_LENGTHS];

/* The cut-offs on offer. Each list ends with the 0 that turns its filter off. */
extern const double tw_highpass_choices_hz[], tw_lowpass_choices_hz[], tw_notch_choices_hz[];

#define TW_TYPE_TRACE_SETTINGS (tw_trace_settings_get_type())
G_DECLARE_FINAL_TYPE(TwTraceSettings, tw_trace_settings, TW, TRACE_SETTINGS, GObject)

/* Starts from the clinical defaults and saves nothing. */
TwTraceSettings *tw_trace_settings_new(void);
/* The reader's own, as Review uses them, kept between runs. */
TwTraceSettings *tw_trace_settings_new_remembered(void);
/* Remembered settings are saved a moment after a change; this saves them now. */
void tw_trace_settings_save(TwTraceSettings *self);

/* Borrowed until "changed". */
TwPageStyle tw_trace_settings_get_style(TwTraceSettings *self);
const TwMontage *tw_trace_settings_get_montage(TwTraceSettings *self);
/* The built-in montages and then the reader's own. */
const GPtrArray *tw_trace_settings_list_montages(TwTraceSettings *self);
/* Adds a montage for these settings alone. It must outlive them. */
void tw_trace_settings_offer_montage(TwTraceSettings *self, const TwMontage *montage);

/* The montage that a recording would open in, and the switch to it, which is not remembered. */
const TwMontage *tw_trace_settings_montage_for(TwTraceSettings *self, const TwRecording *recording);
void tw_trace_settings_fit(TwTraceSettings *self, const TwRecording *recording);

void tw_trace_settings_step_montage(TwTraceSettings *self, int direction);
void tw_trace_settings_step_page_length(TwTraceSettings *self, int direction);
/* Goes round `choices_hz`; `filter` is the property's name. */
void tw_trace_settings_step_filter(TwTraceSettings *self, const char *filter, const double *choices_hz,
                                   int direction);
/* Gives one line a sensitivity of its own; 0 takes it away. */
void tw_trace_settings_set_line_sensitivity(TwTraceSettings *self, const char *line, double uv_per_mm);
/* Returns sensitivities, filters and page length to the defaults. */
void tw_trace_settings_reset(TwTraceSettings *self);
