#include "app/lessons/catalogue.h"

#include "app/lessons/lessons.h"
#include "app/lessons/variations.h"

#include <glib/gi18n.h>

#define BASICS N_("Basics")
#define ORGANIZATION N_("Organization")
#define IEDS N_("IEDs")
#define LOOK_ALIKES N_("Look-alikes")
#define ARTIFACTS N_("Artifacts")

#define LEFT_TEMPORAL "Fp1-F7 F7-T3 T3-T5 T5-O1"
#define RIGHT_TEMPORAL "Fp2-F8 F8-T4 T4-T6 T6-O2"
#define TEMPORAL LEFT_TEMPORAL "|" RIGHT_TEMPORAL
#define PARASAGITTAL "Fp1-F3 F3-C3 C3-P3 P3-O1|Fp2-F4 F4-C4 C4-P4 P4-O2"
#define POSTERIOR "C3-P3 P3-O1|C4-P4 P4-O2"
#define OCCIPITAL "O1-A1 O2-A2"
#define AROUND_T3 "F7-AVG T3-AVG T5-AVG"

#define CRITERION(lines, vary)                                                                               \
    TW_LAYOUT_PAGES, lines, vary,                                                                            \
        {{N_("Criterion not met"), "spike", 0}, {N_("Criterion met"), "spike", 1}}, 1.6, 5
#define BESIDE_A_SPIKE(lines, name)                                                                          \
    TW_LAYOUT_FIELDS, lines, tw_vary_to_discharge,                                                           \
    {                                                                                                        \
        {N_("Not epileptiform"), name, 0},                                                                   \
        {                                                                                                    \
            N_("A spike in the same place"), name, 1                                                         \
        }                                                                                                    \
    }
#define WORSENED(vary, caption)                                                                              \
    TW_LAYOUT_SPECTRA, OCCIPITAL, vary,                                                                      \
    {                                                                                                        \
        {N_("Normal"), "organization-4", 0},                                                                 \
        {                                                                                                    \
            caption, "organization-4", 1                                                                     \
        }                                                                                                    \
    }

