// Quantities that vary from one person to the next.
#include "scenario/loader.h"

static const float CUT_SDS = 3;

static Status read_kind(const Field *field, void *out, Error *err) {
    static const char *const words[] = {[DISTRIBUTION_NORMAL] = "normal",
                                        [DISTRIBUTION_UNIFORM] = "uniform",
                                        [DISTRIBUTION_LOGNORMAL] = "lognormal"};
    return read_word(field, words, COUNT_OF(words), out, err);
}

static Status finish_uniform(const Field *field, Distribution *it, Error *err) {
    const Node *node = field->node, *min = node_get(node, "min"), *max = node_get(node, "max");
    if (!min || !max || node_get(node, "mean") || node_get(node, "sd"))
        return node_refuse(node, err,
                           "%s needs mean and sd, or else only min and max, which make "
                           "it uniform",
                           field->path);
    if (it->min > it->max)
        return nodes_refuse(min, max, err, "%s has a min of %g, which is above its max of %g",
                            field->path, it->min, it->max);
    it->kind = DISTRIBUTION_UNIFORM;
    it->mean = (it->min + it->max) / 2;
    return STATUS_OK;
}

// So many standard deviations above the mean: for a log-normal one, those of its logarithm.
static float cut_at(const Distribution *it, float sds) {
    if (it->kind == DISTRIBUTION_NORMAL) return it->mean + sds * it->sd;
    double spread = (double)it->sd / it->mean, variance = log1p(spread * spread);
    return (float)(it->mean * exp(sds * sqrt(variance) - variance / 2));
}

static Status finish_bell(const Field *field, float floor, Distribution *it, Error *err) {
    const Node *node = field->node, *mean = node_get(node, "mean");
    const Node *min = node_get(node, "min"), *max = node_get(node, "max");
    if (!mean)
        return node_refuse(node, err, "%s lacks the key mean, which is required", field->path);
    if (!node_get(node, "sd") && (min || max || it->kind == DISTRIBUTION_LOGNORMAL))
        return node_refuse(
            node, err, "%s has a mean and no sd; need both, or else only min and max", field->path);
    if (it->sd == 0) {
        *it = distribution_fixed(it->mean);
        return STATUS_OK;
    }
    if (it->kind == DISTRIBUTION_LOGNORMAL && it->mean == 0)
        return node_refuse(mean, err, "%s is log-normal, so it needs a mean above 0", field->path);
    Range range = field->key->range;
    if (!min) it->min = minf(maxf(cut_at(it, -CUT_SDS), floor), it->mean);
    if (!max) it->max = maxf(minf(cut_at(it, CUT_SDS), (float)range.max), it->mean);
    if (it->mean >= it->min && it->mean <= it->max) return STATUS_OK;
    return nodes_refuse(mean, it->mean < it->min ? min : max, err,
                        "%s has a mean of %g %s; need one between its min and max, %g and %g",
                        field->path, it->mean, range.unit, it->min, it->max);
}

Status read_distribution_above(const Field *field, float floor, Distribution *out, Error *err) {
    const Node *node = field->node;
    *out = (Distribution){0};
    if (node->kind == NODE_LIST)
        return field_refuse(field, "a number, {mean, sd} or {min, max}", err);
    if (node->kind == NODE_SCALAR) {
        Status status = read_float(field, &out->mean, err);
        *out = distribution_fixed(out->mean);
        return status;
    }
    Range range = field->key->range;
    const Key keys[] = {
        {"mean", read_float, offsetof(Distribution, mean), .range = range},
        {"sd", read_float, offsetof(Distribution, sd), .range = {0, range.max, .unit = range.unit}},
        {"min", read_float, offsetof(Distribution, min), .range = range},
        {"max", read_float, offsetof(Distribution, max), .range = range},
        {"distribution", read_kind, .offset = offsetof(Distribution, kind)},
    };
    Status status = keys_read(field, keys, COUNT_OF(keys), out, err);
    if (status != STATUS_OK) return status;
    bool is_bell = node_get(node, "mean") || node_get(node, "sd") || node_get(node, "distribution");
    return is_bell && out->kind != DISTRIBUTION_UNIFORM ? finish_bell(field, floor, out, err)
                                                        : finish_uniform(field, out, err);
}

Status read_distribution(const Field *field, void *out, Error *err) {
    return read_distribution_above(field, (float)field->key->range.min, out, err);
}

Status read_lasting(const Field *field, void *out, Error *err) {
    if (node_is_word(field->node, "forever")) {
        *(Distribution *)out = distribution_fixed(INFINITY);
        return STATUS_OK;
    }
    if (field->node->kind == NODE_SCALAR && !node_to_number(field->node, &(double){0}))
        return field_refuse(field, "a number of seconds, {mean, sd}, {min, max} or `forever`", err);
    return read_distribution(field, out, err);
}
