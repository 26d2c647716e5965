// Trained models, which are passed from lab to lab.
#include <sodium.h>
#include <string.h>

#include "scenario/trained/catalog.h"
#include "targets/input.h"
#include "targets/promises.h"
#include "targets/targets.h"

// The input is a file without its checksum. Its header is also tried with the right sizes.
void fuzz_model(ByteView input) {
    enum { CARD_SIZE_AT = 12, PACKED_SIZE_AT = 16, CARD_AT = 20 };
    size_t size = input.size + crypto_hash_sha256_BYTES;
    uint8_t *file = NEW(uint8_t, size);
    REQUIRE(file);
    memcpy(file, input.data, input.size);
    for (int round = 0; round < 2; round++) {
        crypto_hash_sha256(file + input.size, file, input.size);
        TrainedModel model = {0};
        Error err = {0};
        is_accepted(model_file_read("input", file, size, &model, &err), &err);
        trained_model_free(&model);
        if (input.size < CARD_AT) break;
        uint32_t packed_size;
        memcpy(&packed_size, file + PACKED_SIZE_AT, sizeof packed_size);
        uint32_t card_size = (uint32_t)input.size - CARD_AT - packed_size;
        memcpy(file + CARD_SIZE_AT, &card_size, sizeof card_size);
    }
    free(file);
}

#define ROOM "walkable: POLYGON ((-6 -4, 16 -4, 16 16, -6 16, -6 -4))\n"
#define WALKERS "at: [[0, 0], [1, 0.1], [0, 2]], goals: {scale: [-1, -1]}"

// A bundled model of each kind, with a scenario that uses it.
static struct {
    const char *model, *yaml;
    ModelUse sound;
} uses[] = {
    {.model = "cttc:circle", ROOM "populations: [{model: 'cttc:circle', " WALKERS "}]"},
    {.model = "gan:eth", ROOM "populations: [{source: {model: 'gan:eth', density: 50}}]"},
    {.model = "marl:general", ROOM "populations: [{model: 'marl:general', " WALKERS "}]"},
    {.model = "heter:people", ROOM "populations: [{model: 'heter:people', " WALKERS "}]"},
};

static ModelUse patched;

static Status use_patched(const char *database, const ModelRef *ref, ModelUse *out, Error *err) {
    (void)database, (void)ref, (void)err;
    *out = patched;
    weights_retain(out->weights);
    return STATUS_OK;
}

// The first byte chooses the kind, and the rest is a patch to its weights.
void fuzz_weights(ByteView input) {
    REQUIRE(COUNT_OF(uses) == model_kind_count);
    if (input.size == 0) return;
    __auto_type use = &uses[input.data[0] % COUNT_OF(uses)];
    ModelRef ref;
    REQUIRE(model_ref_parse(use->model, &ref, NULL) == STATUS_OK);
    if (!use->sound.weights) REQUIRE(catalog_use(NULL, &ref, &use->sound, NULL) == STATUS_OK);

    Bytes bytes = {0};
    REQUIRE(bytes_append(&bytes, use->sound.weights->data, use->sound.weights->size));
    input_patch((ByteView){input.data + 1, input.size - 1}, &bytes);
    patched = use->sound;
    patched.weights = weights_create(bytes.items, bytes.count);
    REQUIRE(patched.weights);
    free(bytes.items);

    Scenario *scenario = NULL;
    Error err = {0};
    if (is_accepted(model_kind_find(patched.kind)->check(patched.weights, &err), &err)) {
        LoadOptions options = {.assets.use_model = use_patched};
        Status status =
            scenario_parse_with("input", use->yaml, strlen(use->yaml), options, &scenario, &err);
        REQUIRE(status == STATUS_OK || input.size > 1);
        if (is_accepted(status, &err)) try_scenario(scenario);
    }
    weights_release(patched.weights);
}
