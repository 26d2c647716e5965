// throng ctl: sends any request to a daemon. It knows the protocol only by its descriptors, so a
// new request needs nothing here.
#include <math.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "cli/cli.h"
#include "cli/ctl/exchange.h"
#include "cli/ctl/manual.h"
#include "cli/ctl/show.h"
#include "cli/message_json.h"
#include "host/access/notice.h"

static struct {
    char *url, *token, *code, *trust, *get, *out, *span;
    int follow;
} flags;

static const struct poptOption options[] = {
    {"url", 0, POPT_ARG_STRING, &flags.url, 0,
     "the daemon (default: $THRONG_URL, the one that serves --db, or ws://127.0.0.1:8420)", "URL"},
    {"token", 0, POPT_ARG_STRING, &flags.token, 0, "a token (default: $THRONG_TOKEN)", "TEXT"},
    {"code", 0, POPT_ARG_STRING, &flags.code, 0, "an invitation's short code instead", "TEXT"},
    {"trust", 0, POPT_ARG_STRING, &flags.trust, 0,
     "the certificate to trust, such as the daemon's throng.crt", "FILE"},
    {"get", 0, POPT_ARG_STRING, &flags.get, 0,
     "print only this part of the last response, as in id or worlds.0.name", "PATH"},
    {"out", 0, POPT_ARG_STRING, &flags.out, 0, "save the file that the last response brings",
     "FILE"},
    {"follow", 0, POPT_ARG_NONE, &flags.follow, 0,
     "stay, and print frames and events until the watched worlds end", NULL},
    {"for", 0, POPT_ARG_STRING, &flags.span, 0, "follow for so many seconds at most", "S"},
    POPT_TABLEEND,
};

typedef struct {
    ThrongClient *client;
    Output *output;         // of --out, or NULL
    json_t *answers;        // for references
    json_t *news;           // what came unasked and is still to be printed
    json_t *watched;        // by a world's id, whether it goes on
    ThrongError complaint;  // about an input or poses
} Control;

static volatile sig_atomic_t is_interrupted;

static void interrupt(int signal_number) { is_interrupted = signal_number; }

static bool follows(void) { return flags.follow || flags.span; }

static void note_world(Control *control, const Throng__V1__WorldInfo *world) {
    json_object_set_new(control->watched, phrase_format("%u", world->id).text,
                        json_boolean(world->phase != THRONG__V1__PHASE__PHASE_ENDED));
}

static bool have_all_ended(const Control *control) {
    const char *id = NULL;
    json_t *goes_on = NULL;
    json_object_foreach(control->watched, id, goes_on) {
        if (json_is_true(goes_on)) return false;
    }
    return json_object_size(control->watched) > 0;
}

static void on_message(ThrongClient *client, const Throng__V1__ServerMessage *message, void *user) {
    Control *control = user;
    Throng__V1__ServerMessage shown = *message;
    switch (message->body_case) {
        case THRONG__V1__SERVER_MESSAGE__BODY_WELCOME:
        case THRONG__V1__SERVER_MESSAGE__BODY_PONG: return;
        case THRONG__V1__SERVER_MESSAGE__BODY_ERROR:
            control->complaint.code = message->error->code;
            snprintf(control->complaint.message, sizeof control->complaint.message, "%s",
                     message->error->message);
            return;
        case THRONG__V1__SERVER_MESSAGE__BODY_WORLD: note_world(control, message->world); break;
        case THRONG__V1__SERVER_MESSAGE__BODY_FRAME:
            shown.frame = (Throng__V1__Frame *)throng_frame(client, message->frame->world);
            break;
        default: break;
    }
    if (follows()) json_array_append_new(control->news, message_json(&shown.base));
}

static Status print_news(Control *control, Error *err) {
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < json_array_size(control->news); i++) {
        json_t *item = json_array_get(control->news, i),
               *events = script_pick(item, "events.events");
        void *body = json_object_iter(item);
        if (cli_options()->json)
            status = cli_print_json(json_incref(item), err);
        else if (events)
            for (size_t j = 0; j < json_array_size(events); j++)
                show_line("event", json_array_get(events, j));
        else if (body)
            show_line(json_object_iter_key(body), json_object_iter_value(body));
    }
    json_array_clear(control->news);
    if (status == STATUS_OK && (fflush(stdout) != 0 || ferror(stdout)))
        return error_set(err, STATUS_IO, "cannot write to standard output");
    if (status != STATUS_OK || !control->complaint.code) return status;
    return exchange_status(THRONG_REFUSED, &control->complaint, err);
}

