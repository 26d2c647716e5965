#include "net/entrance.h"

#include <string.h>
#include <unistd.h>

#include "net/access.h"

// The name in HOST[:PORT][/], without brackets.
static void add_bare(HostNames *names, const char *host) {
    char name[HOST_NAME_SIZE];
    bool is_bracketed = *host == '[';
    host += is_bracketed;
    snprintf(name, sizeof name, "%.*s", (int)strcspn(host, is_bracketed ? "]" : ":/"), host);
    host_names_add(names, name);
}

static void add_multicast_name(HostNames *names) {
    char name[HOST_NAME_SIZE] = "";
    if (gethostname(name, sizeof name - sizeof ".local") != 0) return;
    memcpy(name + strcspn(name, "."), ".local", sizeof ".local");
    if (name[0] != '.' && access_host_is_sound(name)) host_names_add(names, name);
}

// All under which the daemon can be reached. The first is for its links.
static void list_names(const EntranceDef *def, HostNames *out) {
    out->count = 0;
    if (def->public_url) add_bare(out, strstr(def->public_url, "://") + strlen("://"));
    if (def->listener->is_wildcard)
        addresses_list(out);
    else
        add_bare(out, def->listener->host);
    host_names_add(out, "127.0.0.1");
    host_names_add(out, "localhost");
    if (!def->listener->is_loopback) add_multicast_name(out);
}

static bool makes_its_own(const EntranceDef *def) { return def->is_secure && !def->certificate; }

static PageAddress address_at(const Entrance *entrance, const char *name) {
    const EntranceDef *def = &entrance->def;
    PageAddress address = {0};
    bool is_v6 = strchr(name, ':') != NULL;
    char host[HOST_NAME_SIZE + 2];
    snprintf(host, sizeof host, "%s%s%s", is_v6 ? "[" : "", name, is_v6 ? "]" : "");
    address.is_loopback = access_host_is_loopback(host);
    if (def->public_url) {
        bool has_slash = def->public_url[strlen(def->public_url) - 1] == '/';
        snprintf(address.url, sizeof address.url, "%s%s", def->public_url, has_slash ? "" : "/");
    } else {
        snprintf(address.url, sizeof address.url, "%s://%s:%u/", def->is_secure ? "https" : "http",
                 host, def->listener->port);
    }
    // A public URL may lead to a proxy, which has a certificate of its own.
    if (makes_its_own(def) && !def->public_url &&
        snprintf(address.authority, ADDRESS_SIZE, "%s/" VAULT_PUBLIC_FILE,
                 entrance->vault.folder) >= ADDRESS_SIZE)
        address.authority[0] = '\0';
    return address;
}

// Moves to the front a name that the user's certificate is for. False if there is none to use.
static bool prefer_covered(const Entrance *entrance, HostNames *names) {
    X509 *certificate = entrance->credentials.certificate;
    const EntranceDef *def = &entrance->def;
    if (def->public_url) return certificate_covers(certificate, names->items[0]);
    char name[HOST_NAME_SIZE] = "";
    for (uint32_t i = 0; !*name && i < names->count; i++)
        if (access_host_is_loopback(names->items[i]) == access_host_is_loopback(names->items[0]) &&
            certificate_covers(certificate, names->items[i]))
            memcpy(name, names->items[i], sizeof name);
    if (!*name && (def->listener->is_loopback || !certificate_first_name(certificate, name)))
        return false;
    memcpy(names->items[0], name, sizeof name);
    return true;
}

static Status provide_own(Entrance *entrance, const HostNames *names, Error *err) {
    HostNames foreseen = {0};
    addresses_list(&foreseen);
    Credentials fresh;
    Status status = vault_provide(&entrance->vault, names, &foreseen, &fresh, err);
    if (status != STATUS_OK) return status;
    credentials_free(&entrance->credentials);
    entrance->credentials = fresh;
    if (entrance->vault.has_replaced_authority) {
        Error note;
        error_format(&note, (InputPos){0},
                     "the old authority could not vouch for %s, so there is a new one; devices "
                     "that installed " VAULT_PUBLIC_FILE " need to do so again",
                     names->items[0]);
        entrance->def.warn(note.message);
    }
    return STATUS_OK;
}

static Status read_users(Entrance *entrance, HostNames *names, Error *err) {
    const EntranceDef *def = &entrance->def;
    Status status = credentials_read(def->certificate, def->key ? def->key : def->certificate,
                                     &entrance->credentials, err);
    if (status != STATUS_OK || prefer_covered(entrance, names)) return status;
    Error note;
    error_format(&note, (InputPos){0},
                 "the certificate %s is not for %s, so browsers will warn of it; --public-url puts "
                 "another name in the links",
                 def->certificate, names->items[0]);
    def->warn(note.message);
    return STATUS_OK;
}

Status entrance_open(Entrance *entrance, EntranceDef def, Error *err) {
    *entrance = (Entrance){.def = def};
    HostNames names;
    list_names(&def, &names);
    Status status = STATUS_OK;
    if (def.certificate) status = read_users(entrance, &names, err);
    if (makes_its_own(&def)) status = vault_locate(&entrance->vault, err);
    if (makes_its_own(&def) && status == STATUS_OK) status = provide_own(entrance, &names, err);
    entrance->address = address_at(entrance, names.items[0]);
    return status;
}

void entrance_close(Entrance *entrance) {
    credentials_free(&entrance->credentials);
    vault_free(&entrance->vault);
}

// A new certificate brings the browsers' warning back, so an address that no link has does not call
// for one.
bool entrance_refresh(Entrance *entrance) {
    const EntranceDef *def = &entrance->def;
    HostNames names;
    list_names(def, &names);
    if (def->certificate) prefer_covered(entrance, &names);
    PageAddress address = address_at(entrance, names.items[0]);
    bool has_moved = strcmp(address.url, entrance->address.url) != 0;
    entrance->address = address;
    Error note;
    error_format(&note, (InputPos){0}, "this machine's address has changed; the page is now at %s",
                 address.url);
    if (has_moved) def->warn(note.message);

    X509 *certificate = entrance->credentials.certificate;
    if (!makes_its_own(def) || (certificate_covers(certificate, names.items[0]) &&
                                !certificate_ends_within(certificate, VAULT_RENEW_DAYS)))
        return has_moved;
    if (provide_own(entrance, &names, &note) == STATUS_OK) return true;
    if (has_moved) def->warn(note.message);
    return has_moved;
}
