/* The buttons that grade one item: its scores and, for an asymmetry, the side; or its electrodes.
 *
 * Signal: "changed", when the user has changed the grade. */
#pragma once

#include "analysis/report/criteria.h"

#include <gtk/gtk.h>

#define TW_TYPE_GRADE_EDITOR (tw_grade_editor_get_type())
G_DECLARE_FINAL_TYPE(TwGradeEditor, tw_grade_editor, TW, GRADE_EDITOR, GtkBox)

GtkWidget *tw_grade_editor_new(TwItem item, TwCriteria *criteria);
void tw_grade_editor_set_grade(TwGradeEditor *self, const TwItemGrade *grade);
const TwItemGrade *tw_grade_editor_get_grade(TwGradeEditor *self);

/* Takes 0 to 3, L and R, or for electrodes Space; FALSE for a key that means nothing to this item. */
gboolean tw_grade_editor_press(TwGradeEditor *self, guint keyval);

/* What each score of the item means, such as "Mild: ≥ 0.5 Hz", with `separator` between them. */
char *tw_item_scale_text(TwItem item, const TwCriteria *criteria, const char *separator);
