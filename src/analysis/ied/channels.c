#include "analysis/ied/channels.h"

#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

#define MIN_AVERAGED 3
#define RING_RADIUS 0.8
#define NEIGHBOUR_DISTANCE 0.8 /* on the map, where the rows of the 10-20 system are 0.5 apart */

static gboolean is_ear(TwElectrode electrode)
{
    return electrode == TW_A1 || electrode == TW_A2;
}

static TwIedChannel *add_signal(TwIedChannels *channels, const TwRecording *recording, guint index)
{
    const TwSignal *signal = tw_recording_signal(recording, index);
    TwIedChannel *channel = &channels->at[channels->count++];
    gboolean is_pair = signal->electrode == TW_NO_ELECTRODE && signal->pair[0] != TW_NO_ELECTRODE;
    *channel = (TwIedChannel){.electrode = is_pair ? signal->pair[0] : signal->electrode,
                              .second = is_pair ? signal->pair[1] : TW_NO_ELECTRODE};
    g_ptr_array_add(channels->signals, tw_derivation_new_for_signal(recording, index));

    if (channel->second != TW_NO_ELECTRODE)
        g_snprintf(channel->name, sizeof channel->name, "%s-%s", tw_electrode_name(channel->electrode),
                   tw_electrode_name(channel->second));
    else if (channel->electrode != TW_NO_ELECTRODE)
        g_strlcpy(channel->name, tw_electrode_name(channel->electrode), sizeof channel->name);
    else
        g_utf8_strncpy(channel->name, signal->label,
                       strlen(signal->label) < TW_IED_NAME_SIZE ? TW_IED_NAME_SIZE : 11);

    channel->placed = channel->electrode != TW_NO_ELECTRODE;
    if (channel->placed) {
        gboolean between = channel->second != TW_NO_ELECTRODE && !is_ear(channel->second);
        TwPoint a = tw_electrode_map_position(channel->electrode);
        TwPoint b = between ? tw_electrode_map_position(channel->second) : a;
        channel->x = CLAMP((a.x + b.x) / 2 / RING_RADIUS, -1, 1);
        channel->y = CLAMP((a.y + b.y) / 2 / RING_RADIUS, -1, 1);
    }
    return channel;
}

static void add_electrodes(TwIedChannels *channels, const TwRecording *recording, TwElectrodeSet bad)
{
    for (TwElectrode electrode = 0; electrode < TW_N_ELECTRODES; electrode++) {
        int index = tw_recording_find_electrode(recording, electrode);
        if (index < 0 || is_ear(electrode))
            continue;
        TwIedChannel *channel = add_signal(channels, recording, index);
        channel->averaged = TRUE;
        channel->searched = !(bad & TW_ELECTRODE_BIT(electrode));
        channel->in_average = channel->searched && electrode < TW_N_SCALP;
    }
}

static void add_as_recorded(TwIedChannels *channels, const TwRecording *recording, TwElectrodeSet bad)
{
    /* One place stays free for a signal that is asked for by name. */
    for (guint i = 0; i < tw_recording_n_signals(recording) && channels->count < TW_IED_MAX_CHANNELS - 1;
         i++) {
        if (tw_recording_signal(recording, i)->kind != TW_SIGNAL_EEG)
            continue;
        TwIedChannel *channel = add_signal(channels, recording, i);
        channel->searched = !(channel->placed && bad & TW_ELECTRODE_BIT(channel->electrode)) &&
                            !(channel->second != TW_NO_ELECTRODE && bad & TW_ELECTRODE_BIT(channel->second));
    }
}

static void link_neighbours(TwIedChannels *channels, guint index)
{
    TwIedChannel *channel = &channels->at[index];
    guint64 all = 0;
    for (guint i = 0; i < channels->count; i++) {
        const TwIedChannel *other = &channels->at[i];
        if (i == index || !other->searched)
            continue;
        all |= (guint64)1 << i;
        if (channel->placed && other->placed &&
            hypot(channel->x - other->x, channel->y - other->y) < NEIGHBOUR_DISTANCE)
            channel->neighbours |= (guint64)1 << i;
    }
    if (!channel->neighbours)
        channel->neighbours = all;
}

