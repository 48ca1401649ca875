/* The language of one report, whatever the program's own and whichever locales are installed. */
#pragma once

#include <gio/gio.h>

typedef enum { TW_ENGLISH, TW_JAPANESE, TW_KOREAN, TW_N_LANGUAGES } TwLanguage;

const char *tw_language_code(TwLanguage language); /* "ja" */
/* Takes "ja", and the likes of "ja_JP.UTF-8". */
gboolean tw_language_from_code(const char *code, TwLanguage *language);
/* The one that the program speaks. */
TwLanguage tw_language_default(void);

/* Whether its catalogue was found. */
gboolean tw_language_is_available(TwLanguage language);
/* The translation of an English phrase, or the phrase itself when there is none. */
const char *tw_phrase(TwLanguage language, const char *english);
/* The same, with each "{name}" replaced by the value that follows that name among the arguments. */
char *tw_phrase_fill(TwLanguage language, const char *english, ...) G_GNUC_NULL_TERMINATED;
