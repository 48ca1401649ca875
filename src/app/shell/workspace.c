#include "app/shell/workspace.h"

#include "app/shell/settings.h"
#include "study/store/study.h"

#include <glib/gi18n.h>

struct _TwWorkspace {
    GObject parent_instance;
    TwStudy *study;
    gboolean is_default;
    gboolean default_failed; /* said once, not by every view */
    char *rater;
};

G_DEFINE_FINAL_TYPE(TwWorkspace, tw_workspace, G_TYPE_OBJECT)

enum { PROP_RATER = 1 };
static GParamSpec *rater_property;

/* The window answers all but the first. */
enum { STUDY_CHANGED, VIEW_WANTED, RECORDING_WANTED, TOAST, FAILED, N_SIGNALS };
static guint signals[N_SIGNALS];

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    g_value_set_string(value, TW_WORKSPACE(object)->rater);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    tw_workspace_set_rater(TW_WORKSPACE(object), g_value_get_string(value));
}

static void finalize(GObject *object)
{
    TwWorkspace *self = TW_WORKSPACE(object);
    g_clear_pointer(&self->study, tw_study_unref);
    g_free(self->rater);
    G_OBJECT_CLASS(tw_workspace_parent_class)->finalize(object);
}

static void tw_workspace_class_init(TwWorkspaceClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);
    object_class->get_property = get_property;
    object_class->set_property = set_property;
    object_class->finalize = finalize;
    rater_property = g_param_spec_string(
        "rater", NULL, NULL, "", G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS);
    g_object_class_install_property(object_class, PROP_RATER, rater_property);

#define SIGNAL(name, ...)                                                                                    \
    g_signal_new(name, TW_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, __VA_ARGS__)
    signals[STUDY_CHANGED] = SIGNAL("study-changed", 0);
    signals[VIEW_WANTED] = SIGNAL("view-wanted", 1, G_TYPE_STRING);
    signals[RECORDING_WANTED] = SIGNAL("recording-wanted", 3, G_TYPE_POINTER, G_TYPE_DOUBLE, G_TYPE_STRING);
    signals[TOAST] = SIGNAL("toast", 1, G_TYPE_STRING);
    signals[FAILED] = SIGNAL("failed", 2, G_TYPE_STRING, G_TYPE_STRING);
#undef SIGNAL
}

static void tw_workspace_init(TwWorkspace *self)
{
    self->rater = g_settings_get_string(tw_settings(NULL), "rater");
}

TwWorkspace *tw_workspace_new(void)
{
    return g_object_new(TW_TYPE_WORKSPACE, NULL);
}

static TwStudy *open_remembered(TwWorkspace *self)
{
    g_autofree char *uri = g_settings_get_string(tw_settings(NULL), "study");
    g_autofree char *path = *uri ? g_filename_from_uri(uri, NULL, NULL) : NULL;
    g_autoptr(GError) error = NULL;
    TwStudy *study = path ? tw_study_open(path, &error) : NULL;
    if (error) {
        g_settings_reset(tw_settings(NULL), "study");
        tw_workspace_show_error(self, _("Your own study is used in place of the last one"), error);
    }
    return study;
}

TwStudy *tw_workspace_get_study(TwWorkspace *self)
{
    if (self->study || self->default_failed)
        return self->study;
    g_autoptr(GError) error = NULL;
    self->study = open_remembered(self);
    self->is_default = !self->study;
    if (!self->study)
        self->study = tw_study_open_default(&error);
    self->default_failed = !self->study;
    if (error)
        tw_workspace_show_error(self, _("Scores and marks cannot be kept"), error);
    return self->study;
}

char *tw_workspace_study_title(TwWorkspace *self)
{
    g_autofree char *uri = g_settings_get_string(tw_settings(NULL), "study");
    TwStudy *study = self->study || *uri ? tw_workspace_get_study(self) : NULL;
    return study && !self->is_default ? tw_study_title(study) : NULL;
}

static void use_study(TwWorkspace *self, TwStudy *study, gboolean is_default)
{
    /* Views may still use it while they hear of the change. */
    g_autoptr(TwStudy) before G_GNUC_UNUSED = self->study;
    self->study = tw_study_ref(study);
    self->is_default = is_default;
    g_autofree char *uri = is_default ? NULL : g_filename_to_uri(tw_study_path(study), NULL, NULL);
    g_settings_set_string(tw_settings(NULL), "study", uri ? uri : "");
    tw_workspace_study_changed(self);
}

void tw_workspace_set_study(TwWorkspace *self, TwStudy *study)
{
    use_study(self, study, FALSE);
}

gboolean tw_workspace_open_study(TwWorkspace *self, const char *path, GError **error)
{
    g_autoptr(TwStudy) study = path ? tw_study_open(path, error) : tw_study_open_default(error);
    if (study)
        use_study(self, study, !path);
    return study != NULL;
}

void tw_workspace_study_changed(TwWorkspace *self)
{
    g_signal_emit(self, signals[STUDY_CHANGED], 0);
}

const char *tw_workspace_get_rater(TwWorkspace *self)
{
    return self->rater;
}

void tw_workspace_set_rater(TwWorkspace *self, const char *name)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(name ? name : ""));
    if (g_str_equal(trimmed, self->rater))
        return;
    g_free(self->rater);
    self->rater = g_steal_pointer(&trimmed);
    g_settings_set_string(tw_settings(NULL), "rater", self->rater);
    g_object_notify_by_pspec(G_OBJECT(self), rater_property);
}

void tw_workspace_show_view(TwWorkspace *self, const char *name)
{
    g_signal_emit(self, signals[VIEW_WANTED], 0, name);
}

void tw_workspace_show_recording(TwWorkspace *self, TwRecording *recording, double time_s,
                                 const char *channel)
{
    g_signal_emit(self, signals[RECORDING_WANTED], 0, recording, time_s, channel);
}

void tw_workspace_toast(TwWorkspace *self, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_signal_emit(self, signals[TOAST], 0, valid);
}

void tw_workspace_show_error(TwWorkspace *self, const char *heading, const GError *error)
{
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    g_autofree char *valid = g_utf8_make_valid(error->message, -1);
    g_signal_emit(self, signals[FAILED], 0, heading, valid);
}
