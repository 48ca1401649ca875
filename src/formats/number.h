/* Numbers as people type them: either decimal mark, grouped thousands, full-width digits, a true minus sign.
 */
#pragma once

#include <glib.h>

typedef enum {
    TW_NUMBER_INVALID,
    TW_NUMBER_OK,
    TW_NUMBER_AMBIGUOUS, /* such as 1,234 where the decimal mark is unknown */
} TwNumberResult;

/* `decimal_mark` is '.' or ',' where the context tells, else 0; it only settles what the text leaves open. */
TwNumberResult tw_number_parse(const char *text, char decimal_mark, double *value);

/* The decimal mark that this text alone proves, or 0. */
char tw_number_decimal_mark(const char *text);
