#include "app/progress/progress-view.h"

GtkWidget *tw_progress_view_new(TwWorkspace *workspace)
{
    return adw_bin_new();
}
