// JuPedSim's SQLite file in version 2, the newest from which PedPy also loads the walkable area.
#include "host/write/writer.h"
#include "storage/jupedsim_write.h"

typedef struct {
    JupedsimOutput *file;
    double units_per_m;
    bool has_frame;
    int64_t frame;  // the last that has its row in frame_data
} Jupedsim;

static Status check(const Writer *writer, Error *err) {
    const char *failure = jupedsim_failure(((Jupedsim *)writer->state)->file);
    return failure ? output_fail(writer->output, failure, err) : STATUS_OK;
}

static Status begin(Writer *writer, Error *err) {
    const Layout *layout = &writer->layout;
    Jupedsim *state = writer->state = NEW(Jupedsim, 1);
    const char *path = NULL;
    Status status = state ? output_lend_file(writer->output, &path, err) : error_no_memory(err);
    if (status != STATUS_OK) return status;
    state->units_per_m = pow(10, layout->decimals);
    state->file =
        jupedsim_create(path, (JupedsimHead){layout->rate_hz, layout->walkable_wkt, layout->low.x_m,
                                             layout->low.y_m, layout->high.x_m, layout->high.y_m});
    return state->file ? check(writer, err) : error_no_memory(err);
}

// JuPedSim's own tools look up the geometry of every frame, also of one in which nobody is seen.
static void reach_frame(Jupedsim *state, int64_t frame, bool fills) {
    if (!state->has_frame || (!fills && frame > state->frame)) state->frame = frame - 1;
    state->has_frame = true;
    while (state->frame < frame) jupedsim_add_frame(state->file, ++state->frame);
}

static Status add(Writer *writer, const Row *row, Error *err) {
    enum { LONGEST_FILLED = 100000 };
    Jupedsim *state = writer->state;
    reach_frame(state, row->frame,
                writer->layout.is_regular && row->frame - state->frame <= LONGEST_FILLED);
    jupedsim_add_row(state->file,
                     (JupedsimSample){row->frame, row->id, (double)row->x / state->units_per_m,
                                      (double)row->y / state->units_per_m, cos(row->heading_rad),
                                      sin(row->heading_rad)});
    return check(writer, err);
}

static Status finish(Writer *writer, Error *err) {
    jupedsim_finish(((Jupedsim *)writer->state)->file);
    Status status = check(writer, err);
    return status == STATUS_OK ? output_commit(writer->output, err) : status;
}

static void release(void *state) {
    if (state) jupedsim_destroy(((Jupedsim *)state)->file);
    free(state);
}

const WriterMethods jupedsim_methods = {false, begin, add, finish, release};
