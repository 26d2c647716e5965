#include "cli/message_json.h"

#include <ctype.h>
#include <math.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "data/json_text.h"

Phrase message_enum_word(const ProtobufCEnumDescriptor *type, const ProtobufCEnumValue *value) {
    size_t prefix = strlen(type->values[0].name) - strlen("UNSPECIFIED");
    Phrase word = phrase_format("%s", value->name + prefix);
    for (char *at = word.text; *at; at++) *at = (char)tolower(*at);
    return word;
}

static json_t *enum_json(const ProtobufCEnumDescriptor *type, int number) {
    const ProtobufCEnumValue *value = protobuf_c_enum_descriptor_get_value(type, number);
    return value ? json_string(message_enum_word(type, value).text) : json_integer(number);
}

static json_t *real_json(double value) { return isfinite(value) ? json_real(value) : json_null(); }

// As 0.2, and not as the 0.200000002980232 that it is.
static json_t *float_json(float value) {
    for (int digits = 6; digits < 9; digits++) {
        double shorter = strtod(phrase_format("%.*g", digits, value).text, NULL);
        if ((float)shorter == value) return real_json(shorter);
    }
    return real_json(strtod(phrase_format("%.9g", value).text, NULL));
}

static json_t *unsigned_json(uint64_t value) {
    if (value <= INT64_MAX) return json_integer((json_int_t)value);
    return json_sprintf("%llu", (unsigned long long)value);
}

static json_t *bytes_json(ProtobufCBinaryData bytes) {
    size_t size = sodium_base64_encoded_len(bytes.len, sodium_base64_VARIANT_ORIGINAL);
    char *text = malloc(size);
    if (!text) return NULL;
    sodium_bin2base64(text, size, bytes.data, bytes.len, sodium_base64_VARIANT_ORIGINAL);
    json_t *json = json_string(text);
    free(text);
    return json;
}

static json_t *item_json(const ProtobufCFieldDescriptor *field, const void *items, size_t i) {
    switch (field->type) {
        case PROTOBUF_C_TYPE_INT32:
        case PROTOBUF_C_TYPE_SINT32:
        case PROTOBUF_C_TYPE_SFIXED32: return json_integer(((const int32_t *)items)[i]);
        case PROTOBUF_C_TYPE_INT64:
        case PROTOBUF_C_TYPE_SINT64:
        case PROTOBUF_C_TYPE_SFIXED64: return json_integer(((const int64_t *)items)[i]);
        case PROTOBUF_C_TYPE_FIXED32:
        case PROTOBUF_C_TYPE_UINT32: return json_integer(((const uint32_t *)items)[i]);
        case PROTOBUF_C_TYPE_FIXED64:
        case PROTOBUF_C_TYPE_UINT64: return unsigned_json(((const uint64_t *)items)[i]);
        case PROTOBUF_C_TYPE_BOOL: return json_boolean(((const protobuf_c_boolean *)items)[i]);
        case PROTOBUF_C_TYPE_ENUM: return enum_json(field->descriptor, ((const int *)items)[i]);
        case PROTOBUF_C_TYPE_MESSAGE: return message_json(((ProtobufCMessage *const *)items)[i]);
        case PROTOBUF_C_TYPE_DOUBLE: return real_json(((const double *)items)[i]);
        case PROTOBUF_C_TYPE_FLOAT: return float_json(((const float *)items)[i]);
        case PROTOBUF_C_TYPE_BYTES: return bytes_json(((const ProtobufCBinaryData *)items)[i]);
        case PROTOBUF_C_TYPE_STRING: {
            const char *text = ((char *const *)items)[i];
            return json_text(text);
        }
        default: return json_null();
    }
}

static json_t *field_json(const ProtobufCMessage *message, const ProtobufCFieldDescriptor *field) {
    const void *member = (const char *)message + field->offset;
    if (field->label != PROTOBUF_C_LABEL_REPEATED) return item_json(field, member, 0);
    size_t count = *(const size_t *)((const char *)message + field->quantifier_offset);
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        if (json_array_append_new(list, item_json(field, *(void *const *)member, i)) == 0) continue;
        json_decref(list);
        return NULL;
    }
    return list;
}

static uint32_t oneof_case(const ProtobufCMessage *message, const ProtobufCFieldDescriptor *field) {
    return *(const uint32_t *)((const char *)message + field->quantifier_offset);
}

bool message_has(const ProtobufCMessage *message, const ProtobufCFieldDescriptor *field) {
    return !(field->flags & PROTOBUF_C_FIELD_FLAG_ONEOF) || oneof_case(message, field) == field->id;
}

const ProtobufCMessage *message_part(const ProtobufCMessage *message,
                                     const ProtobufCFieldDescriptor *field) {
    if (!field || field->type != PROTOBUF_C_TYPE_MESSAGE ||
        field->label == PROTOBUF_C_LABEL_REPEATED || !message_has(message, field))
        return NULL;
    return *(ProtobufCMessage *const *)((const char *)message + field->offset);
}

json_t *message_json(const ProtobufCMessage *message) {
    if (!message) return json_null();
    json_t *object = json_object();
    for (unsigned i = 0; i < message->descriptor->n_fields; i++) {
        const ProtobufCFieldDescriptor *field = &message->descriptor->fields[i];
        if (!message_has(message, field)) continue;
        if (json_object_set_new(object, field->name, field_json(message, field)) == 0) continue;
        json_decref(object);
        return NULL;
    }
    return object;
}