/* The id of a lesson on a cue or on a transient is that cue's id or that kind's name. */
static const TwLesson lessons[] =
    {
        {"montages",
         BASICS,
         N_("Polarity and montages"),
         N_("Each line shows one electrode minus another, with negative up. In a bipolar chain, the two lines that share the most negative electrode point at each other: a phase reversal. Against a reference, that electrode has the tallest wave. A phase reversal tells where a wave is, not whether it is abnormal."),
         TW_LAYOUT_FIELDS,
         LEFT_TEMPORAL,
         NULL,
         {{N_("Bipolar"), "spike"},
          {N_("Average reference"), "spike", 0, "Fp1-AVG F7-AVG T3-AVG T5-AVG O1-AVG"}},
         0,
         10},
        {"rhythms",
         BASICS,
         N_("Normal rhythms"),
         N_("The posterior rhythm, at 8 to 13 Hz, waxes and wanes with the eyes closed and fades when they open. Mu is a central rhythm of arches that stays when the eyes open. Beta is faster than 13 Hz, and sedatives increase it."),
         TW_LAYOUT_PAGES,
         PARASAGITTAL,
         NULL,
         {{N_("Posterior rhythm"), "normal"}, {N_("Mu rhythm"), "mu"}},
         4},
        {"slowing",
         BASICS,
         N_("Focal and diffuse slowing"),
         N_("Theta is 4 to 8 Hz, and delta is slower. In an adult who is awake, slowing in one region points to a local disturbance, and slowing everywhere to an encephalopathy. Compare the two sides, and rule out drowsiness first."),
         TW_LAYOUT_PAGES,
         TEMPORAL,
         NULL,
         {{N_("Focal"), "focal-slowing"}, {N_("Diffuse"), "diffuse-slowing"}},
         4,
         10},

        {TW_LESSON_ORGANIZATION_SCALE,
         ORGANIZATION,
         N_("The organization scale"),
         N_("Organization is how well formed the posterior rhythm is, awake with the eyes closed. Look at O1 and O2, and weigh four cues: slow activity, and the prominence, amplitude and regularity of alpha."),
         TW_LAYOUT_SPECTRA,
         OCCIPITAL,
         NULL,
         {{N_("Normal"), "organization-4", 4},
          {N_("Slightly abnormal"), "organization-3", 3},
          {N_("Moderately abnormal"), "organization-2", 2},
          {N_("Markedly abnormal"), "organization-1", 1}},
         0,
         12},
        {"delta_share", ORGANIZATION, N_("Slow activity"),
         N_("Delta waves lower the score, even under a good alpha rhythm. Follow the middle of the trace: when it sways, there is delta. Both examples have the same alpha."),
         WORSENED(tw_vary_delta_share, N_("With delta"))},
        {"alpha_share", ORGANIZATION, N_("Alpha prominence"),
         N_("In a well organized background, alpha outweighs all other frequencies. Ask how much of the segment is clean alpha. Both examples have the same alpha, but theta and beta crowd it in the second."),
         WORSENED(tw_vary_alpha_share, N_("With theta and beta"))},
        {"alpha_power", ORGANIZATION, N_("Alpha amplitude"),
         N_("A larger alpha rhythm raises the score, up to about 70 µV. Check the sensitivity before you judge. Some healthy people have low voltage, which this scale marks down although it is no disease."),
         WORSENED(tw_vary_alpha_power, N_("Low voltage"))},
        {"alpha_spread", ORGANIZATION, N_("Alpha irregularity"),
         N_("A regular rhythm has waves of one length, and a narrow peak in its spectrum. Waves of mixed lengths widen the peak and lower the score. Waxing and waning in height is normal."),
         WORSENED(tw_vary_alpha_spread, N_("Irregular"))},

        {TW_LESSON_IED_SCALE,
         IEDS,
         N_("The IED scale"),
         N_("Score how sure you are that the wave is an interictal epileptiform discharge (IED), from 1, definitely not, to 5, definitely. Go through the six criteria of the IFCN: sharpness, duration, asymmetry, slow wave, disruption and field. Four or more favour a discharge. In doubt, score low: overcalling can lead to a wrong diagnosis of epilepsy."),
         TW_LAYOUT_SCALE,
         TEMPORAL,
         tw_vary_along_the_scale,
         {{N_("From doubtful to obvious"), "spike"}},
         0,
         5},
        {"discharges",
         IEDS,
         N_("Kinds of discharge"),
         N_("A spike lasts 20 to 70 ms and a sharp wave 70 to 200 ms; they mean the same. In spike-and-wave, each spike has a large slow wave. A polyspike is several spikes in a row."),
         TW_LAYOUT_PAGES,
         "F3-C3 C3-P3|F4-C4 C4-P4",
         NULL,
         {{N_("Spike"), "spike", 0, LEFT_TEMPORAL},
          {N_("Sharp wave"), "sharp-wave", 0, RIGHT_TEMPORAL},
          {N_("Spike-and-wave"), "spike-and-wave"},
          {N_("Polyspike"), "polyspike"}},
         0,
         15},
        {"sharpness", IEDS, N_("Sharpness"),
         N_("A discharge has a pointed peak and two or three phases. Sharpness alone proves little, since many normal waves are pointed too."),
         CRITERION(AROUND_T3, tw_vary_sharpness)},
        {"duration", IEDS, N_("Duration"),
         N_("A discharge is shorter or longer than the waves around it. A wave as long as its neighbours is probably just a taller one of them."),
         CRITERION(AROUND_T3, tw_vary_duration)},
        {"asymmetry", IEDS, N_("Asymmetry"),
         N_("A discharge has unequal slopes. It usually rises faster than it falls, but the reverse counts too. The waves of a normal rhythm tend to be symmetric."),
         CRITERION(AROUND_T3, tw_vary_asymmetry)},
        {"slow_wave", IEDS, N_("Slow wave"),
         N_("A slow wave often follows a discharge, on the same electrodes. It is one of the strongest signs, because look-alikes seldom have one."),
         CRITERION(AROUND_T3, tw_vary_slow_wave)},
        {"disruption", IEDS,
         N_("Disruption"), N_("A discharge stands out from the background and interrupts it. Look just before and after it: the rhythm flattens or slows, and takes a moment to return."),
         CRITERION(AROUND_T3, tw_vary_disruption)},
        {"field",
         IEDS,
         N_("Field"),
         N_("A source in the brain is largest at one place and fades smoothly over the electrodes around it. A wave on one electrode alone is an artifact until shown otherwise."),
         TW_LAYOUT_FIELDS,
         "F7-AVG T3-AVG T5-AVG C3-AVG",
         tw_vary_field,
         {{N_("Criterion not met"), "spike", 0}, {N_("Criterion met"), "spike", 1}},
         0,
         10},

        {"wicket", LOOK_ALIKES, N_("Wicket waves"),
         N_("Arches at 6 to 11 Hz over the temporal regions of drowsy adults. They swell and fade, have equal slopes and no slow wave. A single one is easily overcalled: look for runs of the same shape elsewhere."),
         BESIDE_A_SPIKE(LEFT_TEMPORAL, "wicket")},
        {"small-sharp-spike", LOOK_ALIKES, N_("Small sharp spike"),
         N_("Under 50 µV and under 50 ms, in drowsiness and light sleep. It has a broad temporal field, little or no slow wave, and leaves the background undisturbed."),
         BESIDE_A_SPIKE("F8-AVG T4-AVG T6-AVG|T3-AVG", "small-sharp-spike")},
        {"vertex-wave", LOOK_ALIKES, N_("Vertex wave"),
         N_("A negative sharp wave of light sleep, largest at Cz and about equal on both sides. It can be tall and pointed, above all in the young. Its place and the sleep around it identify it."),
         BESIDE_A_SPIKE("T3-C3 C3-Cz Cz-C4 C4-T4", "vertex-wave")},
        {"posts", LOOK_ALIKES, N_("POSTS"),
         N_("Positive occipital sharp transients of sleep come singly or in runs, on both sides. Being positive, they point up in P3-O1 and P4-O2, where an occipital spike points down."),
         BESIDE_A_SPIKE(POSTERIOR, "posts")},
        {"lambda", LOOK_ALIKES, N_("Lambda wave"),
         N_("A positive, triangular occipital wave in someone who is awake and looking around. Each follows a small eye movement, and they stop when the eyes close."),
         BESIDE_A_SPIKE(POSTERIOR, "lambda")},
        {"14-and-6", LOOK_ALIKES, N_("14-and-6 positive bursts"),
         N_("A comb of positive spikes at 14 or 6 Hz, for about a second, over the posterior temporal region. It is commonest in drowsy adolescents, and clearest against the opposite ear."),
         BESIDE_A_SPIKE("F8-A1 T4-A1 T6-A1 O2-A1", "14-and-6")},
        {"rmtd", LOOK_ALIKES, N_("Rhythmic mid-temporal theta"),
         N_("A run of notched waves at 5 to 7 Hz in drowsiness, lasting seconds. Unlike a seizure it does not evolve: its frequency and its place stay the same."),
         BESIDE_A_SPIKE(RIGHT_TEMPORAL, "rmtd"), 5},
        {"sharp-alpha", LOOK_ALIKES, N_("Sharply contoured alpha"),
         N_("The posterior rhythm can look pointed where it is tallest. Those waves keep its frequency and its field, grow out of it, and have no slow wave."),
         BESIDE_A_SPIKE(POSTERIOR, "sharp-alpha")},

        {"eyes",
         ARTIFACTS,
         N_("Blinks and eye movement"),
         N_("The front of the eye is positive. A blink makes Fp1 and Fp2 positive together, and fades quickly towards the back. A look to the side makes F7 and F8 move in opposite directions."),
         TW_LAYOUT_FIELDS,
         "Fp1-F7 F7-T3|Fp2-F8 F8-T4",
         NULL,
         {{N_("Blink"), "blink"}, {N_("Eye movement"), "eye-movement"}}},
        {"muscle", ARTIFACTS, N_("Muscle"),
         N_("Muscle is faster and spikier than anything that the brain shows on the scalp, and is largest over the temples and forehead. A low-pass filter can round it into false spikes or beta."),
         BESIDE_A_SPIKE(LEFT_TEMPORAL, "muscle")},
        {"electrode-pop", ARTIFACTS, N_("Electrode pop"),
         N_("A poor contact jumps at once and then drifts back. It has no field: the two lines that share the electrode mirror each other, and the others show nothing."),
         BESIDE_A_SPIKE("Fp2-F4 F4-C4 C4-P4|F8-T4", "electrode-pop"), 0, 12},
        {"ecg",
         ARTIFACTS,
         N_("ECG artifact"),
         N_("The heartbeat can show as small, regular spikes, most of all against the ears. Each falls exactly on a beat of the ECG line."),
         TW_LAYOUT_PAGES,
         "Fp1-A1 C3-A1 O1-A1|Fp2-A2 C4-A2 O2-A2|ECG",
         NULL,
         {{N_("Against the ears"), "ecg"}}},
        {"contact",
         ARTIFACTS,
         N_("Mains noise and sweat"),
         N_("Mains noise is a steady 50 or 60 Hz that thickens the lines of an electrode with poor contact; the notch filter hides it. Sweat makes the baseline sway more slowly than delta, mostly at the front."),
         TW_LAYOUT_PAGES,
         TEMPORAL,
         NULL,
         {{N_("Mains noise"), "mains"}, {N_("Sweat"), "sweat"}},
         5,
         12},
};

