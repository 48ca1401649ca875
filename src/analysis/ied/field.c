/* The event across the scalp. */
#include "analysis/ied/measures.h"
#include "dsp/fir.h"

#include <math.h>

#define CORE 12  /* samples on each side of the peak */
#define NEAR 200 /* and of the activity around it */

typedef struct {
    const TwIedChannels *channels;
    guint own;
    /* How far each channel moves with the event's, which is 1. Channels that are not searched have 0. */
    double follow[TW_IED_MAX_CHANNELS];
    /* Each channel's swing over the whole wave, slow part included: eye movements show best in it. */
    double swing_uv[TW_IED_MAX_CHANNELS];
} Field;

static void regress_channels(const TwIedBlock *block, TwIedPeak peak, const TwIedEvent *event, Field *field)
{
    float tapered[2 * CORE + 1];
    const float *own = tw_ied_block_line(block, TW_IED_SHARP, peak.channel) + peak.index - CORE;
    for (int i = 0; i <= 2 * CORE; i++) {
        double place = (i - CORE - event->peak_shift) / (CORE + 1);
        tapered[i] = (float)(own[i] * (1 - place * place));
    }
    double energy = tw_dot(tapered, own, G_N_ELEMENTS(tapered)) + 1e-9;
    for (guint c = 0; c < field->channels->count; c++) {
        if (!field->channels->at[c].searched && c != peak.channel)
            continue;
        const float *smooth = tw_ied_block_line(block, TW_IED_SMOOTH, c) + peak.index;
        const float *sharp = tw_ied_block_line(block, TW_IED_SHARP, c) + peak.index;
        field->follow[c] = tw_dot(tapered, sharp - CORE, G_N_ELEMENTS(tapered)) / energy;
        for (int i = -24; i <= 24; i += 4)
            field->swing_uv[c] += (smooth[i] - (smooth[i - 64] + smooth[i + 64]) / 2) / 13;
    }
}

/* A lone electrode pulls the average with it, so neighbours are judged against the rest of the head.
 * Along a chain of pairs a true field reverses its phase, and so does a faulty electrode: only size counts.
 */
static void measure_neighbours(const Field *field, TwIedEvent *event)
{
    const TwIedChannels *channels = field->channels;
    guint64 neighbours = channels->at[field->own].neighbours;
    double far = 0, n_far = 0;
    for (guint c = 0; c < channels->count && channels->averaged; c++)
        if (c != field->own && channels->at[c].searched && !(neighbours >> c & 1)) {
            far += field->follow[c];
            n_far++;
        }
    far = n_far ? MIN(far / n_far, 0.5) : 0;

    double first = -1, second = -1;
    for (guint c = 0; c < channels->count; c++) {
        if (!(neighbours >> c & 1))
            continue;
        double follow = channels->averaged ? (field->follow[c] - far) / (1 - far) : fabs(field->follow[c]);
        second = MAX(second, MIN(first, follow));
        first = MAX(first, follow);
    }
    /* With too few channels to tell, the field is neither good nor bad. */
    first = neighbours ? CLAMP(first, -0.2, 1) : 0.45;
    second = neighbours & (neighbours - 1) ? CLAMP(second, -0.2, 1) : 0.7 * first;
    event->context[TW_IED_FIRST_NEIGHBOUR] = first;
    event->context[TW_IED_SECOND_NEIGHBOUR] = second;
    event->shape.smoothness = MAX((first + second) / 2, 0);
}

static void measure_spread(const Field *field, TwIedEvent *event)
{
    const TwIedChannels *channels = field->channels;
    double largest = 1, energy = 1e-9, rough = 0, mirrored = 0, count = 1e-9;
    for (guint c = 0; c < channels->count; c++) {
        const TwIedChannel *channel = &channels->at[c];
        if (!channel->searched)
            continue;
        double around = 0, n_around = 1e-9, own = field->follow[c];
        for (guint other = 0; other < channels->count; other++) {
            if (channel->neighbours >> other & 1) {
                around += field->follow[other];
                n_around++;
            }
            if (channel->placed &&
                fabs(channel->x + channels->at[other].x) + fabs(channel->y - channels->at[other].y) < 0.01)
                mirrored += own * field->follow[other];
        }
        rough += pow(own - around / n_around, 2);
        energy += own * own;
        largest = MAX(largest, fabs(own));
        count++;
    }
    event->context[TW_IED_ROUGHNESS] = MIN(sqrt(rough / energy), 1.5);
    event->context[TW_IED_SHARE] = 1 / largest;
    event->context[TW_IED_EXTENT] = sqrt(energy / count) / largest;
    event->context[TW_IED_SYMMETRY] = CLAMP(mirrored / energy, -1, 1);
}

/* The eyes are a dipole just below the frontal poles. A blink is largest there and falls off steeply behind
 * them; a glance to the side moves F7 and F8 in opposite ways. Returns 0 to 1. */
