/* Eight floats that one instruction works on: neighbouring samples, or one sample of eight signals. */
#pragma once

#define TW_LANES 8

/* May lie wherever a float may. Pass it by pointer: by value, its calling convention depends on the
 * processor. */
typedef float TwLanes
    __attribute__((vector_size(TW_LANES * sizeof(float)), aligned(sizeof(float)), may_alias));

#define TW_LANES_SUM(v) ((((v)[0] + (v)[4]) + ((v)[1] + (v)[5])) + (((v)[2] + (v)[6]) + ((v)[3] + (v)[7])))
