// throng invite: makes, lists and revokes tokens in the database, where a daemon finds them.
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <time.h>

#include "cli/cli.h"
#include "cli/print/qr_code.h"
#include "host/access/notice.h"
#include "host/library/shelf.h"
#include "host/run/replay.h"
#include "host/view/scene.h"
#include "storage/studies.h"

static struct {
    char *world, *study, *team, *label, *lifetime, *code_lifetime, *reissue, *revoke;
    int list;
} flags;

static const struct poptOption options[] = {
    {"world", 0, POPT_ARG_STRING, &flags.world, 0, "for this world and its forks only", "ID"},
    {"study", 0, POPT_ARG_STRING, &flags.study, 0, "admit to this study only", "ID"},
    {"team", 0, POPT_ARG_STRING, &flags.team, 0, "the team that its holders join", "NAME"},
    {"label", 0, POPT_ARG_STRING, &flags.label, 0, "a note for the list", "TEXT"},
    {"expires", 0, POPT_ARG_STRING, &flags.lifetime, 0,
     "how long it lasts, as in 90m, 8h or 7d (default: 8h)", "TIME"},
    {"code-expires", 0, POPT_ARG_STRING, &flags.code_lifetime, 0,
     "how long its short code lasts, 2h at most (default: 15m)", "TIME"},
    {"list", 0, POPT_ARG_NONE, &flags.list, 0, "list the tokens instead", NULL},
    {"reissue", 0, POPT_ARG_STRING, &flags.reissue, 0,
     "give a token a further link and a new code instead", "ID"},
    {"revoke", 0, POPT_ARG_STRING, &flags.revoke, 0,
     "revoke a token instead, which ends its sessions", "ID"},
    POPT_TABLEEND,
};

static const char *const status_names[] = {
    [TOKEN_STATUS(VALID)] = "valid",
    [TOKEN_STATUS(EXPIRED)] = "expired",
    [TOKEN_STATUS(REVOKED)] = "revoked",
};

typedef struct {
    char text[32];
} DateText;

static DateText date_text(double since_1970_s, bool is_utc) {
    DateText out = {0};
    time_t seconds = (time_t)since_1970_s;
    struct tm parts;
    if (is_utc && gmtime_r(&seconds, &parts))
        strftime(out.text, sizeof out.text, "%Y-%m-%dT%H:%M:%SZ", &parts);
    else if (!is_utc && localtime_r(&seconds, &parts))
        strftime(out.text, sizeof out.text, "%Y-%m-%d %H:%M", &parts);
    return out;
}

static Status parse_time(const char *flag, const char *text, double *out_s, Error *err) {
    static const char units[] = "smhd";
    static const double units_s[] = {1, 60, 3600, 86400};
    if (!text) return STATUS_OK;
    char *end = NULL;
    double amount = strtod(text, &end);
    const char *unit = *end && !end[1] ? strchr(units, *end) : NULL;
    if (!unit || !isfinite(amount) || amount <= 0)
        return error_set(err, STATUS_INVALID, "%s is '%s'; need a time such as 30s, 90m, 8h or 7d",
                         flag, text);
    *out_s = amount * units_s[unit - units];
    return STATUS_OK;
}

static json_t *token_json(const StoredToken *token) {
    return json_pack(
        "{s:I, s:s, s:s, s:s, s:s, s:o, s:o, s:o, s:s, s:s}", "id", (json_int_t)token->id, "role",
        token->role, "status", status_names[token_status(token, wall_now_s())], "label",
        token->label, "team", token->team, "world", cli_json_id(token->world), "run",
        cli_json_id(token->run), "study", cli_json_id(token->study), "created",
        date_text(token->created_s, true).text, "expires", date_text(token->expires_s, true).text);
}

static void print_row(const StoredToken *token, bool is_first) {
    char run[24] = "any";
    if (token_is_bound(token)) snprintf(run, sizeof run, "%" PRIu64, token->run);
    if (token->study) snprintf(run, sizeof run, "study");
    if (is_first)
        printf("%5s  %-11s  %-7s  %-16s  %5s  %-12s  %s\n", "ID", "ROLE", "STATUS", "EXPIRES",
               "RUN", "TEAM", "LABEL");
    printf("%5" PRIu64 "  %-11s  %-7s  %-16s  %5s  ", token->id, token->role,
           status_names[token_status(token, wall_now_s())], date_text(token->expires_s, false).text,
           run);
    cli_put_plain(token->team, 12, stdout);
    fputs("  ", stdout);
    cli_put_plain(token->label, 0, stdout);
    putchar('\n');
}

