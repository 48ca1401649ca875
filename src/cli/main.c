/* Finds the command, parses its options and turns its outcome into output and an exit status. */
#include "cli/command-list.h"
#include "cli/command.h"
#include "cli/outputs.h"
#include "cli/progress-bar.h"
#include "runtime/runtime.h"
#include "runtime/warnings.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>

enum { EXIT_BAD_INPUT = 1, EXIT_BAD_USAGE = 2 };

#define DECLARE(name) extern const TwCommand tw_command_##name;
#define ADDRESS(name) &tw_command_##name,
TW_COMMANDS(DECLARE)
static const TwCommand *const commands[] = {TW_COMMANDS(ADDRESS) NULL};

gboolean tw_bad_usage(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, format, arguments));
    va_end(arguments);
    return FALSE;
}

/* Lists the commands whose names begin with `prefix`; NULL when there is none. */
static char *list_commands(const char *prefix)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (const TwCommand *const *command = commands; *command; command++) {
        if (g_str_has_prefix((*command)->name, prefix))
            g_string_append_printf(list, "  %-18s %s\n", (*command)->name, _((*command)->summary));
    }
    if (list->len == 0)
        return NULL;
    return g_strdup_printf("%s\n\n%s\n%s\n", _("Usage: tracewise-cli COMMAND [OPTION…]"), list->str,
                           _("Add --help to a command for its options, and --json for one JSON object."));
}

static int answer_without_command(int argc, char **argv)
{
    const char *last = argv[argc - 1];
    if (argc == 2 && g_str_equal(last, "--version")) {
        g_print("tracewise-cli %s\n", TW_VERSION);
        return EXIT_SUCCESS;
    }
    gboolean asked =
        argc > 1 && (g_str_equal(last, "--help") || g_str_equal(last, "-h") || g_str_equal(last, "help"));
    g_autofree char *group = argc > 1 ? g_strconcat(argv[1], " ", NULL) : g_strdup("");
    g_autofree char *list = list_commands(group);
    int n_known = list ? 2 : 1; /* words, with the program's name */
    if (argc > n_known + asked) {
        g_autofree char *words = g_strconcat(list ? group : "", argv[n_known], NULL);
        g_autofree char *name = g_utf8_make_valid(words, -1);
        g_printerr(_("tracewise-cli: there is no command “%s”.\n"), name);
        asked = FALSE;
    }
    if (!list)
        list = list_commands("");
    (asked ? g_print : g_printerr)("%s", list);
    return asked ? EXIT_SUCCESS : EXIT_BAD_USAGE;
}

static const TwCommand *find_command(int argc, char **argv, int *n_words)
{
    for (*n_words = MIN(argc - 1, 2); *n_words > 0; --*n_words) {
        g_autofree char *name = *n_words == 2 ? g_strconcat(argv[1], " ", argv[2], NULL) : g_strdup(argv[1]);
        for (const TwCommand *const *command = commands; *command; command++) {
            if (g_str_equal((*command)->name, name))
                return *command;
        }
    }
    return NULL;
}

/* GLib reads "010" as octal, but a script that counts 01, 02, … means ten. */
static void drop_leading_zeros(char *digits)
{
    while (digits[0] == '0' && g_ascii_isdigit(digits[1]))
        memmove(digits, digits + 1, strlen(digits));
}

/* Commands use NAN for an option that was not given, so only the text can tell "nan" from that. */
static gboolean prepare_numbers(const GOptionEntry *options, char **words, GError **error)
{
    for (; options && options->long_name; options++) {
        g_autofree char *flag = g_strconcat("--", options->long_name, NULL);
        for (char **word = words; *word; word++) {
            if (!g_str_has_prefix(*word, flag))
                continue;
            char *rest = *word + strlen(flag);
            char *value = *rest == '=' ? rest + 1 : *rest ? NULL : word[1];
            if (value && (options->arg == G_OPTION_ARG_INT || options->arg == G_OPTION_ARG_INT64))
                drop_leading_zeros(value);
            if (value && options->arg == G_OPTION_ARG_DOUBLE && !(fabs(g_ascii_strtod(value, NULL)) <= 1e12))
                return tw_bad_usage(error, _("%s needs an ordinary number."), flag);
        }
    }
    return TRUE;
}

