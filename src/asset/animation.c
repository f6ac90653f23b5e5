#include "asset/animation.h"
#include "base/maths.h"

/* The last key at or before the time, or 0. */
static uint32_t key_before(const vtr_channel *channel, float time_s) {
    uint32_t low = 0, high = channel->key_count;
    while (high - low > 1) {
        uint32_t middle = low + (high - low) / 2;
        if (channel->times_s[middle] <= time_s)
            low = middle;
        else
            high = middle;
    }
    return low;
}

void vtr_slerp(const float from[4], const float to[4], float t, float out[4]) {
    float cosine = from[0] * to[0] + from[1] * to[1] + from[2] * to[2] + from[3] * to[3];
    float from_weight = 1 - t, to_weight = t;
    if (fabsf(cosine) < 0.9995f) {
        float angle = acosf(fabsf(cosine));
        from_weight = sinf(from_weight * angle) / sinf(angle);
        to_weight = sinf(to_weight * angle) / sinf(angle);
    }
    for (int i = 0; i < 4; i++)
        out[i] = from_weight * from[i] + copysignf(to_weight, cosine) * to[i];
}

void vtr_channel_sample(const vtr_channel *channel, float time_s, uint32_t count, float *out) {
    const bool cubic = channel->interpolation == VTR_CUBIC;
    const size_t width = channel->width, stride = cubic ? 3 * width : width;
    const uint32_t key = key_before(channel, time_s);
    const float *from = channel->values + key * stride + (cubic ? width : 0);
    if (channel->interpolation == VTR_STEP || key + 1 == channel->key_count || time_s <= channel->times_s[key]) {
        memcpy(out, from, count * sizeof *out);
        return;
    }
    const float *to = from + stride, *leaving = from + width, *arriving = to - width;
    const float span_s = channel->times_s[key + 1] - channel->times_s[key];
    const float t = (time_s - channel->times_s[key]) / span_s, u = 1 - t;
    if (!cubic && channel->path == VTR_PATH_ROTATION) {
        vtr_slerp(from, to, t, out);
        return;
    }
    for (size_t i = 0; i < count; i++)
        out[i] = cubic ? u * u * ((1 + 2 * t) * from[i] + t * span_s * leaving[i]) +
                             t * t * ((1 + 2 * u) * to[i] - u * span_s * arriving[i])
                       : u * from[i] + t * to[i];
}

bool vtr_animation_copy(vtr_animation *original, vtr_animation *copy) {
    *copy = (vtr_animation){.duration_s = original->duration_s};
    if (!original->holders && !(original->holders = vtr_duplicate(&(uint32_t){1}, sizeof(uint32_t))))
        return false;
    ++*original->holders;
    copy->holders = original->holders;
    copy->arrays = original->arrays;
    if (!VTR_RESIZE(&copy->channels, original->channels.count))
        return false;
    for (uint32_t i = 0; i < original->channels.count; i++)
        copy->channels.items[i] = original->channels.items[i];
    return !original->name || (copy->name = vtr_duplicate_text(original->name));
}

void vtr_animation_free(vtr_animation *animation) {
    if (!animation->holders || --*animation->holders == 0) {
        for (uint32_t i = 0; i < animation->arrays.count; i++)
            free(animation->arrays.items[i]);
        free(animation->arrays.items);
        free(animation->holders);
    }
    free(animation->channels.items);
    free(animation->name);
    *animation = (vtr_animation){0};
}
