#include "net/http/transfers.h"

#include "net/server_state.h"

static void reap(Transfer *transfer) {
    if (!transfer->download || transfer->connection || !download_has_stopped(transfer->download))
        return;
    download_destroy(transfer->download);
    transfer->download = NULL;
}

static void on_bell(uv_async_t *bell) {
    Transfers *transfers = bell->data;
    for (Transfer *it = transfers->slots; it < transfers->slots + MOST_TRANSFERS; it++) {
        if (it->connection) lws_callback_on_writable(it->connection->wsi);
        reap(it);
    }
}

Status transfers_open(Transfers *transfers, uv_loop_t *loop, Error *err) {
    int failure = uv_async_init(loop, &transfers->bell, on_bell);
    if (failure != 0)
        return error_set(err, STATUS_IO, "cannot set up the event loop: %s", uv_strerror(failure));
    transfers->bell.data = transfers;
    return STATUS_OK;
}

void transfers_close(Transfers *transfers) {
    for (Transfer *it = transfers->slots; it < transfers->slots + MOST_TRANSFERS; it++) {
        if (it->connection) it->connection->http.transfer = NULL;
        if (it->download) download_destroy(it->download);
        *it = (Transfer){0};
    }
    if (transfers->bell.data) uv_close((uv_handle_t *)&transfers->bell, NULL);
}

Transfer *transfers_free_slot(Transfers *transfers) {
    for (Transfer *it = transfers->slots; it < transfers->slots + MOST_TRANSFERS; it++)
        if (!it->download) return it;
    return NULL;
}

void transfer_abandon(Transfer *transfer) {
    if (!transfer) return;
    transfer->connection = NULL;
    download_cancel(transfer->download);
    reap(transfer);
}
