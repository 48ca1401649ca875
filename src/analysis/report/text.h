/* A report in words. Each function builds whole phrases in the language given. */
#pragma once

#include "analysis/report/report.h"

#include <glib/gi18n.h>

#define TW_TRANSLATION_NOTICE                                                                                \
    N_("This translation was made by a language model, and no clinician has checked it.")

const char *
tw_verdict_phrase(const TwVerdict *verdict); /* "Mildly abnormal record", in English, to be translated */

/* The grade and the numbered findings, as in the paper, followed by the omissions. */
char *tw_report_text(const TwReport *report, TwLanguage language);
/* The same for display: no line breaks between an asterisk, a number and its finding. */
char *tw_report_display_text(const TwReport *report, TwLanguage language);
/* A sentence for each reason why items were not assessed. */
GPtrArray *tw_report_omissions(const TwReport *report, TwLanguage language);
/* What goes with the text when it leaves the program: the cautions, the overruled items, and its standing. */
GPtrArray *tw_report_notes(const TwReport *report, TwLanguage language);
/* The text and the notes. */
char *tw_report_full_text(const TwReport *report, TwLanguage language);

/* An abnormal item's term, with its side or region; NULL for any other item. */
char *tw_item_finding(const TwGrades *grades, TwItem item, const TwCriteria *criteria, TwLanguage language);
/* "10.2 Hz", "Present" or "F7, T3"; "" without a value. */
char *tw_item_value_text(const TwGrades *grades, TwItem item, TwLanguage language);
/* The value on one side, for an item that is measured on each; else "". */
char *tw_item_side_text(const TwReport *report, TwItem item, TwSide side);
/* "Moderate, left", "Not assessed", a dash, or for electrodes their region. */
char *tw_item_grade_text(const TwGrades *grades, TwItem item, const TwCriteria *criteria,
                         TwLanguage language);
