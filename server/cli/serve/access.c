#include "cli/serve/access.h"

#include <string.h>
#include <unistd.h>

#include "log/log.h"
#include "net/access.h"

enum { DEFAULT_PORT = 8420, TOKEN_MAX_BYTES = 256 };

static struct {
    char *host, *port, *token, *certificate, *key, *public_url;
    char **allowed_origins;
    int lan;
} flags;

const struct poptOption serve_access_options[] = {
    {"lan", 0, POPT_ARG_NONE, &flags.lan, 0,
     "serve the local network over HTTPS, as headsets need; it makes a certificate once", NULL},
    {"host", 0, POPT_ARG_STRING, &flags.host, 0,
     "address to listen on (default: 127.0.0.1, or all with --lan); any but loopback needs a token",
     "HOST"},
    {"port", 0, POPT_ARG_STRING, &flags.port, 0, "port to listen on, or 0 for any (default: 8420)",
     "PORT"},
    {"token", 0, POPT_ARG_STRING, &flags.token, 0,
     "secret that makes a client an admin (default: $THRONG_TOKEN)", "TEXT"},
    {"cert", 0, POPT_ARG_STRING, &flags.certificate, 0,
     "serve HTTPS with this PEM certificate, and the chain after it", "FILE"},
    {"key", 0, POPT_ARG_STRING, &flags.key, 0, "its private key (default: in the same file)",
     "FILE"},
    {"public-url", 0, POPT_ARG_STRING, &flags.public_url, 0,
     "the address to put in links, behind a proxy or under a name", "URL"},
    {"allow-origin", 0, POPT_ARG_ARGV, &flags.allowed_origins, 0,
     "let pages from another address connect; may be repeated", "URL"},
    POPT_TABLEEND,
};

static Status check_urls(Error *err) {
    for (char **origin = flags.allowed_origins; origin && *origin; origin++)
        if (!access_origin_is_sound(*origin))
            return error_set(err, STATUS_INVALID,
                             "--allow-origin is '%s'; need one such as http://localhost:5173",
                             *origin);
    const char *url = flags.public_url;
    if (!url || (access_origin_is_sound(url) && strlen(url) < HOST_NAME_SIZE &&
                 (strncmp(url, "http://", 7) == 0 || strncmp(url, "https://", 8) == 0)))
        return STATUS_OK;
    return error_set(err, STATUS_INVALID,
                     "--public-url is '%s'; need one such as https://drill.example.org:8420", url);
}

static Status read_token(ServeAccess *access, Error *err) {
    const char *token = access->token = flags.token;
    if (!token) return STATUS_OK;
    size_t length = 0;
    while (token[length] > ' ' && token[length] <= '~') length++;
    if (length > 0 && length <= TOKEN_MAX_BYTES && token[length] == '\0') return STATUS_OK;
    return error_set(err, STATUS_INVALID,
                     "--token needs 1 to %d ASCII letters, digits or signs, without spaces",
                     TOKEN_MAX_BYTES);
}

Status serve_access_read(ServeAccess *access, Error *err) {
    *access = (ServeAccess){.listener.socket = -1,
                            .allowed_origins = (const char *const *)flags.allowed_origins};
    if (flags.key && !flags.certificate)
        return error_set(err, STATUS_INVALID, "--key needs --cert, the certificate that it is for");
    unsigned long long port = DEFAULT_PORT;
    Status status =
        flags.port ? cli_parse_whole("--port", flags.port, 0, UINT16_MAX, &port, err) : STATUS_OK;
    access->port = (uint16_t)port;
    if (status == STATUS_OK) status = check_urls(err);
    return status == STATUS_OK ? read_token(access, err) : status;
}

Status serve_access_open(ServeAccess *access, Error *err) {
    const char *host = flags.host ? flags.host : flags.lan ? "0.0.0.0" : "127.0.0.1";
    Status status = listener_open(host, access->port, &access->listener, err);
    if (status != STATUS_OK) return status;
    if (!access->token && (flags.lan || flags.public_url || !access->listener.is_loopback)) {
        secret_generate(access->made_token);
        access->token = access->made_token;
    }
    EntranceDef def = {.listener = &access->listener,
                       .public_url = flags.public_url,
                       .is_secure = flags.lan || flags.certificate,
                       .certificate = flags.certificate,
                       .key = flags.key,
                       .warn = cli_warn_plainly};
    return entrance_open(&access->entrance, def, err);
}

static void announce_authority(const Entrance *entrance) {
    log_write(LEVEL_INFO, NULL,
              "Browsers warn of this server's own certificate once. To trust it instead, install "
              "%s/" VAULT_PUBLIC_FILE ", which is also at %s" VAULT_PUBLIC_FILE ".",
              entrance->vault.folder, entrance->address.url);
    log_write(LEVEL_INFO, NULL, "Its SHA-256 fingerprint is %s.",
              certificate_fingerprint(entrance->vault.authority.certificate).text);
}

// Only a token that nobody knows yet is shown.
static void print_link(const ServeAccess *access) {
    const PageAddress *address = &access->entrance.address;
    if (access->has_earlier_token)
        log_write(LEVEL_INFO, NULL,
                  "The admin's link of before still works. `throng invite admin` makes another.");
    else if (flags.lan && !address->is_loopback && !log_is_collected())
        log_write(
            LEVEL_INFO, NULL,
            "The link below is an admin's. Invite others from the page, or with `throng invite`.");
    bool is_new = *access->made_token && !access->has_earlier_token;
    puts(is_new ? invitation_link(address, access->made_token).text : address->url);
    fflush(stdout);
}

void serve_access_announce(const ServeAccess *access) {
    const PageAddress *address = &access->entrance.address;
    if (access->entrance.vault.authority_pem) announce_authority(&access->entrance);
    if (flags.lan && address->is_loopback)
        cli_warn("%s, so no other machine can join", access->listener.is_wildcard
                                                         ? "this machine is on no network"
                                                         : "the address is a loopback one");
    // The journal is a log, and so gets no token.
    bool has_reader = !log_is_journal(STDOUT_FILENO);
    if (log_is_collected() || !has_reader)
        log_write(LEVEL_INFO, LOG_FIELDS({"url", .text = address->url}), "Serving at %s for %s.",
                  address->url,
                  access->token ? "those with a token" : "every user of this machine");
    if (has_reader)
        print_link(access);
    else if (*access->made_token)
        log_write(LEVEL_INFO, NULL, "`throng invite admin` on its database makes an admin's link.");
}

void serve_access_close(ServeAccess *access) {
    listener_close(&access->listener);
    entrance_close(&access->entrance);
}
