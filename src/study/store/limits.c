#include "study/store/limits.h"

#include "runtime/warnings.h"
#include "study/store/database.h"

#include <glib/gi18n.h>

static const struct {
    const char *count;
    int most;
    const char *what;
} limits[] = {
    {"SELECT page_count * page_size >> 30 FROM pragma_page_count, pragma_page_size", 16, N_("GiB on disk")},
    {"SELECT count(*) FROM raters", 10000, N_("Raters")},
    {"SELECT count(*) FROM cases", 500000, N_("Cases")},
    {"SELECT count(*) FROM scores", 2000000, N_("Scores")},
    {"SELECT count(*) FROM marks", 1000000, N_("Marks")},
};

static gboolean check(TwStudy *study, gint64 slack, GError **error)
{
    for (gsize i = 0; i < G_N_ELEMENTS(limits); i++)
        if (tw_db_integer(study, limits[i].count, "") > slack * limits[i].most)
            return tw_refuse(error, _("%s is past the limit for a study. %s: at most %d."), study->name,
                             _(limits[i].what), limits[i].most);
    return TRUE;
}

gboolean tw_study_check_room(TwStudy *study, GError **error)
{
    return check(study, 1, error);
}

gboolean tw_study_check_size(TwStudy *study, GError **error)
{
    return check(study, 2, error);
}