TwIedChannels *tw_ied_channels_new(const TwRecording *recording, GError **error)
{
    g_autoptr(TwIedChannels) channels = g_new0(TwIedChannels, 1);
    TwElectrodeSet bad = tw_recording_correction(recording).bad;
    TwElectrodeSet scalp = tw_recording_electrodes(recording) & ~bad & (TW_ELECTRODE_BIT(TW_N_SCALP) - 1);
    channels->signals = tw_derivations_new();
    channels->averaged = __builtin_popcount(scalp) >= MIN_AVERAGED;
    if (channels->averaged)
        add_electrodes(channels, recording, bad);
    else
        add_as_recorded(channels, recording, bad);

    gboolean any = FALSE;
    for (guint i = 0; i < channels->count; i++) {
        link_neighbours(channels, i);
        any |= channels->at[i].searched;
    }
    if (!any) {
        tw_refuse(error, _("The recording has no EEG channel"));
        return NULL;
    }
    return g_steal_pointer(&channels);
}

void tw_ied_channels_free(TwIedChannels *channels)
{
    g_ptr_array_unref(channels->signals);
    g_free(channels);
}

static guint64 match_signal(TwIedChannels *channels, const TwRecording *recording, guint signal)
{
    for (guint i = 0; i < channels->count; i++) {
        const TwDerivation *derivation = g_ptr_array_index(channels->signals, i);
        if (derivation->terms[0].signal == signal)
            return (guint64)1 << i;
    }
    if (channels->count == TW_IED_MAX_CHANNELS)
        return 0;
    TwIedChannel *channel = add_signal(channels, recording, signal);
    channel->averaged = channels->averaged && channel->second == TW_NO_ELECTRODE &&
                        tw_recording_signal(recording, signal)->kind == TW_SIGNAL_EEG;
    link_neighbours(channels, channels->count - 1);
    return (guint64)1 << (channels->count - 1);
}

static guint64 match_electrode(TwIedChannels *channels, const TwRecording *recording, TwElectrode electrode)
{
    if (electrode == TW_NO_ELECTRODE)
        return 0;
    int signal = tw_recording_find_electrode(recording, electrode);
    if (signal >= 0)
        return match_signal(channels, recording, signal);
    guint64 found = 0;
    for (guint i = 0; i < channels->count; i++)
        if (channels->at[i].electrode == electrode || channels->at[i].second == electrode)
            found |= (guint64)1 << i;
    return found;
}

/* An event that was marked on a pair belongs to whichever of its two scalp electrodes shows it better. */
static guint64 match_name(TwIedChannels *channels, const TwRecording *recording, const char *name)
{
    g_auto(GStrv) parts = g_strsplit(g_ascii_strncasecmp(name, "EEG ", 4) == 0 ? name + 4 : name, "-", 2);
    TwElectrode first = parts[0] ? tw_electrode_from_name(g_strstrip(parts[0])) : TW_NO_ELECTRODE;
    TwElectrode second =
        parts[0] && parts[1] ? tw_electrode_from_name(g_strstrip(parts[1])) : TW_NO_ELECTRODE;
    for (guint i = 0; i < channels->count && second != TW_NO_ELECTRODE; i++) {
        const TwIedChannel *channel = &channels->at[i];
        if ((channel->electrode == first && channel->second == second) ||
            (channel->electrode == second && channel->second == first))
            return (guint64)1 << i;
    }
    int labelled = tw_recording_find_label(recording, name);
    if (labelled >= 0)
        return match_signal(channels, recording, labelled);

    guint64 found = match_electrode(channels, recording, first);
    if (found && second != TW_NO_ELECTRODE && !is_ear(second))
        found |= match_electrode(channels, recording, second);
    return found;
}

guint64 tw_ied_channels_match(TwIedChannels *channels, const TwRecording *recording, const char *name,
                              GError **error)
{
    guint64 found = 0;
    if (name && *name)
        found = match_name(channels, recording, name);
    else
        for (guint i = 0; i < channels->count; i++)
            found |= (guint64)(channels->at[i].searched ? 1 : 0) << i;
    if (!found)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, _("The recording has no channel “%s”"), name);
    return found;
}
