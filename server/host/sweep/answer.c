#include "host/sweep/answer.h"

Throng__V1__SweepFigure **sweep_list_figures(const SweepTable *table, ReplyMemory *memory,
                                             size_t *count) {
    Throng__V1__SweepFigure **figures =
        reply_list(memory, &throng__v1__sweep_figure__descriptor, table->figure_count, count);
    for (size_t i = 0; i < *count; i++) {
        figures[i]->name = (char *)table->figures[i].name;
        figures[i]->label = (char *)table->figures[i].label;
        figures[i]->main = table->figures[i].is_main;
    }
    return figures;
}

static void fill_setting(ReplyMemory *memory, const SweepView *view, uint32_t setting,
                         Throng__V1__SweepSetting *out) {
    const SweepTable *table = view->table;
    REPLY_ARRAY(memory, out, values, table->key_count);
    for (uint32_t k = 0; k < out->n_values; k++)
        out->values[k] = (char *)table_setting(table, setting, k);
    if (table_models(table, setting)) out->models = (char *)table_models(table, setting);
    RowCounts counts = table_count(table, setting);
    out->finished = counts.of[ROW_FINISHED];
    out->unfinished = counts.of[ROW_UNFINISHED];
    out->failed = counts.of[ROW_FAILED];
    out->pending = counts.of[ROW_PENDING];
    REPLY_LIST(memory, out, estimates, sweep_estimate, view->figure_count);
    for (size_t f = 0; f < out->n_estimates; f++) {
        Estimate it = view_estimate(view, setting, view->figures[f]);
        *out->estimates[f] = (Throng__V1__SweepEstimate){
            out->estimates[f]->base, it.n, it.mean, it.sd, it.low, it.high, it.least, it.most};
    }
}

static void fill_row(const SweepTable *table, uint32_t index, Throng__V1__SweepRow *out) {
    SweepRow *row = &table->rows[index];
    out->row = index + 1;
    out->setting = index / table->seed_count + 1;
    out->seed = table_seed(table, index);
    out->status = (char *)row_status_names[row->status];
    out->end = row->end;
    out->state_hash = row->hash;
    out->values = table_values(table, index);
    out->n_values = table->figure_count;
    if (row->error) out->error = row->error;
}

void sweep_describe(const SweepView *view, Span rows, ReplyMemory *memory,
                    Throng__V1__SweepResults *out) {
    const SweepTable *table = view->table;
    throng__v1__sweep_results__init(out);
    out->figures = sweep_list_figures(table, memory, &out->n_figures);
    out->scenario = (char *)table->scenario;
    out->keys = (char **)table->keys;
    out->n_keys = table->key_count;
    out->runs = table->row_count;
    REPLY_ARRAY(memory, out, summarised, view->figure_count);
    for (size_t f = 0; f < out->n_summarised; f++)
        out->summarised[f] = (char *)table->figures[view->figures[f]].name;
    REPLY_LIST(memory, out, settings, sweep_setting, table->setting_count);
    for (uint32_t s = 0; s < out->n_settings; s++) fill_setting(memory, view, s, out->settings[s]);
    REPLY_LIST(memory, out, rows, sweep_row, rows.count);
    for (uint32_t i = 0; i < out->n_rows; i++) fill_row(table, rows.first + i, out->rows[i]);
}