static Status print_part(json_t *answer, Error *err) {
    json_t *part = script_pick(answer, flags.get);
    if (!part)
        return error_set(err, STATUS_INVALID,
                         "the request was done, but its response has no '%s'; --json shows all",
                         flags.get);
    const char *text = json_string_value(part);
    if (!text || cli_options()->json) return cli_print_json(json_incref(part), err);
    printf("%s%s", text, *text && text[strlen(text) - 1] == '\n' ? "" : "\n");
    return STATUS_OK;
}

static Status take_response(Control *control, const ScriptStep *step,
                            const Throng__V1__Response *response, bool is_last, Error *err) {
    if (response->body_case == THRONG__V1__RESPONSE__BODY_WATCHING && response->watching->world)
        note_world(control, response->watching->world);
    if (is_last && flags.out) {
        Status status = exchange_save(control->client, step, response, control->output, err);
        return status == STATUS_OK ? output_commit(control->output, err) : status;
    }
    const ProtobufCFieldDescriptor *body = exchange_body(&response->base);
    if (!body) return error_set(err, STATUS_IO, "the response is of a later release than this one");
    json_t *answer = message_json(message_part(&response->base, body));
    if (json_array_append_new(control->answers, answer) != 0) return error_no_memory(err);
    if (flags.get) return is_last ? print_part(answer, err) : STATUS_OK;
    if (flags.out) return STATUS_OK;
    if (cli_options()->json) return cli_print_json(json_incref(answer), err);
    if (json_array_size(control->answers) > 1 && json_object_size(answer) > 0) putchar('\n');
    show_object(answer);
    return STATUS_OK;
}

// Neither is answered, but a refusal comes before the response to a later request.
static Status send_movement(Control *control, const Throng__V1__ClientMessage *message,
                            Error *err) {
    ThrongError cause;
    ThrongStatus status = message->body_case == THRONG__V1__CLIENT_MESSAGE__BODY_INPUT
                              ? throng_input(control->client, message->input, &cause)
                              : throng_poses(control->client, message->poses, &cause);
    Throng__V1__ListWorlds list = THRONG__V1__LIST_WORLDS__INIT;
    if (status == THRONG_OK)
        status = throng_call(control->client, THRONG_REQUEST(LIST_WORLDS, list_worlds, &list), NULL,
                             &cause);
    return exchange_status(status, &cause, err);
}

static bool is_request(const ScriptStep *step) {
    return step->message->body_case == THRONG__V1__CLIENT_MESSAGE__BODY_REQUEST;
}

static Status take_step(Control *control, const ScriptStep *step, bool is_last, Error *err) {
    Status status = script_resolve(step, control->answers, err);
    if (status != STATUS_OK) return status;
    if (!is_request(step)) return send_movement(control, step->message, err);
    const Throng__V1__Response *response = NULL;
    status = exchange_send(control->client, step, &response, err);
    if (status == STATUS_OK) return take_response(control, step, response, is_last, err);
    if (response && response->body_case == THRONG__V1__RESPONSE__BODY_ERROR && cli_options()->json)
        cli_print_json(json_pack("{s:o}", "error", message_json(&response->error->base)), NULL);
    return status;
}

// A signal ends the session properly, so that its avatars leave.
static Status follow(Control *control, double span_s, Error *err) {
    signal(SIGINT, interrupt);
    signal(SIGTERM, interrupt);
    Status status = STATUS_OK;
    for (double end_s = throng_now_s() + span_s; status == STATUS_OK && !is_interrupted &&
                                                 !have_all_ended(control) &&
                                                 throng_now_s() < end_s;) {
        ThrongError cause;
        ThrongStatus polled = throng_poll(control->client, fmin(end_s - throng_now_s(), 1), &cause);
        status = print_news(control, err);
        if (status == STATUS_OK && !have_all_ended(control))
            status = exchange_status(polled, &cause, err);
    }
    if (status != STATUS_OK || have_all_ended(control) || throng_welcome(control->client))
        return status;
    return error_set(err, STATUS_IO, "the connection is lost, so the end of the output is missing");
}

