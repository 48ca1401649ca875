/* Translated phrases about a case and its answer. */
#pragma once

#include "study/teaching/shown-case.h"
#include "study/teaching/verdict.h"

char *tw_describe_score(TwScale scale, double score); /* "2.4, Moderately abnormal" */
const char *tw_verdict_title(TwVerdict verdict);
const char *tw_verdict_icon(TwVerdict verdict);
const char *tw_verdict_style(TwVerdict verdict);

/* What was measured for a cue: "45% delta". */
char *tw_describe_cue(TwScale scale, const TwEvidence *evidence, guint cue);
/* The measurement of `shown` that most sets it apart from `other`. */
char *tw_describe_difference(const TwShownCase *shown, const TwShownCase *other);
/* Where the case comes from, and what is known of it. */
char *tw_describe_origin(const TwShownCase *shown);

/* Rounded to the nearest tenth, 2.46 would read as 2.5 beside the word for 2. This makes it 2.4. */
double tw_score_to_print(TwScale scale, double score);
