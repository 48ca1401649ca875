/* gettext() follows the process's locale and ignores languages whose locale is not installed, so the same
 * compiled catalogues are read here directly. */
#include "analysis/report/language.h"

#include "runtime/runtime.h"

#include <locale.h>

#define MO_MAGIC 0x950412deU

static const char *const codes[TW_N_LANGUAGES] = {"en", "ja", "ko"};

const char *tw_language_code(TwLanguage language)
{
    return codes[language];
}

gboolean tw_language_from_code(const char *code, TwLanguage *language)
{
    for (TwLanguage candidate = 0; candidate < TW_N_LANGUAGES; candidate++) {
        if (g_ascii_strncasecmp(code, codes[candidate], 2) == 0 && !g_ascii_isalnum(code[2])) {
            *language = candidate;
            return TRUE;
        }
    }
    return FALSE;
}

TwLanguage tw_language_default(void)
{
    TwLanguage language = TW_ENGLISH;
    if (!g_str_equal(setlocale(LC_MESSAGES, NULL), "C"))
        tw_language_from_code(g_get_language_names()[0], &language);
    return language;
}

static guint32 word_at(const char *data, gsize length, gsize offset)
{
    guint32 word = 0, magic = 0;
    if (offset + sizeof word > length)
        return 0;
    memcpy(&magic, data, sizeof magic);
    memcpy(&word, data + offset, sizeof word);
    return magic == MO_MAGIC ? word : GUINT32_SWAP_LE_BE(word);
}

static GHashTable *catalogue_load(TwLanguage language)
{
    GHashTable *phrases = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autofree char *folder = tw_runtime_find_folder("share/locale", "po");
    g_autofree char *path = folder ? g_build_filename(folder, tw_language_code(language), "LC_MESSAGES",
                                                      GETTEXT_PACKAGE ".mo", NULL)
                                   : NULL;
    g_autofree char *data = NULL;
    gsize length = 0;
    if (!path || !g_file_get_contents(path, &data, &length, NULL) || word_at(data, length, 0) != MO_MAGIC)
        return phrases;
    /* Two tables of (length, offset), for the originals and their translations. */
    gsize count = MIN(word_at(data, length, 8), length / 8);
    gsize originals = word_at(data, length, 12), translations = word_at(data, length, 16);
    for (gsize i = 0; i < count; i++) {
        gsize original = word_at(data, length, originals + 8 * i + 4);
        gsize translation = word_at(data, length, translations + 8 * i + 4);
        if (original < length && translation < length && data[original])
            g_hash_table_insert(phrases, g_strdup(data + original),
                                g_utf8_make_valid(data + translation, -1));
    }
    return phrases;
}

static GHashTable *catalogue_for(TwLanguage language)
{
    static GHashTable *catalogues[TW_N_LANGUAGES];
    static GMutex loading;
    g_mutex_lock(&loading);
    if (!catalogues[language])
        catalogues[language] = catalogue_load(language);
    g_mutex_unlock(&loading);
    return catalogues[language];
}

gboolean tw_language_is_available(TwLanguage language)
{
    return language == TW_ENGLISH || g_hash_table_size(catalogue_for(language)) > 0;
}

const char *tw_phrase(TwLanguage language, const char *english)
{
    const char *translation =
        language == TW_ENGLISH ? NULL : g_hash_table_lookup(catalogue_for(language), english);
    return translation ? translation : english;
}

char *tw_phrase_fill(TwLanguage language, const char *english, ...)
{
    GString *text = g_string_new(tw_phrase(language, english));
    va_list arguments;
    va_start(arguments, english);
    for (const char *name = va_arg(arguments, const char *); name; name = va_arg(arguments, const char *)) {
        const char *value = va_arg(arguments, const char *);
        g_autofree char *blank = g_strconcat("{", name, "}", NULL);
        g_string_replace(text, blank, value, 0);
    }
    va_end(arguments);
    /* An empty value leaves its spaces behind. */
    g_string_replace(text, "  ", " ", 0);
    return g_strstrip(g_string_free(text, FALSE));
}