static Status print_list(Store *store, Error *err) {
    json_t *list = cli_options()->json ? json_array() : NULL;
    uint32_t count = 0;
    double since_s = wall_now_s() - TOKEN_LISTED_S;
    for (StoredToken row = {0}; store_previous_token(store, since_s, &row); count++) {
        if (list)
            json_array_append_new(list, token_json(&row));
        else
            print_row(&row, count == 0);
    }
    if (cli_options()->json) return cli_print_json(list, err);
    if (count == 0)
        printf("There are no tokens in %s. `throng invite` makes one.\n", cli_options()->db);
    return STATUS_OK;
}

// `address` is NULL where no daemon serves the database.
static Status print_json(const Invitation *made, const PageAddress *address, Error *err) {
    json_t *all = token_json(&made->token);
    json_object_update_new(
        all,
        json_pack("{s:s, s:s, s:s, s:s?, s:s?, s:b}", "token", made->secret, "code",
                  made->code.text, "code_expires", date_text(made->token.code_expires_s, true).text,
                  "address", address ? address->url : NULL, "link",
                  address ? invitation_link(address, made->secret).text : NULL, "loopback_only",
                  address && address->is_loopback));
    return cli_print_json(all, err);
}

static void print_text(const Invitation *made, const PageAddress *address) {
    const StoredToken *token = &made->token;
    if (address) qr_code_print(invitation_link(address, made->secret).text);
    printf("Token %" PRIu64 " admits %ss", token->id, token->role);
    if (token->study)
        printf(" to study %" PRIu32, token->study);
    else if (token_is_bound(token))
        printf(" to world %" PRIu32, token->world);
    if (*token->team) printf(", in the team %s,", token->team);
    printf(" until %s.\n", date_text(token->expires_s, false).text);
    if (address)
        printf("  Link  %s\n", invitation_link(address, made->secret).text);
    else
        printf("  Token %s\n", made->secret);
    printf("  Code  %s  %s%s%suntil %s\n", made->code.text, address ? "at " : "",
           address ? address->url : "", address ? ", " : "",
           date_text(token->code_expires_s, false).text);
}

static Status print_invitation(const Invitation *made, Error *err) {
    PageAddress address;
    bool is_served = notice_read(cli_options()->db, &address, &(WorldName){0});
    if (!is_served)
        cli_warn("no daemon serves %s, so there is no link; the token works once one does",
                 cli_options()->db);
    else if (address.is_loopback)
        cli_warn(
            "the daemon is on loopback, so the link works on this machine only; "
            "`throng serve --lan` lets others in");
    if (cli_options()->json) return print_json(made, is_served ? &address : NULL, err);
    print_text(made, is_served ? &address : NULL);
    return STATUS_OK;
}

static Status find_world(Store *store, WorldName *out, Error *err) {
    unsigned long long id = 0;
    Status status = cli_parse_whole("--world", flags.world, 1, UINT32_MAX, &id, err);
    if (status != STATUS_OK) return status;
    *out = (WorldName){.world = (uint32_t)id};
    if (!notice_read(cli_options()->db, &(PageAddress){0}, out))
        return error_set(err, STATUS_NOT_FOUND, "no daemon serves %s, so it has no world %llu",
                         cli_options()->db, id);
    RecordedRun run = {.store = store};
    if (!store_find_run(store, out->run, &run.row))
        return error_set(err, STATUS_NOT_FOUND, "the daemon has no world %llu", id);
    if (strcmp(run.row.status, "running") != 0) cli_warn("world %llu has ended", id);
    Throng__V1__Scene *scene = NULL;
    status = recorded_run_scene(&run, &scene, err);
    if (status == STATUS_OK) status = token_check_team(flags.team, scene, err);
    scene_destroy(scene);
    free(run.row.name);
    return status;
}

