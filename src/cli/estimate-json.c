#include "cli/estimate-json.h"

void tw_json_add_estimate(JsonBuilder *json, const char *key, TwEstimate estimate)
{
    tw_json_begin_object(json, key);
    tw_json_add_number(json, "value", estimate.value);
    tw_json_add_number(json, "se", estimate.se);
    tw_json_add_number(json, "ci_low", estimate.ci_low);
    tw_json_add_number(json, "ci_high", estimate.ci_high);
    json_builder_end_object(json);
}

void tw_json_add_stuart_maxwell(JsonBuilder *json, TwStuartMaxwell test)
{
    tw_json_begin_object(json, "stuart_maxwell");
    tw_json_add_number(json, "chi2", test.chi2);
    tw_json_add_int(json, "df", test.df);
    tw_json_add_number(json, "p", test.p);
    json_builder_end_object(json);
}
