#include "app/train/case-montage.h"

#include <glib/gi18n.h>

static TwMontage *to_ears, *as_recorded;

static void make_montages(void)
{
    to_ears = tw_montage_new("organization-ear", _("Eight lines, ear"));
    tw_montage_add_chain(to_ears, (const char *const[]){"Fp1-A1", "C3-A1", "P3-A1", "O1-A1", NULL});
    tw_montage_add_chain(to_ears, (const char *const[]){"Fp2-A2", "C4-A2", "P4-A2", "O2-A2", NULL});
    as_recorded = tw_montage_new("organization-recorded", _("Eight lines, as recorded"));
    tw_montage_add_chain(as_recorded, (const char *const[]){"Fp1", "C3", "P3", "O1", NULL});
    tw_montage_add_chain(as_recorded, (const char *const[]){"Fp2", "C4", "P4", "O2", NULL});
}

const TwMontage *tw_case_montage(const TwShownCase *shown)
{
    if (shown->scale == TW_SCALE_IED)
        return tw_montage_for_opening(tw_montage_find(TW_MONTAGE_DEFAULT), shown->recording);
    if (!to_ears)
        make_montages();
    TwElectrodeSet ears = TW_ELECTRODE_BIT(TW_A1) | TW_ELECTRODE_BIT(TW_A2);
    gboolean has_ears = shown->line[0] ? strchr(shown->line, '-') != NULL
                                       : (tw_recording_electrodes(shown->recording) & ears) == ears;
    return tw_montage_for_opening(has_ears ? to_ears : as_recorded, shown->recording);
}

gboolean tw_is_case_montage(const TwMontage *montage)
{
    return montage == to_ears || montage == as_recorded;
}