static double ocular_likeness(const TwIedChannels *channels, const double *values, double *frontopolar)
{
    double pole[2] = {0}, behind = 0, side[2] = {0}, temporal[2] = {0}, largest = 1e-9;
    for (guint c = 0; c < channels->count; c++) {
        TwElectrode electrode = channels->at[c].electrode;
        double value = values[c];
        largest = MAX(largest, fabs(value));
        if (electrode == TW_FP1 || electrode == TW_FP2)
            pole[electrode - TW_FP1] =
                fabs(value) > fabs(pole[electrode - TW_FP1]) ? value : pole[electrode - TW_FP1];
        else if (electrode == TW_F3 || electrode == TW_F4)
            behind += value / 2;
        else if (electrode == TW_F7 || electrode == TW_F8)
            side[electrode - TW_F7] = value;
        else if (electrode == TW_T3 || electrode == TW_T4)
            temporal[electrode - TW_T3] = value;
    }
    double poles = (pole[0] + pole[1]) / 2 / largest, sign = poles < 0 ? -1 : 1;
    double both = MAX(0, MIN(sign * pole[0], sign * pole[1])) / largest;
    double blink = both * CLAMP(1.6 * (fabs(poles) - sign * behind / largest) - 0.2, 0, 1);
    double opposed = side[0] * side[1] < 0 ? MIN(fabs(side[0]), fabs(side[1])) / largest : 0;
    double glance =
        opposed * CLAMP(fabs(side[0] - side[1]) / largest - fabs(temporal[0] - temporal[1]) / largest, 0, 1);
    *frontopolar = poles;
    return CLAMP(1.4 * MAX(blink, glance), 0, 1);
}

static void measure_eyes(const Field *field, TwIedEvent *event)
{
    double frontopolar, slow_frontopolar, largest_swing = 0;
    double sharp = ocular_likeness(field->channels, field->follow, &frontopolar);
    double slow = ocular_likeness(field->channels, field->swing_uv, &slow_frontopolar);
    for (guint c = 0; c < field->channels->count; c++)
        largest_swing = MAX(largest_swing, fabs(field->swing_uv[c]));
    /* The edge of a blink is sharp too, but its slow part dwarfs it. */
    double dwarfed = CLAMP(largest_swing / (event->shape.amplitude_uv + TW_IED_FLOOR_UV) - 0.5, 0, 1);
    double forward = CLAMP(2 * field->channels->at[field->own].y, 0, 1);
    event->context[TW_IED_OCULAR] = MAX(sharp, slow * dwarfed * forward);
    event->context[TW_IED_FRONTOPOLAR] = frontopolar * event->shape.polarity;
}

/* A wave of an ongoing rhythm shares its field with the waves around it; a discharge brings its own. */
static void compare_with_head(const TwIedBlock *block, TwIedPeak peak, const Field *field, TwIedEvent *event)
{
    float pattern[2 * NEAR + 1] = {0}, sorted[2 * TW_IED_CELL_REACH + 1] = {0};
    double energy = 1e-9, count = 0;
    for (guint c = 0; c < field->channels->count; c++) {
        energy += field->follow[c] * field->follow[c];
        count += field->channels->at[c].searched;
    }
    for (guint c = 0; c < field->channels->count; c++)
        tw_add_scaled(pattern, tw_ied_block_line(block, TW_IED_SHARP, c) + peak.index - NEAR,
                      (float)(field->follow[c] / sqrt(energy * count)), G_N_ELEMENTS(pattern));

    const int before = NEAR - 36, after = NEAR - 64;
    const float *later = pattern + G_N_ELEMENTS(pattern) - after;
    double near = sqrt(
        (2.0 * tw_dot(pattern, pattern, before) / before + tw_dot(later, later, after) / (float)after) / 3);
    double size =
        fabsf(tw_ied_block_line(block, TW_IED_SHARP, peak.channel)[peak.index]) * sqrt(energy / count) + 0.1;
    int n_cells =
        tw_ied_block_surroundings(block, TW_IED_LEVEL_SHARP, field->channels->count, peak.index, sorted);
    event->context[TW_IED_HEAD_OVER_USUAL] = log(size / (sorted[n_cells * 2 / 5] + TW_IED_FLOOR_UV / 2));
    event->context[TW_IED_PATTERN_OVER_NEAR] = log(size / (near + TW_IED_FLOOR_UV / 2));
}

/* Ready-made pairs give differences only; the map shows the voltages, about their mean, that explain them. */
static void map_pairs(const Field *field, double height_uv, double *map_uv)
{
    const TwIedChannels *channels = field->channels;
    double values[TW_N_ELECTRODES] = {0};
    for (int pass = 0; pass < 40; pass++)
        for (guint c = 0; c < channels->count; c++) {
            TwElectrode a = channels->at[c].electrode, b = channels->at[c].second;
            if (b == TW_NO_ELECTRODE || !channels->at[c].searched)
                continue;
            double miss = (field->follow[c] * height_uv - (values[a] - values[b])) / 2;
            map_uv[a] = values[a] += miss;
            map_uv[b] = values[b] -= miss;
        }
}

void tw_ied_measure_field(const TwIedBlock *block, TwIedPeak peak, TwIedEvent *event)
{
    const TwIedChannels *channels = block->channels;
    Field field = {.channels = channels, .own = peak.channel};
    regress_channels(block, peak, event, &field);
    measure_neighbours(&field, event);
    measure_spread(&field, event);
    measure_eyes(&field, event);
    compare_with_head(block, peak, &field, event);
    event->map_x = channels->at[peak.channel].x;
    event->map_y = channels->at[peak.channel].y;
    event->context[TW_IED_FORWARD] = event->map_y;
    event->context[TW_IED_LATERAL] = fabs(event->map_x);
    event->context[TW_IED_AS_RECORDED] = !channels->averaged;

    double height_uv = event->shape.polarity * event->shape.amplitude_uv;
    for (TwElectrode electrode = 0; electrode < TW_N_ELECTRODES; electrode++)
        event->field_uv[electrode] = NAN;
    if (!channels->averaged)
        map_pairs(&field, height_uv, event->field_uv);
    for (guint c = 0; c < channels->count; c++) {
        const TwIedChannel *channel = &channels->at[c];
        if (channel->placed && channel->second == TW_NO_ELECTRODE && (channel->searched || c == peak.channel))
            event->field_uv[channel->electrode] = field.follow[c] * height_uv;
    }
}
