/* Drives the real window, in this process, with key presses and clicks sent through the X server.
 * GTK's warnings and criticals are fatal. Run under build-aux/with-display. */
#pragma once

#include "app/shell/workspace.h"
#include "support/support.h"

/* In place of tw_test_init(). */
void gui_init(int *argc, char ***argv);

/* Starts the application, as `tracewise FILE` would; `path` may be NULL. */
void gui_start(const char *path);
/* Closes the window. Studies and settings stay, so gui_start() after it is a restart. */
void gui_quit(void);
/* Quits if need be, and removes studies and settings. */
void gui_reset(void);

GtkWindow *gui_window(void);
TwWorkspace *gui_workspace(void);

void gui_key(const char *accelerator); /* "Page_Down", "<Control>t", "3" */
void gui_type(const char *ascii);
void gui_click(GtkWidget *widget); /* scrolls it into view first */
void gui_click_at(GtkWidget *widget, double x, double y);
void gui_point_at(GtkWidget *widget, double x, double y);
void gui_drag(GtkWidget *widget, double from_x, double from_y, double to_x, double to_y);
void gui_click_text(const char *text);  /* waits for gui_find_text(), then clicks */
void gui_choose_file(const char *path); /* answers the open file dialog */

/* Among the mapped widgets of all windows; NULL when there is none. */
GtkWidget *gui_find_type(GType type);
GtkWidget *gui_find_id(const char *id);     /* a template id or widget name */
GtkWidget *gui_find_text(const char *text); /* a label that equals it, else one that contains it */
/* Every mapped label, entry, tooltip and window title, a line each. */
char *gui_visible_text(void);

void gui_spin(void);   /* one turn of the main loop */
void gui_paint(void);  /* until what has happened so far is on screen */
void gui_settle(void); /* until no job is running and the window is painted */
void gui_fail(const char *where, const char *what) G_GNUC_NORETURN;

#define gui_wait_until(condition)                                                                            \
    G_STMT_START                                                                                             \
    {                                                                                                        \
        gint64 deadline_us = g_get_monotonic_time() + (gint64)90 * G_USEC_PER_SEC;                           \
        while (!(condition)) {                                                                               \
            if (g_get_monotonic_time() > deadline_us)                                                        \
                gui_fail(G_STRLOC, #condition);                                                              \
            gui_spin();                                                                                      \
        }                                                                                                    \
    }                                                                                                        \
    G_STMT_END

/* Names each control without an accessible name, and says if the window cannot fit a small screen; else "".
 */
char *gui_audit(GtkWidget *window);
/* Fails unless every window passes gui_audit(). Saves the screen as NAME.png in the folder $TRACEWISE_SHOTS,
 * when that is set. */
void gui_screenshot(const char *name);
