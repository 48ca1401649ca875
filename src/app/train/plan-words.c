#include "app/train/plan-words.h"

#include <glib/gi18n.h>

char *tw_session_title(const char *exercise, TwSessionMode mode)
{
    return g_strdup_printf("%s · %s", exercise, mode == TW_MODE_TEST ? _("Test") : _("Practice"));
}

char *tw_plan_title(const TwPlan *plan)
{
    return tw_session_title(plan->by_record ? _("Five Segments") : _(tw_scale_info(plan->scale)->title),
                            plan->mode);
}
