#include "net/websocket/wire_check.h"

#include <string.h>

#include "base/text.h"

typedef struct {
    const uint8_t *at, *end;
} Reader;

typedef struct {
    uint32_t fields;
    bool bad_text;
    Error *err;
} Findings;

static bool read_varint(Reader *reader, uint64_t *out) {
    *out = 0;
    for (int shift = 0; shift < 64 && reader->at < reader->end; shift += 7) {
        uint8_t byte = *reader->at++;
        *out |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80) return true;
    }
    return false;
}

// `value` gets the bytes of anything but a varint.
static bool read_value(Reader *reader, uint64_t wire_type, Reader *value) {
    uint64_t size = 0;
    switch (wire_type) {
        case PROTOBUF_C_WIRE_TYPE_VARINT: return read_varint(reader, &size);
        case PROTOBUF_C_WIRE_TYPE_32BIT: size = 4; break;
        case PROTOBUF_C_WIRE_TYPE_64BIT: size = 8; break;
        case PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED:
            if (!read_varint(reader, &size)) return false;
            break;
        default: return false;
    }
    if (size > (size_t)(reader->end - reader->at)) return false;
    *value = (Reader){reader->at, reader->at + size};
    reader->at += size;
    return true;
}

// NULL for a field that is unknown, or has no length and so is neither a text nor a message.
static const ProtobufCFieldDescriptor *delimited_field(const ProtobufCMessageDescriptor *type,
                                                       uint64_t key) {
    if ((key & 7) != PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED) return NULL;
    return protobuf_c_message_descriptor_get_field(type, key >> 3);
}

static void check_text(const ProtobufCMessageDescriptor *type, const char *field, Reader value,
                       Findings *findings) {
    const char *text = (const char *)value.at;
    size_t valid = text_utf8_prefix(text, strnlen(text, (size_t)(value.end - value.at)));
    if (value.at + valid == value.end || findings->bad_text) return;
    findings->bad_text = true;
    error_format(findings->err, (InputPos){0}, "%s.%s has %s at byte %zu; need UTF-8 text",
                 type->short_name, field, text[valid] ? "an invalid character" : "a zero", valid);
}

// No message type contains itself, so the schema bounds the depth.
static bool check_message(const ProtobufCMessageDescriptor *type, Reader reader,
                          Findings *findings) {
    while (reader.at < reader.end) {
        uint64_t key = 0;
        Reader value = {0};
        if (++findings->fields > WIRE_MAX_FIELDS || !read_varint(&reader, &key) || key >> 3 == 0 ||
            key > UINT32_MAX || !read_value(&reader, key & 7, &value))
            return false;
        const ProtobufCFieldDescriptor *field = delimited_field(type, key);
        if (!field) continue;
        if (field->type == PROTOBUF_C_TYPE_STRING) check_text(type, field->name, value, findings);
        if (field->type == PROTOBUF_C_TYPE_MESSAGE &&
            !check_message(field->descriptor, value, findings))
            return false;
    }
    return true;
}

WireVerdict wire_check(const ProtobufCMessageDescriptor *type, const uint8_t *data, size_t size,
                       Error *err) {
    Findings findings = {.err = err};
    if (size == 0 || check_message(type, (Reader){data, data + size}, &findings))
        return findings.bad_text ? WIRE_BAD_TEXT : WIRE_SOUND;
    if (findings.fields > WIRE_MAX_FIELDS)
        error_format(err, (InputPos){0}, "the message has more than %d fields", WIRE_MAX_FIELDS);
    else
        error_format(err, (InputPos){0}, "the message is not a %s", type->name);
    return WIRE_MALFORMED;
}

static void mend_text(char *text, size_t size) {
    for (size_t at = 0; (at += text_utf8_prefix(text + at, size - at)) < size;) text[at] = '?';
}

void wire_mend_texts(const ProtobufCMessageDescriptor *type, uint8_t *data, size_t size) {
    Reader reader = {data, data + size}, value = {0};
    for (uint64_t key; read_varint(&reader, &key) && read_value(&reader, key & 7, &value);) {
        const ProtobufCFieldDescriptor *field = delimited_field(type, key);
        if (!field) continue;
        uint8_t *start = data + (value.at - data);
        size_t length = (size_t)(value.end - value.at);
        if (field->type == PROTOBUF_C_TYPE_STRING) mend_text((char *)start, length);
        if (field->type == PROTOBUF_C_TYPE_MESSAGE)
            wire_mend_texts(field->descriptor, start, length);
    }
}
