#include "study/store/sample-codec.h"

#include <gio/gio.h>
#include <math.h>

#define GAP G_MININT16
#define SIGNAL_HEADER_BYTES 8
#define COUNT_BYTES 4
/* Far below an amplifier's noise; finer steps would only make the file larger. */
#define FINE_STEP_UV 0.1f
#define FEWEST_STEPS 4096

static void put_float(GByteArray *bytes, float value)
{
    guint32 bits;
    memcpy(&bits, &value, sizeof bits);
    bits = GUINT32_TO_LE(bits);
    g_byte_array_append(bytes, (const guint8 *)&bits, sizeof bits);
}

static float get_float(const guint8 *at)
{
    guint32 bits;
    memcpy(&bits, at, sizeof bits);
    bits = GUINT32_FROM_LE(bits);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static void encode_signal(GByteArray *bytes, const TwTrace *trace)
{
    float low = INFINITY, high = -INFINITY;
    for (gsize i = 0; i < trace->count; i++)
        if (isfinite(trace->values[i])) {
            low = MIN(low, trace->values[i]);
            high = MAX(high, trace->values[i]);
        }
    float centre = high >= low ? (high + low) / 2 : 0, range = high - low;
    float step = high > low ? MAX(range / (2 * G_MAXINT16), MIN(FINE_STEP_UV, range / FEWEST_STEPS)) : 1;
    put_float(bytes, centre);
    put_float(bytes, step);
    guint start = bytes->len;
    g_byte_array_set_size(bytes, start + 2 * (guint)trace->count);
    guint16 before = 0;
    for (gsize i = 0; i < trace->count; i++) {
        float steps = rintf((trace->values[i] - centre) / step);
        guint16 sample = (guint16)(isfinite(steps) ? (int)CLAMP(steps, -G_MAXINT16, G_MAXINT16) : GAP);
        /* The offset leaves the high byte of a small change at zero, whatever its sign. */
        guint16 change = (guint16)(sample - before + 128);
        bytes->data[start + i] = change & 0xff;
        bytes->data[start + trace->count + i] = change >> 8;
        before = sample;
    }
}

static gboolean decode_signal(const guint8 *at, gsize count, float *values)
{
    float centre = get_float(at), step = get_float(at + 4);
    const guint8 *low = at + SIGNAL_HEADER_BYTES, *high = low + count;
    guint16 sample = 0;
    for (gsize i = 0; i < count; i++) {
        sample = (guint16)(sample + (low[i] | high[i] << 8) - 128);
        values[i] = (gint16)sample == GAP ? NAN : centre + step * (gint16)sample;
    }
    return fabsf(centre) < 1e15f && fabsf(step) < 1e12f;
}

/* The length of the result, or 0 unless all of it fits. */
static gsize convert(gpointer converter, const guint8 *in, gsize in_size, guint8 *out, gsize room)
{
    gsize used, written;
    GConverterResult result = g_converter_convert(converter, in, in_size, out, room, G_CONVERTER_INPUT_AT_END,
                                                  &used, &written, NULL);
    return result == G_CONVERTER_FINISHED ? written : 0;
}

GBytes *tw_samples_encode(const TwStretch *stretch)
{
    g_autoptr(GByteArray) plain = g_byte_array_new();
    for (guint i = 0; i < stretch->n_traces; i++)
        encode_signal(plain, &stretch->traces[i]);
    g_autoptr(GZlibCompressor) compressor = g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB, 1);
    gsize room = (gsize)plain->len + plain->len / 4 + 1024;
    guint8 *packed = g_malloc(COUNT_BYTES + room);
    guint32 count = GUINT32_TO_LE((guint32)stretch->traces[0].count);
    memcpy(packed, &count, COUNT_BYTES);
    return g_bytes_new_take(
        packed, COUNT_BYTES + convert(compressor, plain->data, plain->len, packed + COUNT_BYTES, room));
}

float *tw_samples_decode(GBytes *bytes, guint n_signals, gsize *count)
{
    gsize size;
    const guint8 *packed = g_bytes_get_data(bytes, &size);
    guint32 stated = 0;
    if (size > COUNT_BYTES)
        memcpy(&stated, packed, COUNT_BYTES);
    *count = GUINT32_FROM_LE(stated);
    if (*count == 0 || n_signals == 0 || *count > TW_CODEC_MAX_SAMPLES / n_signals)
        return NULL;
    gsize stride = SIGNAL_HEADER_BYTES + 2 * *count, plain_size = stride * n_signals;
    g_autofree guint8 *plain = g_malloc(plain_size + 1);
    g_autoptr(GZlibDecompressor) decompressor = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB);
    if (convert(decompressor, packed + COUNT_BYTES, size - COUNT_BYTES, plain, plain_size + 1) != plain_size)
        return NULL;
    g_autofree float *values = g_new(float, *count *n_signals);
    for (guint i = 0; i < n_signals; i++)
        if (!decode_signal(plain + i * stride, *count, values + i * *count))
            return NULL;
    return g_steal_pointer(&values);
}
