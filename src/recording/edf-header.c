#include "recording/edf-header.h"

#include "formats/text.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

const char *const tw_edf_months[12] = {"JAN", "FEB", "MAR", "APR", "MAY", "JUN",
                                       "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"};

/* What follows a NUL is left over from the writer's memory. */
static char *raw_field(const char *bytes, gsize width)
{
    while (width > 0 && *bytes == '\0') {
        bytes++;
        width--;
    }
    return g_strstrip(g_strndup(bytes, width));
}

static char *text_field(const char *bytes, gsize width)
{
    g_autofree char *raw = raw_field(bytes, width);
    return tw_text_decode_field(raw, strlen(raw));
}

/* NAN unless the field is one finite number. */
static double number_field(const char *bytes, gsize width)
{
    g_autofree char *raw = g_strdelimit(raw_field(bytes, width), ",", '.');
    char *end;
    double value = g_ascii_strtod(raw, &end);
    return end == raw || *end || !(fabs(value) < 1e30) ? NAN : value;
}

static gint64 count_field(const char *bytes, gsize width)
{
    double value = number_field(bytes, width);
    return value >= 0 && value < 1e9 && value == floor(value) ? (gint64)value : -1;
}

/* Three numbers with any separators, as in 24.12.09 or 9:30:00. */
static gboolean read_triple(const char *bytes, int parts[3])
{
    g_autofree char *raw = raw_field(bytes, 8);
    char *at = raw;
    for (int i = 0; i < 3; i++) {
        at += strspn(at, " .:-/,");
        if (!g_ascii_isdigit(*at))
            return FALSE;
        parts[i] = (int)g_ascii_strtoll(at, &at, 10);
    }
    return TRUE;
}

/* EDF+ repeats the date with its century: "Startdate 02-MAR-2002". */
static gboolean read_long_date(const char *description, int date[3])
{
    g_auto(GStrv) words = g_strsplit_set(description, " -", 5);
    if (g_strv_length(words) < 4 || g_ascii_strcasecmp(words[0], "Startdate") != 0)
        return FALSE;
    guint64 day, year;
    for (int month = 0; month < 12; month++) {
        if (g_ascii_strcasecmp(words[2], tw_edf_months[month]) == 0 &&
            g_ascii_string_to_unsigned(words[1], 10, 1, 31, &day, NULL) &&
            g_ascii_string_to_unsigned(words[3], 10, 1800, 2999, &year, NULL)) {
            memcpy(date, (int[]){(int)day, month + 1, (int)year}, 3 * sizeof *date);
            return TRUE;
        }
    }
    return FALSE;
}

static GDateTime *make_start(const int date[3], const int time[3])
{
    if (date[2] > 2999 || date[1] > 12 || date[0] > 31 || !g_date_valid_dmy(date[0], date[1], date[2]))
        return NULL;
    return g_date_time_new_utc(date[2], date[1], date[0], time[0], time[1], time[2]);
}

static void read_start(TwEdfHeader *header, const char *bytes, GPtrArray *warnings)
{
    int date[3], time[3];
    gboolean has_time = read_triple(bytes + 176, time);
    if (has_time && read_triple(bytes + 168, date)) {
        date[2] += date[2] >= 100 ? 0 : date[2] >= 85 ? 1900 : 2000;
        header->start = make_start(date, time);
    }
    if (!header->start)
        tw_warn(warnings, _("The start date or time is not valid, so clock times may be missing."));
    GDateTime *exact = has_time && read_long_date(header->description, date) ? make_start(date, time) : NULL;
    if (exact) {
        g_clear_pointer(&header->start, g_date_time_unref);
        header->start = exact;
    }
}

