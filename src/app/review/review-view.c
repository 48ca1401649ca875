#include "app/review/review-view.h"

GtkWidget *tw_review_view_new(TwWorkspace *workspace)
{
    return adw_bin_new();
}

void tw_review_view_show(GtkWidget *view, TwRecording *recording, double time_s, const char *channel)
{
}

void tw_review_add_preferences(AdwPreferencesPage *page)
{
}
