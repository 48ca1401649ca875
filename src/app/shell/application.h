#pragma once

#include <adwaita.h>

/* Call before anything else touches GTK, and before there are threads. */
void tw_application_choose_renderer(void);

AdwApplication *tw_application_new(void);
