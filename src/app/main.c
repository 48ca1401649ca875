#include "app/shell/application.h"
#include "app/shell/heap.h"
#include "runtime/runtime.h"

int main(int argc, char **argv)
{
    tw_make_room_for_images();
    tw_runtime_init();
    tw_application_choose_renderer();
    g_autoptr(AdwApplication) application = tw_application_new();
    return g_application_run(G_APPLICATION(application), argc, argv);
}
