#include "formats/number.h"

#include <math.h>

#define MAX_LENGTH 64

/* To ASCII, with '_' for a space or apostrophe between groups of digits. */
static gboolean simplify(const char *text, char plain[MAX_LENGTH])
{
    gsize n = 0;
    for (const char *c = text + (*text == '\''); *c; c = g_utf8_next_char(c)) {
        gunichar letter = g_utf8_get_char(c);
        if (letter >= 0xFF01 && letter <= 0xFF5E)
            letter -= 0xFEE0;
        if (n + 1 == MAX_LENGTH)
            return FALSE;
        if (g_unichar_isdigit(letter))
            plain[n++] = (char)('0' + g_unichar_digit_value(letter));
        else if (letter == 0x2212 || letter == 0x2013)
            plain[n++] = '-';
        else if (g_unichar_isspace(letter) || letter == '\'' || letter == 0x2019)
            plain[n++] = '_';
        else if (letter < 0x80 && strchr("+-.,eE", (int)letter))
            plain[n++] = (char)letter;
        else
            return FALSE;
    }
    plain[n] = '\0';
    return n > 0;
}

/* Reads with one mark as the decimal one; any other must stand between groups of three digits. */
static gboolean read_with(const char *plain, char mark, double *value)
{
    char digits[MAX_LENGTH];
    gsize n = 0;
    const char *whole = plain + (*plain == '-' || *plain == '+');
    gsize lead = strspn(whole, "0123456789");
    gboolean in_whole = TRUE;
    for (const char *c = plain; *c; c++) {
        in_whole = in_whole && *c != mark && *c != 'e' && *c != 'E';
        if (*c == mark || !strchr(".,_", *c))
            digits[n++] = *c == mark ? '.' : *c;
        else if (!in_whole || lead < 1 || lead > 3 || *whole == '0' || strspn(c + 1, "0123456789") != 3 ||
                 strpbrk(c, "eE"))
            return FALSE;
    }
    digits[n] = '\0';
    char *end;
    *value = g_ascii_strtod(digits, &end);
    return end != digits && !*end && isfinite(*value);
}

TwNumberResult tw_number_parse(const char *text, char decimal_mark, double *value)
{
    char plain[MAX_LENGTH];
    double by_point = 0, by_comma = 0;
    if (!simplify(text, plain))
        return TW_NUMBER_INVALID;
    gboolean point = read_with(plain, '.', &by_point);
    gboolean comma = strpbrk(plain, ".,") && read_with(plain, ',', &by_comma);
    if (point && comma && !decimal_mark)
        return TW_NUMBER_AMBIGUOUS;
    if (!point && !comma)
        return TW_NUMBER_INVALID;
    *value = point && (!comma || decimal_mark == '.') ? by_point : by_comma;
    return TW_NUMBER_OK;
}

char tw_number_decimal_mark(const char *text)
{
    char plain[MAX_LENGTH];
    double value;
    if (!strpbrk(text, ".,") || !simplify(text, plain))
        return 0;
    gboolean point = read_with(plain, '.', &value), comma = read_with(plain, ',', &value);
    if (point == comma)
        return 0;
    return point ? '.' : ',';
}
