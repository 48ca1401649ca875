#include "formats/text.h"

#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <uchardet.h>

#define SAMPLE_BYTES 65536
#define WESTERN "WINDOWS-1252"

static const struct {
    const char *mark;
    gsize length;
    const char *encoding;
} byte_order_marks[] = {
    {"\xEF\xBB\xBF", 3, "UTF-8"}, {"\xFF\xFE\0\0", 4, "UTF-32LE"}, {"\0\0\xFE\xFF", 4, "UTF-32BE"},
    {"\xFF\xFE", 2, "UTF-16LE"},  {"\xFE\xFF", 2, "UTF-16BE"},
};

static char *convert(const char *data, gsize length, const char *encoding)
{
    return g_convert(data, (gssize)length, "UTF-8", encoding, NULL, NULL, NULL);
}

/* Separators and digits give UTF-16 away: every other byte of them is zero. */
static const char *unmarked_utf16(const char *data, gsize length)
{
    gsize zeros[2] = {0}, n = MIN(length, SAMPLE_BYTES);
    for (gsize i = 0; i < n; i++)
        zeros[i % 2] += data[i] == 0;
    if (zeros[1] > n / 8 && zeros[0] * 4 < zeros[1])
        return "UTF-16LE";
    return zeros[0] > n / 8 && zeros[1] * 4 < zeros[0] ? "UTF-16BE" : NULL;
}

/* The words that hold a byte beyond ASCII: the digits around them would only blur the guess.
 * Accents stand alone among ASCII letters, while other scripts come in runs. */
static GString *foreign_words(const char *data, gsize length, gboolean *in_runs)
{
    GString *words = g_string_new(NULL);
    gsize high = 0, adjacent = 0;
    for (gsize start = 0, end; start < length && words->len < SAMPLE_BYTES; start = end + 1) {
        gsize before = high;
        for (end = start; end < length && !strchr(",;\t\r\n\"", data[end]); end++) {
            high += (guchar)data[end] >= 0x80;
            adjacent += end > start && (guchar)data[end] >= 0x80 && (guchar)data[end - 1] >= 0x80;
        }
        if (high > before)
            g_string_append_c(
                g_string_append_len(words, data + start, (gssize)MIN(end - start, SAMPLE_BYTES)), ' ');
    }
    *in_runs = adjacent * 3 > high;
    return words;
}

/* How many characters beyond ASCII belong to one of two scripts, less those that do not; -1 if undecodable.
 */
static int fit(const GString *words, const char *encoding, GUnicodeScript script, GUnicodeScript other)
{
    g_autofree char *text = convert(words->str, words->len, encoding);
    int score = text ? 0 : -1;
    for (const char *c = text; c && *c; c = g_utf8_next_char(c)) {
        gunichar letter = g_utf8_get_char(c);
        GUnicodeScript found = g_unichar_get_script(letter);
        if (letter >= 0x80 && found != G_UNICODE_SCRIPT_COMMON)
            score += g_unichar_isalpha(letter) && (found == script || found == other) ? 1 : -3;
    }
    return score;
}

/* Whether all beyond ASCII is byte pairs that begin from 0xB0 to `last`, the rows where the Korean and
 * Chinese pages keep their everyday characters. */
static gboolean is_everyday_pairs(const GString *words, guchar last)
{
    for (const guchar *c = (const guchar *)words->str; *c; c++) {
        if (*c >= 0x80 && (*c < 0xB0 || *c > last || *++c < 0xA1))
            return FALSE;
    }
    return TRUE;
}

/* Such pairs, read as Greek or Cyrillic, put capitals in the middle of words. */
static gboolean is_jumbled(const GString *words, const char *encoding)
{
    g_autofree char *text = *encoding ? convert(words->str, words->len, encoding) : NULL;
    for (const char *c = text; c && *c; c = g_utf8_next_char(c)) {
        if (g_unichar_islower(g_utf8_get_char(c)) && g_unichar_isupper(g_utf8_get_char(g_utf8_next_char(c))))
            return TRUE;
    }
    return text == NULL;
}