static Status find_study(Store *store, WorldName *out, Error *err) {
    unsigned long long id = 0;
    StoredStudy row;
    if (flags.world) return error_set(err, STATUS_INVALID, "need only one of --world and --study");
    Status status = cli_parse_whole("--study", flags.study, 1, UINT32_MAX, &id, err);
    out->study = (uint32_t)id;
    if (status != STATUS_OK || (store_find_study_up_to(store, out->study, &row) && row.id == id))
        return status;
    return error_set(err, STATUS_NOT_FOUND, "there is no study %llu", id);
}

static Status read_def(Store *store, const char *role, TokenDef *def, Error *err) {
    *def = (TokenDef){.role = role_named(role), .label = flags.label, .team = flags.team};
    if (def->role == ROLE(UNSPECIFIED))
        return error_set(err, STATUS_INVALID,
                         "the role is '%s'; need viewer, participant, instructor or admin", role);
    Status status = parse_time("--expires", flags.lifetime, &def->lifetime_s, err);
    if (status == STATUS_OK)
        status = parse_time("--code-expires", flags.code_lifetime, &def->code_lifetime_s, err);
    if (status == STATUS_OK && flags.study) return find_study(store, &def->only, err);
    return status == STATUS_OK && flags.world ? find_world(store, &def->only, err) : status;
}

static Status change(const TokenDef *def, Error *err) {
    const char *given = flags.revoke ? flags.revoke : flags.reissue;
    unsigned long long id = 0;
    Status status =
        given ? cli_parse_whole("the token's id", given, 1, INT64_MAX, &id, err) : STATUS_OK;
    Store *store = NULL;
    Invitation made = {0};
    if (status == STATUS_OK) status = shelf_begin(cli_options()->db, &store, err);
    if (status == STATUS_OK)
        status = flags.revoke    ? token_revoke(store, id, err)
                 : flags.reissue ? token_reissue(store, id, def->code_lifetime_s, &made, err)
                                 : token_create(store, def, &made, err);
    status = shelf_commit(store, status, err);
    if (status != STATUS_OK) return status;
    if (!flags.revoke) return print_invitation(&made, err);
    if (cli_options()->json)
        return cli_print_json(json_pack("{s:I}", "revoked", (json_int_t)id), err);
    printf("Revoked token %llu. Its sessions end in a moment.\n", id);
    return STATUS_OK;
}

static Status check_flags(const char *role, Error *err) {
    int actions = flags.list + (flags.reissue != NULL) + (flags.revoke != NULL);
    if (actions > 1)
        return error_set(err, STATUS_INVALID, "need only one of --list, --reissue and --revoke");
    if (actions > 0 && (role || flags.world || flags.study || flags.team || flags.label ||
                        flags.lifetime || (flags.code_lifetime && !flags.reissue)))
        return error_set(err, STATUS_INVALID,
                         "a role, a world, a team, a label and a time are for a new token only");
    return STATUS_OK;
}

// A database that is not there is more likely the wrong one than one to be made.
static Status invite(const char *const *arguments, int count, Error *err) {
    const char *role = count > 0 ? arguments[0] : NULL;
    Store *store = NULL;
    TokenDef def = {0};
    Status status = check_flags(role, err);
    if (status == STATUS_OK) status = shelf_open(cli_options()->db, &store, err);
    if (status != STATUS_OK) return status;
    if (!store)
        return error_set(err, STATUS_NOT_FOUND,
                         "there is no database %s; give the same --db as to `throng serve`",
                         cli_options()->db);
    status = flags.list ? print_list(store, err)
                        : read_def(store, role ? role : "participant", &def, err);
    status = shelf_close(store, status, err);
    return status == STATUS_OK && !flags.list ? change(&def, err) : status;
}

const Subcommand invite_subcommand = {
    .name = "invite",
    .arguments = "[viewer|participant|instructor|admin]",
    .summary = "Invite people by link, QR code and short code; list or revoke tokens",
    .details =
        "The role is participant unless another is named. It works on the database, so give it "
        "the daemon's --db. A running daemon honours the token at once. Without one there is no"
        " link, and the token works once a daemon serves that database. --list also has the "
        "tokens that ended in the last day.\n"
        "With --json a token has id, role, status, label, team, world, run, study, created and "
        "expires. An invitation adds token, link, address, code, code_expires and "
        "loopback_only.",
    .max_arguments = 1,
    .shared = CLI_DB | CLI_JSON,
    .options = options,
    .run = invite,
};
