// The library gives out neither its socket nor its SSL. But OpenSSL tells whoever keeps data on
// connections of each new one, and then of the start and the end of its handshake.
#include "jobs/nats/handshake.h"

#include <openssl/ssl.h>
#include <pthread.h>
#include <sys/socket.h>
#include <sys/time.h>

enum { STALL_S = 5 };

static void set_patience(int socket, struct timeval patience) {
    setsockopt(socket, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    setsockopt(socket, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
}

static void on_progress(const SSL *ssl, int event, int value) {
    (void)value;
    if (event & SSL_CB_HANDSHAKE_START)
        set_patience(SSL_get_fd(ssl), (struct timeval){.tv_sec = STALL_S});
    if (event & SSL_CB_HANDSHAKE_DONE) set_patience(SSL_get_fd(ssl), (struct timeval){0});
}

static void on_new_connection(void *ssl, void *data, CRYPTO_EX_DATA *all_data, int index,
                              long number, void *context) {
    (void)data, (void)all_data, (void)index, (void)number, (void)context;
    if (!SSL_is_server(ssl)) SSL_set_info_callback(ssl, on_progress);
}

static void watch_connections(void) {
    SSL_get_ex_new_index(0, NULL, on_new_connection, NULL, NULL);
}

void handshakes_limit(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, watch_connections);
}
