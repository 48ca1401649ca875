#pragma once

#include "app/review/document-marks.h"
#include "app/review/review-view.h"
#include "app/traces/trace-controls.h"
#include "app/traces/trace-view.h"

#define TW_TYPE_REVIEW_VIEW (tw_review_view_get_type())
G_DECLARE_FINAL_TYPE(TwReviewView, tw_review_view, TW, REVIEW_VIEW, GtkBox)

struct _TwReviewView {
    GtkBox parent;
    TwTraceControls *controls;
    TwTraceView *traces;
    GtkLabel *status_label, *warning_label;
    GtkWidget *warning_bar, *pane, *transfer_box;
    GtkProgressBar *transfer_progress;
    GtkButton *play_button;
    GtkMenuButton *speed_button, *go_button, *page_button;
    GtkBox *reading_box, *rail;
    GtkStack *panels;

    TwDocument *document;
    GSimpleActionGroup *actions;
    GtkPopover *popover; /* the mark editor or the context menu */
    guint paging_source;
    guint n_warnings_seen;
    GCancellable *transfer_job;
};

/* Each adds its share of the actions "review.*", with their keys. */
void tw_review_view_init_paging(TwReviewView *self);
void tw_review_view_init_pane(TwReviewView *self);
void tw_review_view_init_marking(TwReviewView *self);
void tw_review_view_init_files(TwReviewView *self);
void tw_review_view_init_printing(TwReviewView *self);

void tw_review_view_stop_paging(TwReviewView *self);
/* Returns the panel; "" closes the pane. */
GtkWidget *tw_review_view_show_panel(TwReviewView *self, const char *name);
void tw_review_view_close_popover(TwReviewView *self);

void tw_review_view_enable(TwReviewView *self, const char *action, gboolean enabled);
/* The recording's name without its extension, and then `ending`. */
char *tw_review_view_suggest_name(TwReviewView *self, const char *ending);
void tw_review_view_tell_saved(TwReviewView *self, const char *path);
/* A menu of ui/review-menus.ui. */
GMenuModel *tw_review_menu_load(const char *id);
