#include "simulate/sheet.h"

#include <math.h>

gsize tw_sheet_index(const TwSheet *sheet, double time_s)
{
    double index = ceil(time_s * sheet->rate_hz) - (double)sheet->first;
    return (gsize)CLAMP(index, 0, (double)sheet->count);
}

void tw_sheet_add(TwSheet *sheet, const TwField *field, const float *source)
{
    for (TwElectrode e = 0; e < TW_N_ELECTRODES; e++) {
        float *row = sheet->rows[e], gain = (float)field->at[e];
        for (gsize i = 0; row && i < sheet->count; i++)
            row[i] += gain * source[i];
    }
}

void tw_sheet_refer_to_ears(TwSheet *sheet)
{
    g_autofree float *ears = g_new(float, sheet->count);
    for (gsize i = 0; i < sheet->count; i++)
        ears[i] = (sheet->rows[TW_A1][i] + sheet->rows[TW_A2][i]) / 2;
    TwField everywhere;
    for (TwElectrode e = 0; e < TW_N_ELECTRODES; e++)
        everywhere.at[e] = -1;
    tw_sheet_add(sheet, &everywhere, ears);
}