static const char *from_environment(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

static Status open_session(Control *control, Error *err) {
    ThrongOptions wanted = throng_options_default();
    PageAddress served;
    const char *url = flags.url ? flags.url : from_environment("THRONG_URL");
    wanted.certificate = flags.trust;
    if (!url && notice_read(cli_options()->db, &served, &(WorldName){0})) {
        url = served.url;
        if (!flags.trust && access(served.authority, R_OK) == 0)
            wanted.certificate = served.authority;
    }
    if (url) wanted.url = url;
    wanted.token = flags.token;
    if (!flags.token && !flags.code && !strstr(wanted.url, "#token="))
        wanted.token = from_environment("THRONG_TOKEN");
    wanted.code = flags.code;
    wanted.on_message = on_message;
    wanted.user = control;
    ThrongError cause;
    return exchange_status(throng_connect(&wanted, &control->client, &cause), &cause, err);
}

static Status check_flags(const Script *script, double *out_span_s, Error *err) {
    if ((flags.get != NULL) + (flags.out != NULL) + follows() > 1)
        return error_set(err, STATUS_INVALID,
                         "need only one of --get, --out and --follow or --for");
    if ((flags.get || flags.out) && !is_request(&script->items[script->count - 1]))
        return error_set(err, STATUS_INVALID, "--get and --out need a request at the end");
    return flags.span ? cli_parse_amount("--for", flags.span, out_span_s, err) : STATUS_OK;
}

static Status send_all(const char *const *words, int count, Error *err) {
    Script script = {0};
    Control control = {.answers = json_array(), .news = json_array(), .watched = json_object()};
    double span_s = INFINITY;
    Status status = script_read(words, count, &script, err);
    if (status == STATUS_OK) status = check_flags(&script, &span_s, err);
    if (status == STATUS_OK && flags.out)
        status = output_open((OutputTarget){.path = flags.out, .database = cli_options()->db},
                             &control.output, err);
    if (status == STATUS_OK) status = open_session(&control, err);
    for (uint32_t i = 0; status == STATUS_OK && i < script.count; i++) {
        status = take_step(&control, &script.items[i], i + 1 == script.count, err);
        if (status == STATUS_OK) status = print_news(&control, err);
    }
    if (status == STATUS_OK && follows()) status = follow(&control, span_s, err);
    throng_close(control.client);
    output_destroy(control.output);
    json_decref(control.answers);
    json_decref(control.news);
    json_decref(control.watched);
    script_clear(&script);
    return status;
}

static Status run(const char *const *arguments, int count, Error *err) {
    bool asks_help = count == 0 || strcmp(arguments[0], "help") == 0;
    if (!asks_help) return send_all(arguments, count, err);
    return count > 1 ? manual_describe(arguments[1], err) : manual_list_requests(err);
}

const Subcommand ctl_subcommand = {
    .name = "ctl",
    .arguments = "[REQUEST [FIELD=VALUE...] [then REQUEST ...]]",
    .summary = "Send any request to a running daemon; alone, it lists the requests",
    .details =
        "`throng ctl help REQUEST` explains the fields of a request, or of any other message. "
        "They are written as:\n"
        "ticks=20\ta number, a text, true or false, or an enum's value such as lockstep\n"
        "view.radius_m=15\tinside a message; with nothing after = it is an empty message\n"
        "at_m=1.5,2\ta message of numbers\n"
        "view='{...}'\tany message as JSON; one object alone, or @FILE, is the whole request\n"
        "set=a set=b\ta list, once for each item\n"
        "yaml=@hall.yaml\tfrom a file, or with @- from standard input; @@ is a plain @\n"
        "avatar=^avatar\tthat part of the latest response that has it, in a field that is no "
        "text\n"
        "`then` sends another request in the same session, and the first refusal stops the "
        "rest. `input` and `poses` send those messages. Files that travel in pieces are sent "
        "and fetched whole. --url also takes an invitation's link. Prefer $THRONG_TOKEN to "
        "--token, which the machine's other users can see.\n"
        "The exit status is 2 for the daemon's refusal, and 1 if it cannot be reached or fails.",
    .max_arguments = -1,
    .shared = CLI_DB | CLI_JSON,
    .options = options,
    .run = run,
    .offer_names = manual_offer_requests,
};