guint tw_n_lessons(void)
{
    return G_N_ELEMENTS(lessons);
}

const TwLesson *tw_lesson(guint index)
{
    return &lessons[index];
}

int tw_lesson_find(const char *id)
{
    for (guint i = 0; i < G_N_ELEMENTS(lessons); i++)
        if (g_strcmp0(id, lessons[i].id) == 0)
            return (int)i;
    return -1;
}

guint tw_lesson_n_figures(const TwLesson *lesson)
{
    guint count = 0;
    while (count < TW_LESSON_MAX_FIGURES && lesson->figures[count].case_name)
        count++;
    return count;
}

static const char *known(const char *id)
{
    int index = tw_lesson_find(id);
    return index < 0 ? NULL : lessons[index].id;
}

const char *tw_lesson_for_cue(const char *cue)
{
    return known(g_strcmp0(cue, "alpha_power_squared") == 0 ? "alpha_power" : cue);
}

const char *tw_lesson_for_kind(TwSimKind kind)
{
    if (kind == TW_SIM_NO_KIND)
        return NULL;
    if (kind == TW_SIM_BLINK || kind == TW_SIM_EYE_MOVEMENT)
        return "eyes";
    if (kind == TW_SIM_MAINS || kind == TW_SIM_SWEAT)
        return "contact";
    if (kind == TW_SIM_DELTA || kind == TW_SIM_THETA)
        return "slowing";
    if (tw_sim_kind_family(kind) == TW_SIM_RHYTHM)
        return "rhythms";
    return tw_sim_kind_family(kind) == TW_SIM_DISCHARGE ? "discharges" : known(tw_sim_kind_name(kind));
}

const char *tw_lesson_title(const char *lesson_id)
{
    int index = tw_lesson_find(lesson_id);
    return index < 0 ? NULL : _(lessons[index].title);
}
