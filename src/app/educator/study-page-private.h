#pragma once

#include "app/educator/study-page.h"
#include "render/charts/sheet.h"
#include "study/panel/protocol.h"

#define TW_TYPE_STUDY_PAGE (tw_study_page_get_type())
G_DECLARE_FINAL_TYPE(TwStudyPage, tw_study_page, TW, STUDY_PAGE, AdwBin)

struct _TwStudyPage {
    AdwBin parent_instance;
    TwWorkspace *workspace;
    TwChoreBar *chores;
    GCancellable *loading;
    TwSheet *work; /* who has done what; NULL until loaded */
    GStrv raters;
    TwPhase phase;

    GtkDropDown *kind_choice, *purpose_choice;
    GtkSpinButton *count_spin;
    GtkLabel *cases_label, *kind_label, *purpose_label, *phase_label, *phase_help;
    GtkWidget *content, *missing_card, *phase_card, *nobody_label;
    GtkButton *pack_button, *next_phase_button;
    GtkGrid *work_grid;
    GtkCheckButton *sides_check;
    GtkWidget *export_button, *marks_button, *previous_phase_button;
    char *suggested_for; /* the path of the study that the choices were set for */
};

/* What the two lists stand at. */
TwTask tw_study_page_kind(TwStudyPage *self);
TwPurpose tw_study_page_purpose(TwStudyPage *self);
/* Whether handing out means one pack for each rater. */
gboolean tw_study_page_hands_out_tie_breaks(TwStudyPage *self);

/* Packs that are dropped on the page are merged. */
void tw_study_page_accept_packs(TwStudyPage *self);
void tw_study_page_install_actions(GtkWidgetClass *widget_class);
