/* Profiles on A4, to show a supervisor. */
#pragma once

#include "render/raters/profile-figures.h"

/* A PDF in which each profile starts a page. */
gboolean tw_profile_document_save(TwProfileFigures *const *profiles, guint count, const char *path,
                                  GError **error);
