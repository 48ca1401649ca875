#include "recording/edf-notes.h"

#include "formats/text.h"

#include <math.h>

#define END_OF_TEXT '\x14'
#define START_OF_DURATION '\x15'
#define MAX_TIME_S 1e11

static double read_time(const char *from, const char *to)
{
    char digits[64];
    if (to - from >= (gssize)sizeof digits)
        return NAN;
    memcpy(digits, from, to - from);
    digits[to - from] = '\0';
    char *end;
    double time_s = g_ascii_strtod(g_strdelimit(g_strchomp(digits), ",", '.'), &end);
    return end == digits || *end || !(fabs(time_s) < MAX_TIME_S) ? NAN : time_s;
}

double tw_edf_notes_stamp(const char *bytes, gsize length)
{
    const char *end = memchr(bytes, END_OF_TEXT, length);
    if (!end || end + 1 == bytes + length || (end[1] != END_OF_TEXT && end[1] != '\0'))
        return NAN;
    const char *duration = memchr(bytes, START_OF_DURATION, end - bytes);
    return read_time(bytes, duration ? duration : end);
}

/* Reads "onset" or "onset\25duration". */
static gboolean read_times(const char *from, const char *to, double *onset_s, double *duration_s)
{
    const char *duration = memchr(from, START_OF_DURATION, to - from);
    double onset = read_time(from, duration ? duration : to);
    if (isnan(onset))
        return FALSE;
    *onset_s = onset;
    *duration_s = duration ? fmax(read_time(duration + 1, to), 0) : 0;
    return TRUE;
}

static gboolean parse_list(const char *at, const char *end, double origin_s, GArray *annotations)
{
    double onset_s, duration_s;
    const char *stop = memchr(at, END_OF_TEXT, end - at);
    if (!stop || !read_times(at, stop, &onset_s, &duration_s))
        return FALSE;
    gboolean after_stamp = FALSE;
    for (at = stop + 1; at < end; at = stop + 1) {
        stop = memchr(at, END_OF_TEXT, end - at);
        stop = stop ? stop : end;
        /* Some exports leave out the NUL between a record's stamp and the list after it. */
        gboolean new_list = after_stamp && (*at == '+' || *at == '-') && stop + 1 < end &&
                            read_times(at, stop, &onset_s, &duration_s);
        after_stamp = stop == at;
        if (new_list || stop == at)
            continue;
        g_autofree char *text = tw_text_decode_field(at, stop - at);
        tw_annotations_add(annotations, round((onset_s - origin_s) * 1e7) / 1e7, duration_s, text);
    }
    return TRUE;
}

guint tw_edf_notes_parse(const char *bytes, gsize length, double origin_s, GArray *annotations)
{
    guint unreadable = 0;
    for (gsize at = 0; at < length; at++) {
        if (bytes[at] == '\0' || bytes[at] == ' ')
            continue;
        gsize size = strnlen(bytes + at, length - at);
        unreadable += !parse_list(bytes + at, bytes + at + size, origin_s, annotations);
        at += size;
    }
    return unreadable;
}

static void append_time(GString *bytes, const char *format, double time_s)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(digits, sizeof digits, format, time_s);
    gsize length = strlen(digits);
    while (digits[length - 1] == '0')
        length--;
    g_string_append_len(bytes, digits, length - (digits[length - 1] == '.'));
}

void tw_edf_notes_append(GString *bytes, double onset_s, double duration_s, const char *text)
{
    append_time(bytes, "%+.7f", onset_s);
    if (duration_s > 0) {
        g_string_append_c(bytes, START_OF_DURATION);
        append_time(bytes, "%.7f", duration_s);
    }
    g_string_append_c(bytes, END_OF_TEXT);
    for (; *text; text++)
        g_string_append_c(bytes, *text == END_OF_TEXT || *text == START_OF_DURATION ? ' ' : *text);
    g_string_append_c(bytes, END_OF_TEXT);
    g_string_append_c(bytes, '\0');
}
