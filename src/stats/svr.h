/* Nu support vector regression with a radial kernel. libsvm trains it; prediction is our own, eight rows at a
 * time. Columns are standardised inside, and held within four standard deviations. */
#pragma once

#include "formats/json.h"
#include "runtime/progress.h"
#include "stats/sample.h"

typedef struct TwSvr TwSvr;

typedef struct {
    double nu;
    double cost;  /* for each standard deviation of the target */
    double width; /* the kernel is exp(-width * mean squared difference) */
} TwSvrSettings;

TwSvr *tw_svr_fit(const TwSample *sample, TwSvrSettings settings);
void tw_svr_free(TwSvr *svr);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwSvr, tw_svr_free)

/* Chooses cost and width by grouped cross-validation; `settings` gives nu. */
gboolean tw_svr_tune(const TwSample *sample, guint32 seed, TwSvrSettings *settings,
                     const TwProgress *progress, GError **error);

/* `rows` holds `count` rows of the sample's width. */
void tw_svr_predict(const TwSvr *svr, const float *rows, gsize count, double *predictions);

/* Adds members to the open object. */
void tw_svr_to_json(const TwSvr *svr, JsonBuilder *json);
TwSvr *tw_svr_from_json(JsonObject *object, guint n_columns, GError **error);