static char *detect_legacy(const char *data, gsize length)
{
    gboolean in_runs;
    g_autoptr(GString) words = foreign_words(data, length, &in_runs);
    if (!in_runs) {
        /* uchardet knows no Mac Roman, whose letters are punctuation in the Windows page. */
        int mac = fit(words, "MACINTOSH", G_UNICODE_SCRIPT_LATIN, G_UNICODE_SCRIPT_LATIN);
        int western = fit(words, WESTERN, G_UNICODE_SCRIPT_LATIN, G_UNICODE_SCRIPT_LATIN);
        if (mac > 0 && western <= 0 && !strpbrk(words->str, "\x80\x85\x91\x92\x93\x94\x96\x97"))
            return g_strdup("MACINTOSH");
    }
    uchardet_t detector = uchardet_new();
    uchardet_handle_data(detector, words->str, words->len);
    uchardet_data_end(detector);
    g_autofree char *guess = g_ascii_strup(uchardet_get_charset(detector), -1);
    uchardet_delete(detector);

    /* Windows' versions of these hold more characters. */
    if (g_str_equal(guess, "SHIFT_JIS"))
        return g_strdup("CP932");
    if (g_str_equal(guess, "EUC-KR") || g_str_equal(guess, "UHC"))
        return g_strdup("CP949");
    if (in_runs && !g_str_equal(guess, "GB18030") && words->len > 8 && is_everyday_pairs(words, 0xC8))
        return g_strdup("CP949");
    if (in_runs && words->len > 8 && is_everyday_pairs(words, 0xD7) && is_jumbled(words, guess))
        return g_strdup("GB18030");
    if (in_runs && *guess && fit(words, guess, G_UNICODE_SCRIPT_LATIN, G_UNICODE_SCRIPT_LATIN) < 0)
        return g_steal_pointer(&guess);
    if (in_runs && fit(words, "EUC-KR", G_UNICODE_SCRIPT_HANGUL, G_UNICODE_SCRIPT_HANGUL) > 1)
        return g_strdup("CP949");
    if (in_runs && fit(words, "CP932", G_UNICODE_SCRIPT_HAN, G_UNICODE_SCRIPT_HIRAGANA) > 1)
        return g_strdup("CP932");
    /* Among Latin pages a few names are too little to go by, unless the Western one makes symbols of them. */
    if (*guess &&
        fit(words, guess, G_UNICODE_SCRIPT_LATIN, G_UNICODE_SCRIPT_LATIN) >
            fit(words, WESTERN, G_UNICODE_SCRIPT_LATIN, G_UNICODE_SCRIPT_LATIN) &&
        words->len > 24)
        return g_steal_pointer(&guess);
    return g_strdup(WESTERN);
}

char *tw_text_decode_field(const char *field, gsize length)
{
    length = strnlen(field, length);
    if (g_utf8_validate(field, (gssize)length, NULL))
        return g_strndup(field, length);
    g_autofree char *encoding = detect_legacy(field, length);
    char *text = convert(field, length, encoding);
    return text ? text : convert(field, length, "ISO-8859-1");
}

/* The line of the first bad byte, if the text is otherwise UTF-8; else 0. Legacy text seldom passes for it.
 */
static guint find_stray_byte(const char *data, gsize length, gboolean marked)
{
    const char *first, *end = data + length;
    if (g_utf8_validate_len(data, length, &first))
        return 0;
    gsize good = 0, bad = 0;
    guint line = 1;
    for (const char *c = data; c < end && bad < SAMPLE_BYTES;) {
        gboolean valid = (guchar)*c < 0x80 || g_unichar_validate(g_utf8_get_char_validated(c, end - c));
        line += c < first && (*c == '\n' || (*c == '\r' && c[1] != '\n'));
        good += valid && (guchar)*c >= 0x80;
        bad += !valid;
        c = valid ? g_utf8_next_char(c) : c + 1;
    }
    return marked || good > 2 * bad ? line : 0;
}

char *tw_text_decode(GBytes *bytes, const char *name, GError **error)
{
    gsize length;
    const char *data = g_bytes_get_data(bytes, &length);
    if (length == 0)
        return g_strdup("");

    const char *encoding = NULL;
    for (guint i = 0; !encoding && i < G_N_ELEMENTS(byte_order_marks); i++) {
        if (length >= byte_order_marks[i].length &&
            memcmp(data, byte_order_marks[i].mark, byte_order_marks[i].length) == 0) {
            encoding = byte_order_marks[i].encoding;
            data += byte_order_marks[i].length;
            length -= byte_order_marks[i].length;
        }
    }
    if (!encoding)
        encoding = unmarked_utf16(data, length);
    if (encoding && !g_str_equal(encoding, "UTF-8")) {
        gsize written = 0;
        g_autofree char *text = g_convert(data, (gssize)length, "UTF-8", encoding, NULL, &written, NULL);
        if (text && strlen(text) == written)
            return g_steal_pointer(&text);
        tw_refuse(error, _("%s: the text is damaged; it is not valid %s."), name, encoding);
        return NULL;
    }

    while (length > 0 &&
           (data[length - 1] == 0 || data[length - 1] == '\x1A')) /* padding, or DOS's end mark */
        length--;
    if (!memchr(data, 0, length)) {
        guint line = find_stray_byte(data, length, encoding != NULL);
        if (line == 0)
            return tw_text_decode_field(data, length);
        tw_refuse(error, _("%s, line %u: a character is damaged, or in another encoding than the rest."),
                  name, line);
        return NULL;
    }
    if (length >= 4 && (memcmp(data, "PK\3\4", 4) == 0 || memcmp(data, "\xD0\xCF\x11\xE0", 4) == 0))
        tw_refuse(error, _("%s: this is a workbook or an archive, not text. Save it as CSV."), name);
    else
        tw_refuse(error, _("%s: this is not a text file."), name);
    return NULL;
}
