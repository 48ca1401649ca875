#include "app/educator/educator-view.h"

GtkWidget *tw_educator_view_new(TwWorkspace *workspace)
{
    return adw_bin_new();
}
