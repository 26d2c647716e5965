// A stored scene is any message that unpacks, so all that its readers rely on is looked at once.
#include <math.h>
#include <string.h>

#include "codec/block.h"
#include "host/view/scene.h"

// An origin, and a height or a width. Both leave room to count in tenths of a millimetre.
static const double FARTHEST_M = 1e14, LARGEST_M = 1e5;

static bool is_one_of(const char *name, const char *const *names) {
    for (; *names; names++)
        if (strcmp(name, *names) == 0) return true;
    return false;
}

#define IS_CALLED(field, ...) is_one_of((field)->name, (const char *const[]){__VA_ARGS__, NULL})

static bool is_sound(const Throng__V1__Scene *scene, const ProtobufCMessage *message);

static bool is_sound_value(const Throng__V1__Scene *scene, const ProtobufCFieldDescriptor *field,
                           const void *values, size_t index) {
    if (field->type == PROTOBUF_C_TYPE_MESSAGE) {
        const ProtobufCMessage *part = ((const ProtobufCMessage *const *)values)[index];
        return part ? is_sound(scene, part)
                    : !IS_CALLED(field, "origin_m", "walkable", "shape", "start_m", "end_m");
    }
    if (field->type == PROTOBUF_C_TYPE_DOUBLE)
        return fabs(((const double *)values)[index]) < LARGEST_M ||
               !IS_CALLED(field, "elevation_m", "height_m", "wall_height_m", "width_m");
    if (field->type != PROTOBUF_C_TYPE_UINT32) return true;
    uint32_t value = ((const uint32_t *)values)[index];
    if (IS_CALLED(field, "signal_channels")) return value <= SIGNAL_MOST_CHANNELS;
    return value < scene->n_levels ||
           !IS_CALLED(field, "level", "from_level", "to_level", "avatar_level");
}

static bool is_sound(const Throng__V1__Scene *scene, const ProtobufCMessage *message) {
    const ProtobufCMessageDescriptor *type = message->descriptor;
    for (const ProtobufCFieldDescriptor *it = type->fields; it < type->fields + type->n_fields;
         it++) {
        const void *values = (const char *)message + it->offset;
        const void *quantifier = (const char *)message + it->quantifier_offset;
        size_t count = 1;
        if (it->label == PROTOBUF_C_LABEL_REPEATED) {
            count = *(const size_t *)quantifier;
            values = *(const void *const *)values;
        } else if (it->flags & PROTOBUF_C_FIELD_FLAG_ONEOF) {
            count = *(const uint32_t *)quantifier == it->id;
        }
        for (size_t i = 0; i < count; i++)
            if (!is_sound_value(scene, it, values, i)) return false;
    }
    return true;
}

bool scene_is_sound(const Throng__V1__Scene *scene) {
    return scene->tick_rate_hz >= 1 && scene->tick_rate_hz <= 1000 &&
           is_sound(scene, &scene->base) && fabs(scene->origin_m->x) < FARTHEST_M &&
           fabs(scene->origin_m->y) < FARTHEST_M;
}
