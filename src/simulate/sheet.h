/* Samples that the parts of the simulator add to: a row for each electrode. */
#pragma once

#include "simulate/field.h"

typedef struct {
    double rate_hz;
    gint64 first; /* the number of its first sample, which lies at first / rate_hz seconds */
    gsize count;
    float *rows[TW_N_ELECTRODES]; /* in uV; NULL for an electrode that is not wanted */
} TwSheet;

static inline double tw_sheet_time(const TwSheet *sheet, gsize index)
{
    return (double)(sheet->first + (gint64)index) / sheet->rate_hz;
}

/* The index of the first sample at or after a time, held within 0 and the count. */
gsize tw_sheet_index(const TwSheet *sheet, double time_s);

/* Adds a source of `count` samples, as the field spreads it. */
void tw_sheet_add(TwSheet *sheet, const TwField *field, const float *source);

/* Refers every row to the mean of the ears, which it must have. */
void tw_sheet_refer_to_ears(TwSheet *sheet);
