#include "app/progress/cue-picture.h"

#include "app/lessons/illustration.h"
#include "app/shell/job.h"
#include "app/traces/canvas.h"

#include <glib/gi18n.h>

#define LEAST_WIDTH 180

#define TW_TYPE_CUE_PICTURE (tw_cue_picture_get_type())
G_DECLARE_FINAL_TYPE(TwCuePicture, tw_cue_picture, TW, CUE_PICTURE, GtkBox)

struct _TwCuePicture {
    GtkBox parent;
    GPtrArray *illustrations;
    GCancellable *simulating;
};

G_DEFINE_FINAL_TYPE(TwCuePicture, tw_cue_picture, GTK_TYPE_BOX)

typedef struct {
    const TwLesson *lesson;
    GPtrArray *illustrations;
} Request;

static void free_request(gpointer data)
{
    g_clear_pointer(&((Request *)data)->illustrations, g_ptr_array_unref);
    g_free(data);
}

static gboolean simulate(gpointer data, const TwProgress *progress G_GNUC_UNUSED, GError **error)
{
    Request *request = data;
    request->illustrations = tw_illustrations_new(request->lesson, TW_LESSON_FIRST_SEED, error);
    return request->illustrations != NULL;
}

static void on_simulated(gpointer owner, gpointer data, const GError *error)
{
    TwCuePicture *self = owner;
    self->illustrations = g_steal_pointer(&((Request *)data)->illustrations);
    for (guint i = 0; !error && i < self->illustrations->len; i++) {
        const char *words = tw_illustration_caption(self->illustrations->pdata[i]);
        g_autofree char *text = g_strdup_printf(_("%s (simulated)"), words);
        GtkWidget *caption = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "ellipsize",
                                          PANGO_ELLIPSIZE_END, NULL);
        GtkWidget *canvas =
            tw_canvas_new(text, LEAST_WIDTH, 0, tw_illustration_draw, self->illustrations->pdata[i]);
        GtkBox *figure = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 2));
        gtk_widget_add_css_class(caption, "caption-heading");
        g_object_set(canvas, "hexpand", TRUE, "vexpand", TRUE, NULL);
        gtk_box_append(figure, caption);
        gtk_box_append(figure, canvas);
        gtk_box_append(GTK_BOX(self), GTK_WIDGET(figure));
    }
}

static void dispose(GObject *object)
{
    tw_job_cancel(&TW_CUE_PICTURE(object)->simulating);
    G_OBJECT_CLASS(tw_cue_picture_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    g_clear_pointer(&TW_CUE_PICTURE(object)->illustrations, g_ptr_array_unref);
    G_OBJECT_CLASS(tw_cue_picture_parent_class)->finalize(object);
}

static void tw_cue_picture_class_init(TwCuePictureClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void tw_cue_picture_init(TwCuePicture *self)
{
    g_object_set(self, "spacing", 8, "homogeneous", TRUE, "vexpand", TRUE, NULL);
}

GtkWidget *tw_cue_picture_new(const char *lesson_id)
{
    static const TwJob job = {.work = simulate, .done = on_simulated, .free_data = free_request};
    TwCuePicture *self = g_object_new(TW_TYPE_CUE_PICTURE, NULL);
    int index = tw_lesson_find(lesson_id);
    if (index < 0)
        return GTK_WIDGET(self);
    Request *request = g_new0(Request, 1);
    request->lesson = tw_lesson(index);
    gboolean in_rows = request->lesson->layout == TW_LAYOUT_SPECTRA;
    /* The room is kept from the start, so that the page does not jump. */
    g_object_set(self, "orientation", in_rows ? GTK_ORIENTATION_VERTICAL : GTK_ORIENTATION_HORIZONTAL,
                 "height-request", in_rows ? 240 : 180, NULL);
    tw_job_start(&job, self, &self->simulating, request);
    return GTK_WIDGET(self);
}
