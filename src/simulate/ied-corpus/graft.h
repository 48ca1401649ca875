/* Waves that the simulator does not draw, added to a stretch of real or simulated EEG. They keep the model
 * from learning the simulator's handwriting. */
#pragma once

#include "recording/recording.h"

#include <gsl/gsl_rng.h>

#define TW_GRAFT_HOST_S 14
#define TW_GRAFT_RATE_HZ 256

/* The standard 19 electrodes, high-passed. */
typedef struct {
    float uv[TW_N_SCALP][TW_GRAFT_HOST_S * TW_GRAFT_RATE_HZ];
} TwGraftHost;

/* Free it with g_free(). */
TwGraftHost *tw_graft_host_read(TwRecording *recording, double start_s, GError **error);
TwRecording *tw_graft_host_recording(const TwGraftHost *host);

/* A discharge of any outline and field, repeated about every `every_s` unless that is 0. Returns where it is
 * largest. */
TwElectrode tw_graft_discharge(TwGraftHost *host, double time_s, double every_s, double amplitude_uv,
                               gsl_rng *random);
/* The half second around `donor_s`, so that one of a run of real discharges stands alone. */
void tw_graft_copy(TwGraftHost *host, double time_s, const TwGraftHost *donor, double donor_s, double gain);

/* Artifacts: a heart or machine that beats throughout, a knock on the leads, a glance with its muscle spike,
 * and an electrode that crackles.
 */
void tw_graft_pulse(TwGraftHost *host, double amplitude_uv, gsl_rng *random);
void tw_graft_jolt(TwGraftHost *host, double time_s, gsl_rng *random);
void tw_graft_glance(TwGraftHost *host, double time_s, gsl_rng *random);
void tw_graft_loose_electrode(TwGraftHost *host, TwElectrode electrode, gsl_rng *random);
