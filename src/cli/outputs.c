#include "cli/outputs.h"

#include "formats/file.h"
#include "recording/folder.h"
#include "runtime/warnings.h"
#include "study/exchange/pack.h"

#include <glib/gi18n.h>

static const char *path_of(const GOptionEntry *option)
{
    return option->arg == G_OPTION_ARG_FILENAME ? *(char **)option->arg_data : NULL;
}

static gboolean is_output(const GOptionEntry *option)
{
    return g_strv_contains((const char *[]){"out", "csv", "pdf", NULL}, option->long_name);
}

static gboolean is_read(const TwCommand *command, const TwCall *call, const char *path)
{
    for (guint i = 0; i < call->n_arguments; i++) {
        if (call->arguments[i] != path && tw_file_is_same(path, call->arguments[i]))
            return TRUE;
    }
    for (const GOptionEntry *option = command->options; option && option->long_name; option++) {
        if (!is_output(option) && tw_file_is_same(path, path_of(option)))
            return TRUE;
    }
    return FALSE;
}

static gboolean check_loses_nothing(const TwCommand *command, const TwCall *call, const char *path,
                                    GError **error)
{
    if (!tw_check_replaceable(path, error))
        return FALSE;
    if (!is_read(command, call, path))
        return TRUE;
    if (!tw_is_recording_name(path))
        return tw_refuse(error, _("%s: the output would replace the input"), path);
    return tw_refuse(error, "%s: %s", path, _("A recording is never overwritten. Choose another name."));
}

/* "--csv *.edf" would otherwise replace the first recording. */
static gboolean check_is_no_recording(const char *what, const char *path, GError **error)
{
    return !tw_is_recording_name(path) ||
           tw_bad_usage(error, _("%s needs the name of the file to write, not of a recording."), what);
}

gboolean tw_outputs_check(const TwCommand *command, const TwCall *call, GError **error)
{
    for (const GOptionEntry *option = command->options; option && option->long_name; option++) {
        const char *path = path_of(option);
        if (!path || !is_output(option))
            continue;
        g_autofree char *flag = g_strconcat("--", option->long_name, NULL);
        if (!check_is_no_recording(flag, path, error) || !check_loses_nothing(command, call, path, error))
            return FALSE;
        g_autoptr(TwDraft) trial = tw_draft_new(path, error);
        if (!trial)
            return FALSE;
    }
    if (command->last_argument == TW_LAST_IS_READ || call->n_arguments == 0)
        return TRUE;
    const char *last = call->arguments[call->n_arguments - 1];
    return (command->last_argument == TW_LAST_IS_NEW_RECORDING ||
            check_is_no_recording("OUT", last, error)) &&
           check_loses_nothing(command, call, last, error);
}
