/* A derivation is one line of a montage: a weighted sum of a recording's signals. */
#pragma once

#include "recording/recording.h"

typedef struct {
    guint signal;
    float weight;
} TwTerm;

typedef struct {
    char *name; /* "Fp1-F7"; resolves to the same derivation again, unless a label is used twice */
    TwSignalKind kind;
    TwSide side;
    TwElectrode active, reference; /* TW_NO_ELECTRODE where it is none, or a mean of several */
    guint chain;                   /* its group within a montage */
    double rate_hz;                /* the highest among its signals */
    guint n_terms;
    TwTerm *terms;
} TwDerivation;

/* `name` is a signal's label, an electrode (against the recording's own reference), a pair ("O1-A1"), or an
 * electrode against AVG (the good ones of the standard 19), LAP (its neighbours) or EARS (their mean).
 * In a file of ready-made pairs, any two electrodes that a chain of them joins make a pair.
 * Fails with G_IO_ERROR_NOT_FOUND, naming what is missing. */
TwDerivation *tw_derivation_new(const TwRecording *recording, const char *name, GError **error);
TwDerivation *tw_derivation_new_for_signal(const TwRecording *recording, guint index);
void tw_derivation_free(TwDerivation *derivation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwDerivation, tw_derivation_free)

/* An array that owns its TwDerivation. */
GPtrArray *tw_derivations_new(void);
