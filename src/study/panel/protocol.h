/* What each member of a panel has to do, and has done.
 *
 * Organization segments are scored once. IEDs go through the three phases of Bagheri et al. (2017): each
 * rater marks; everyone scores the master list; each rescores where their mark and their score disagree. */
#pragma once

#include "study/store/marks.h"
#include "study/store/scores.h"

/* The numbers are stored. */
typedef enum { TW_PHASE_MARKING = 1, TW_PHASE_SCORING, TW_PHASE_TIE_BREAK } TwPhase;

/* A study without stretches to mark is always scoring. */
TwPhase tw_panel_phase(TwStudy *study);
gboolean tw_panel_set_phase(TwStudy *study, TwPhase phase, GError **error);
const char *tw_phase_title(TwPhase phase); /* translated */
/* Whether it has stretches to mark, and so all three phases. */
gboolean tw_panel_has_phases(TwStudy *study);
/* How many cases of a task are on the panel's list. */
guint tw_panel_count_cases(TwStudy *study, TwTask task);
/* Only those with traces, which a pack can hold. */
guint tw_panel_count_traced(TwStudy *study, TwTask task);

/* Takes a case off the list that packs are made from, or puts it on. Its scores stay. */
gboolean tw_panel_list_case(TwStudy *study, const char *id, gboolean listed, GError **error);

/* The one rater whom a pack was made for, or NULL. */
char *tw_panel_addressee(TwStudy *study);

typedef struct {
    TwCase *eeg_case;
    TwPhase phase;
    double given; /* in this phase; NAN until it is done. For a stretch, its number of marks. */
} TwAssignment;

/* TwAssignment for the current phase, in the order of showing, done or not. A NULL rater has done nothing. */
GPtrArray *tw_panel_assignments(TwStudy *study, const char *rater, GError **error);
/* Stores a score, or says that a stretch is finished. A second answer stands in place of the first. */
gboolean tw_panel_answer(TwStudy *study, TwAssignment *assignment, const char *rater, double value,
                         double response_s, const char *montage, GError **error);

#define TW_SHORTEST_MARK_S 0.02
#define TW_LONGEST_MARK_S 3.0

/* Whether the mark's middle lies in the stretch. */
gboolean tw_stretch_holds_mark(const TwCase *stretch, const TwMark *mark);
/* TwMark: this rater's own in a stretch, by onset. */
GPtrArray *tw_panel_list_marks(TwStudy *study, const TwCase *stretch, const char *rater, GError **error);

typedef struct {
    guint done, of;
} TwTally;

typedef struct {
    char *name;
    gboolean expert;
    TwTally organization, marking, scoring, tie_breaks;
    guint n_marks;
    guint n_other;  /* cases scored that no pack holds */
    gint64 last_us; /* of their last score; 0 without one */
} TwRaterWork;

/* TwRaterWork, by name. */
GPtrArray *tw_panel_work(TwStudy *study, GError **error);
