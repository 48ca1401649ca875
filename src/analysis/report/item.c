#include "analysis/report/item.h"

#include <glib/gi18n.h>
#include <math.h>

static const TwItemInfo item_table[TW_N_ITEMS] = {
    {"existence", N_("Dominant rhythm"), "", 0},
    {"organization", N_("Organization"), "", 2},
    {"organization-asymmetry", N_("Organization asymmetry"), "", 2, TW_KIND_ASYMMETRY},
    {"frequency", N_("Frequency"), "Hz", 1},
    {"frequency-asymmetry", N_("Frequency asymmetry"), "Hz", 1, TW_KIND_ASYMMETRY},
    {"amplitude", N_("Amplitude"), "µV", 0},
    {"amplitude-asymmetry", N_("Amplitude asymmetry"), "%", 0, TW_KIND_ASYMMETRY},
    {"extension", N_("Anterior extension"), "µV", 0},
    {"beta-amplitude", N_("Beta amplitude"), "µV", 0, TW_KIND_PLAIN, TW_BETA},
    {"beta-asymmetry", N_("Beta asymmetry"), "%", 0, TW_KIND_ASYMMETRY, TW_BETA},
    {"theta", N_("Theta duration"), "%", 1, TW_KIND_DURATION, TW_THETA},
    {"theta-electrodes", N_("Theta electrodes"), "", 0, TW_KIND_ELECTRODES, TW_THETA},
    {"delta", N_("Delta duration"), "%", 1, TW_KIND_DURATION, TW_DELTA},
    {"delta-electrodes", N_("Delta electrodes"), "", 0, TW_KIND_ELECTRODES, TW_DELTA},
    {"alpha", N_("Other alpha duration"), "%", 1, TW_KIND_DURATION, TW_ALPHA},
    {"alpha-electrodes", N_("Other alpha electrodes"), "", 0, TW_KIND_ELECTRODES, TW_ALPHA},
};

const TwItemInfo *tw_item_info(TwItem item)
{
    return &item_table[item];
}

gboolean tw_item_needs_rhythm(TwItem item)
{
    return item > TW_ITEM_EXISTENCE && item <= TW_ITEM_EXTENSION;
}

const char *tw_score_phrase(int score)
{
    static const char *const phrases[TW_N_SCORES] = {N_("Normal"), N_("Mild"), N_("Moderate"), N_("Marked")};
    return phrases[score];
}

TwGrades tw_grades_normal(void)
{
    TwGrades grades;
    for (TwItem item = 0; item < TW_N_ITEMS; item++)
        grades.items[item] = (TwItemGrade){.value = NAN, .side = TW_MIDLINE};
    return grades;
}

gboolean tw_grades_lack_rhythm(const TwGrades *grades)
{
    const TwItemGrade *existence = &grades->items[TW_ITEM_EXISTENCE];
    return existence->status == TW_ASSESSED && existence->score > 0;
}

void tw_item_leave_out(TwItemGrade *grade, TwItemStatus status, const char *reason)
{
    *grade = (TwItemGrade){status, .value = NAN, .side = TW_MIDLINE, .reason = reason};
}

void tw_grades_settle(TwGrades *grades)
{
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        TwItemGrade *grade = &grades->items[item];
        if (tw_item_needs_rhythm(item) && tw_grades_lack_rhythm(grades))
            tw_item_leave_out(grade, TW_NOT_APPLICABLE, N_("There is no dominant rhythm."));
        if (item_table[item].kind != TW_KIND_ELECTRODES)
            continue;
        TwItemGrade *duration = grade - 1;
        if (duration->score == 0)
            duration->electrodes = 0;
        if (duration->status != TW_ASSESSED)
            tw_item_leave_out(grade, duration->status, duration->reason);
        grade->score = grade->status == TW_ASSESSED ? duration->score : 0;
        grade->electrodes = duration->electrodes;
        grade->value = grade->status == TW_ASSESSED ? (double)__builtin_popcount(grade->electrodes) : NAN;
    }
}
