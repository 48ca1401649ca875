#include "app/train/train-view.h"

GtkWidget *tw_train_view_new(TwWorkspace *workspace)
{
    return adw_bin_new();
}

void tw_train_view_start(GtkWidget *view)
{
}
