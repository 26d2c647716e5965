#include "host/write/requests.h"

#include <stdio.h>

#include "host/data/datasets.h"
#include "host/host_state.h"
#include "host/write/writer.h"

void answer_with_offer(Call *call, const char *title, Offer *offer) {
    offers_add(call->host->offers, title, offer);
    char path[sizeof OFFER_PATH + SECRET_TEXT_SIZE];
    snprintf(path, sizeof path, OFFER_PATH "%s", offer->secret);
    Throng__V1__Download download = THRONG__V1__DOWNLOAD__INIT;
    download.path = path;
    download.file_name = offer->file_name;
    download.valid_s = OFFER_VALID_S;
    call_answer(call, RESPONSE(DOWNLOAD, download, &download));
}

void offer_dataset(Call *call) {
    const Throng__V1__OfferDataset *request = call_request(call)->offer_dataset;
    Offer offer = {0};
    StoredDataset info;
    Reading reading = {0};
    Error err;
    Status status = offer_choose_format(&offer, request->format, request->level, &err);
    if (status == STATUS_OK)
        status = datasets_read(database_of(call), request->name, &info, &reading, &err);
    if (status == STATUS_OK)
        status = writer_choose_level(offer_writing(&offer), &reading.tracks.levels,
                                     reading.tracks.has_heights, &(uint32_t){0}, &err);
    reading_free(&reading);
    if (status != STATUS_OK) {
        call_fail(call, status, &err);
        return;
    }
    snprintf(offer.dataset, sizeof offer.dataset, "%s", info.hash);
    answer_with_offer(call, info.name, &offer);
}
