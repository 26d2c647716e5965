// Queues: lines on which people stand until they are served.
#include <string.h>

#include "scenario/bounds.h"
#include "scenario/loader.h"

static const float SHORTEST_PART_M = 0.01f;

static Status read_line_point(const Field *field, QueueDef *queue, Error *err) {
    Vec2 *at_m = &queue->points[queue->point_count++];
    Status status = read_position(field, at_m, err);
    if (status != STATUS_OK) return status;
    Point point = loader_point(field->loader, *at_m);
    const char *why = plan_why_not_walkable(field->loader, point);
    if (!why && queue->point_count > 1 && vec2_distance(at_m[-1], *at_m) < SHORTEST_PART_M)
        why = "the same as the point before it";
    if (!why) return STATUS_OK;
    return node_refuse_near(field->node, loader_locate(field->loader, point), err, "%s, %s, is %s",
                            field->path, phrase_point(point.x_m, point.y_m).text, why);
}

static Status read_line(const Field *field, void *out, Error *err) {
    QueueDef *queue = out;
    const Node *node = field->node;
    if (node->kind != NODE_LIST || node->count < 2 || node->entries[0].value->kind != NODE_LIST)
        return field_refuse(field, "two points or more, the head first, as in [[10, 2], [4, 2]]",
                            err);
    queue->points = NEW(Vec2, node->count);
    Status status = queue->points ? STATUS_OK : error_no_memory(err);
    for (uint32_t i = 0; i < node->count && status == STATUS_OK; i++) {
        Phrase path;
        Field point = field_item(field, i, &path);
        status = read_line_point(&point, queue, err);
    }
    return status;
}

static Status read_queue(const Field *field, const char *name, void *out, Error *err) {
    static const Key keys[] = {
        {"level", read_level, .offset = offsetof(QueueDef, level)},
        {"line", read_line, .required = true},
        {"spacing", read_float, offsetof(QueueDef, spacing_m), .range = {0.1, 10, .unit = "m"}},
        {"service", read_distribution, offsetof(QueueDef, service_s), .range = TIME_RANGE},
    };
    QueueDef *queue = out;
    *queue = queue_def_default();
    queue->name = strdup(name);
    queue->line = field->node->at.line;
    field->loader->level = 0;
    return queue->name ? keys_read(field, keys, COUNT_OF(keys), queue, err) : error_no_memory(err);
}

Status read_queues(const Field *field, void *out, Error *err) {
    WorldDef *def = out;
    NamedList list = {"queue", SCENARIO_MAX_QUEUES, sizeof(QueueDef), read_queue};
    return read_named_map(field, list, &def->queues, &def->queue_count, err);
}