static gboolean parse_options(const TwCommand *command, char **words, gboolean *as_json, GStrv *arguments,
                              GError **error)
{
    const GOptionEntry general[] = {
        {"json", 0, 0, G_OPTION_ARG_NONE, as_json, N_("Print one JSON object")},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, arguments, NULL, command->arguments},
        {NULL},
    };
    g_autofree char *program = g_strconcat("tracewise-cli ", command->name, NULL);
    g_set_prgname(program);
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_summary(context, _(command->summary));
    if (command->options)
        g_option_context_add_main_entries(context, command->options, GETTEXT_PACKAGE);
    g_option_context_add_main_entries(context, general, GETTEXT_PACKAGE);

    g_auto(GStrv) copy = g_strdupv(words);
    if (!prepare_numbers(command->options, copy, error) ||
        !g_option_context_parse_strv(context, &copy, error))
        return FALSE;
    if (!*arguments)
        *arguments = g_new0(char *, 1);
    guint count = g_strv_length(*arguments);
    if (count < command->min_arguments || count > command->max_arguments)
        return tw_bad_usage(error, _("Usage: %s [OPTION…] %s"), program,
                            command->arguments ? command->arguments : "");
    return TRUE;
}

static void print_json(JsonBuilder *json, const GPtrArray *warnings, gboolean succeeded)
{
    json_builder_end_object(json);
    g_autoptr(JsonNode) root = json_builder_get_root(json);
    JsonObject *object = json_node_get_object(root);
    if (!succeeded && json_object_get_size(object) == 0)
        return;
    if (!json_object_has_member(object, "warnings")) {
        g_autoptr(JsonBuilder) list = json_builder_new();
        tw_json_add_strings(list, NULL, warnings);
        json_object_set_member(object, "warnings", json_builder_get_root(list));
    }
    g_autofree char *text = tw_json_to_text(json, FALSE);
    puts(text); /* not g_print(): JSON is UTF-8 in every locale */
}

static gboolean run(const TwCommand *command, char **words, GError **error)
{
    gboolean as_json = FALSE;
    g_auto(GStrv) arguments = NULL;
    if (!parse_options(command, words, &as_json, &arguments, error))
        return FALSE;

    g_autoptr(JsonBuilder) json = as_json ? json_builder_begin_object(json_builder_new()) : NULL;
    g_autoptr(GPtrArray) warnings = tw_warnings_new();
    TwProgressBar bar;
    TwProgress progress = tw_progress_bar_begin(&bar);
    TwCall call = {(const char *const *)arguments, g_strv_length(arguments), json, warnings, &progress};
    gboolean succeeded = tw_outputs_check(command, &call, error) && command->run(&call, error);
    tw_progress_bar_end(&bar);

    if (call.json)
        print_json(json, warnings, succeeded);
    gboolean written = fflush(stdout) == 0 && !ferror(stdout);
    int code = errno;
    for (guint i = 0; i < warnings->len; i++)
        g_printerr(_("Warning: %s\n"), (char *)warnings->pdata[i]);
    if (succeeded && !written)
        return tw_refuse(error, _("The output could not be written: %s."), g_strerror(code));
    return succeeded;
}

/* "help info" is "info --help", and "--json info F" is "info --json F". */
static void move_option_after_command(int argc, char **argv)
{
    static char help[] = "--help";
    if (argc < 3 || !g_strv_contains((const char *[]){"help", "--help", "--json", NULL}, argv[1]))
        return;
    char *option = g_str_equal(argv[1], "help") ? help : argv[1];
    int n_words;
    if (!find_command(argc - 1, argv + 1, &n_words))
        n_words = argc - 2;
    for (int i = 1; i <= n_words; i++)
        argv[i] = argv[i + 1];
    argv[n_words + 1] = option;
}

int main(int argc, char **argv)
{
    tw_runtime_init();
    setlocale(LC_NUMERIC, "C"); /* scripts read this output too */

    move_option_after_command(argc, argv);
    int n_words;
    const TwCommand *command = find_command(argc, argv, &n_words);
    if (!command)
        return answer_without_command(argc, argv);

    g_autoptr(GError) error = NULL;
    if (run(command, argv + n_words, &error))
        return EXIT_SUCCESS;
    g_autofree char *message = g_utf8_make_valid(error->message, -1);
    g_printerr("tracewise-cli %s: %s\n", command->name, message);
    return error->domain == G_OPTION_ERROR ? EXIT_BAD_USAGE : EXIT_BAD_INPUT;
}
