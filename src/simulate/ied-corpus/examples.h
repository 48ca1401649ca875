/* Labelled events from one scene at a time. Every label comes from a rule here or in the simulator: they are
 * model-labelled, and no person's opinion. */
#pragma once

#include "analysis/ied/event.h"
#include "stats/random.h"

typedef struct {
    TwIedEvent event;
    double score;
} TwIedExample;

/* Each appends TwIedExample. `real` is a recording, and NULL asks for a simulated person. */
typedef gboolean (*TwIedExampleFunc)(TwRecording *real, gsl_rng *random, GArray *examples, GError **error);

/* One simulated discharge or look-alike. */
gboolean tw_ied_examples_planted(TwRecording *real, gsl_rng *random, GArray *examples, GError **error);
/* The most suspect waves of a person without discharges. */
gboolean tw_ied_examples_harmless(TwRecording *real, gsl_rng *random, GArray *examples, GError **error);
/* The clearest waves of a real strip in which its readers saw periodic discharges. */
gboolean tw_ied_examples_periodic(TwRecording *real, gsl_rng *random, GArray *examples, GError **error);
/* Discharges that the simulator did not draw. */
gboolean tw_ied_examples_drawn(TwRecording *real, gsl_rng *random, GArray *examples, GError **error);
/* The most convincing waves of a heartbeat or machine, of knocks on the leads, or of loose electrodes. */
gboolean tw_ied_examples_disturbed(TwRecording *real, gsl_rng *random, GArray *examples, GError **error);
/* Real periodic discharges, each set alone in a simulated person. */
gboolean tw_ied_examples_isolated(TwRecording *real, gsl_rng *random, GArray *examples, GError **error);
