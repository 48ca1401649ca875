#include "analysis/segments/caution.h"

#include "runtime/warnings.h"

#include <glib/gi18n.h>

static const char *const phrases[TW_N_CAUTIONS] = {
    N_("There are fewer usable segments than the method asks for, so the result is less certain."),
    N_("No segment is free of artifacts; the least disturbed ones were used."),
    N_("The eyes were probably open, which weakens the dominant rhythm."),
    N_("The dominant rhythm comes and goes: the person may have been drowsy, or had their eyes open."),
    N_("Without an ear electrode for each side, the recording's own reference was used."),
    N_("The recording has only bipolar signals, so amplitudes are estimates and may be too low."),
    N_("Some of the 16 electrodes are missing or faulty, and were left out."),
    N_("A very steady line in the spectrum may come from an instrument rather than the brain."),
    N_("The voltage is low throughout. Some healthy people have such a record; open eyes or a wrong unit give one too."),
    N_("The criteria were not made for this age, so the grades may mislead."),
    N_("Some items were not assessed, so an abnormality may have been missed."),
    N_("All electrodes show much the same signal, which may come from a faulty reference."),
    N_("Where the reference was noisy, the temporal electrodes took its place, so amplitudes are estimates."),
    N_("An instrument's steady line in the theta band was left out of the measurements."),
    N_("An ear electrode is faulty, so the ears were not used."),
};

const char *tw_caution_phrase(TwCaution caution)
{
    return phrases[g_bit_nth_lsf(caution, -1)];
}

void tw_cautions_warn(guint cautions, GPtrArray *warnings)
{
    for (guint i = 0; i < TW_N_CAUTIONS; i++)
        if (cautions & 1U << i)
            tw_warn(warnings, "%s", _(phrases[i]));
}
