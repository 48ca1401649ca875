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