static gboolean read_channel(TwEdfHeader *header, const char *bytes, guint index, GError **error)
{
    /* Each field is stored for all signals in turn; `before` is the width of the fields before it. */
#define FIELD(before, width)                                                                                 \
    bytes + TW_EDF_BLOCK + (gsize)(before)*header->n_channels + (gsize)(width)*index, (width)
    TwEdfChannel *channel = &header->channels[index];
    channel->label = text_field(FIELD(0, 16));
    channel->unit = raw_field(FIELD(96, 8));
    channel->physical_min = number_field(FIELD(104, 8));
    channel->physical_max = number_field(FIELD(112, 8));
    channel->digital_min = number_field(FIELD(120, 8));
    channel->digital_max = number_field(FIELD(128, 8));
    channel->per_record = count_field(FIELD(216, 8));
#undef FIELD
    if (channel->per_record < 0)
        return tw_refuse(error, _("The header is damaged: signal %u has no valid number of samples."),
                         index + 1);

    channel->is_notes = strlen(channel->label) > 4 && strchr("EBeb", channel->label[0]) &&
                        g_ascii_strncasecmp(channel->label + 1, "DF", 2) == 0 &&
                        g_ascii_strncasecmp(channel->label + 4, "Annotation", 10) == 0;
    double gain =
        (channel->physical_max - channel->physical_min) / (channel->digital_max - channel->digital_min);
    channel->scaled = isnormal(gain) && fabs(gain) < 1e15 && fabs(channel->physical_min) < 1e15 &&
                      fabs(channel->digital_min) < 1e10;
    channel->offset = header->record_bytes;
    header->record_bytes += channel->per_record * header->width;

    if (channel->is_notes || channel->per_record == 0)
        return TRUE;
    if (!(header->record_s > 0))
        return tw_refuse(error, _("The header is damaged: its records have no valid duration."));
    if (channel->per_record / header->record_s > TW_EDF_MAX_RATE_HZ)
        return tw_refuse(error, _("Signal %u is sampled faster than the limit of 1 MHz."), index + 1);
    return TRUE;
}

gsize tw_edf_header_size(const char *bytes, gsize length)
{
    gint64 count = length < TW_EDF_BLOCK ? 0 : count_field(bytes + 252, 4);
    return TW_EDF_BLOCK * (gsize)(1 + CLAMP(count, 0, TW_EDF_MAX_SIGNALS));
}

static gboolean check_first_block(const char *bytes, gsize length, GError **error)
{
    if (length == 0)
        return tw_refuse(error, _("The file is empty."));
    if (length >= 2 && (memcmp(bytes, "\x1f\x8b", 2) == 0 || memcmp(bytes, "PK", 2) == 0))
        return tw_refuse(error, _("This is a compressed archive. Unpack it first."));
    gboolean signed_as_edf = length >= 8 && (number_field(bytes, 8) == 0 || (guchar)bytes[0] == 0xff);
    gint64 count = length < TW_EDF_BLOCK ? -1 : count_field(bytes + 252, 4);
    if (!signed_as_edf && (count <= 0 || count_field(bytes + 184, 8) != TW_EDF_BLOCK * (count + 1)))
        return tw_refuse(error, _("This is not an EDF or BDF file."));
    if (length < tw_edf_header_size(bytes, length) && count <= TW_EDF_MAX_SIGNALS)
        return tw_refuse(error, _("The file ends inside its header."));
    if (count < 0)
        return tw_refuse(error, _("The header is damaged: it has no valid number of signals."));
    if (count == 0)
        return tw_refuse(error, _("The header declares no signals."));
    if (count > TW_EDF_MAX_SIGNALS)
        return tw_refuse(error, _("The file has more signals than the limit of %d."), TW_EDF_MAX_SIGNALS);
    return TRUE;
}

gboolean tw_edf_header_parse(TwEdfHeader *header, const char *bytes, gsize length, GPtrArray *warnings,
                             GError **error)
{
    *header = (TwEdfHeader){0};
    if (!check_first_block(bytes, length, error))
        return FALSE;
    header->width = (guchar)bytes[0] == 0xff || g_ascii_strncasecmp(bytes + 1, "BIOSEMI", 7) == 0 ? 3 : 2;
    header->patient = text_field(bytes + 8, 80);
    header->description = text_field(bytes + 88, 80);
    read_start(header, bytes, warnings);
    header->declared_bytes = count_field(bytes + 184, 8);
    if (g_ascii_strncasecmp(bytes + 193, "DF+", 3) == 0)
        header->continuity = g_ascii_toupper(bytes[196]) == 'D' ? 'D' : 'C';
    header->declared_records = count_field(bytes + 236, 8);
    header->record_s = fmax(number_field(bytes + 244, 8), 0);

    header->n_channels = (guint)count_field(bytes + 252, 4);
    header->channels = g_new0(TwEdfChannel, header->n_channels);
    for (guint i = 0; i < header->n_channels; i++) {
        if (!read_channel(header, bytes, i, error))
            return FALSE;
    }
    if (header->record_bytes == 0)
        return tw_refuse(error, _("The header declares no signals."));
    return TRUE;
}

void tw_edf_header_clear(TwEdfHeader *header)
{
    for (guint i = 0; i < header->n_channels; i++) {
        g_free(header->channels[i].label);
        g_free(header->channels[i].unit);
    }
    g_free(header->channels);
    g_free(header->patient);
    g_free(header->description);
    g_clear_pointer(&header->start, g_date_time_unref);
}
