#include "cli/print/check.h"

#include <stdio.h>

#include "cli/cli.h"
#include "cli/print/streets.h"

static const char *area_name(const WorldDef *def, uint32_t area) {
    return def->areas[area].name ? def->areas[area].name : "a place";
}

static void print_options(const WorldDef *def, const StopDef *stop) {
    static const char *const choices[] = {[CHOICE_NEAREST] = "the nearest of",
                                          [CHOICE_QUICKEST] = "the quickest of",
                                          [CHOICE_SHARES] = "its share of",
                                          [CHOICE_RANDOM] = "any of"};
    if (stop->option_count > 1 && stop->kind != STOP_WANDER) printf("%s ", choices[stop->choice]);
    for (uint32_t i = 0; i < stop->option_count; i++) {
        uint32_t target = stop->options[i].target;
        printf("%s%s",
               i == 0                       ? ""
               : i + 1 < stop->option_count ? ", "
                                            : " and ",
               stop->kind == STOP_QUEUE ? def->queues[target].name : area_name(def, target));
    }
}

static void print_journey(const WorldDef *def, uint32_t index) {
    static const char *const verbs[] = {
        [STOP_VISIT] = "bound for", [STOP_WANDER] = "wandering in", [STOP_QUEUE] = "queuing for"};
    const JourneyDef *journey = &def->journeys[index];
    if (journey->name) {
        printf("on the journey %s", journey->name);
    } else if (journey->loop) {
        printf("on a loop of %u stop%s", journey->stop_count, plural(journey->stop_count));
    } else {
        const StopDef *last = &journey->stops[journey->stop_count - 1];
        printf("%s ", verbs[last->kind]);
        print_options(def, last);
        if (journey->stop_count > 1)
            printf(" after %u other stop%s", journey->stop_count - 1,
                   plural(journey->stop_count - 1));
    }
}

static void print_numbers(const PopulationDef *it) {
    const SourceDef *source = &it->source;
    if (it->script.on_cue)
        printf("1 on each cue");
    else
        printf("%u at the start", population_def_start_count(it));
    if (source->rate_per_s > 0) printf(" and %g a second", source->rate_per_s);
    if (source->every_s > 0) printf(" for %g s in every %g", source->for_s, source->every_s);
    if (isinf(source->start_s)) printf(" on cue");
    int largest = GROUP_MAX_SIZE;
    while (largest > 1 && it->group_shares[largest - 1] == 0) largest--;
    if (largest > 1) printf(", in groups of up to %d", largest);
}

static void print_manner(const MannerDef *manner) {
    if (manner->chat > 0) printf("; they chat at %g %% of encounters", 100.0 * manner->chat);
    if (manner->knows < 1) {
        printf("; %g %% are strangers", 100.0 * (1 - manner->knows));
        if (!manner->reads_signs) printf(", who read no signs");
        if (!manner->asks) printf(", who do not ask");
        if (!manner->follows) printf(", who follow nobody");
    }
    if (manner->knows_doors != (manner->knows >= 1))
        printf("; they %s which doors are shut", manner->knows_doors ? "know" : "have to find out");
    if (manner->obeys < 1) printf("; %g %% do as they are told", 100.0 * manner->obeys);
}

static void print_playback(const PlaybackDef *it) {
    uint32_t count = it->tape->tracks.count;
    printf("%u recorded track%s, from %g s to %g s%s\n", count, plural(count), it->start_s,
           it->start_s + it->tape->length_s, it->loops ? ", and then again" : "");
}

static void print_population(const WorldDef *def, const PopulationDef *it) {
    const ScriptDef *script = &it->script;
    printf("  %s: ", it->name);
    if (it->playback.tape) {
        print_playback(&it->playback);
        return;
    }
    print_numbers(it);
    if (it->vehicle.kind) {
        printf(", each a %s%s (%s)\n", vehicle_types[it->vehicle.kind].name,
               it->vehicle.loops ? " that another replaces when it leaves" : "",
               steering_label(def, (uint32_t)(it - def->populations)).text);
        return;
    }
    if (script->point_count > 0)
        printf(", on a %spath of %g s", script->relative ? "relative " : "",
               (double)script->path[script->point_count - 1].time_s);
    if (it->journey != NO_JOURNEY) {
        printf(script->point_count > 0 ? ", then " : ", ");
        print_journey(def, it->journey);
    } else if (source_is_generated(&it->source)) {
        printf(
            ", on trajectories from %s",
            MODEL_LABEL(world_def_find_model(def, (uint32_t)(it - def->populations), "gan")).text);
    } else if (script->point_count == 0) {
        printf(", standing");
    }
    if (it->alarm_journey != NO_JOURNEY) {
        printf("; after the alarm, ");
        print_journey(def, it->alarm_journey);
    }
    if (it->journey != NO_JOURNEY || it->alarm_journey != NO_JOURNEY ||
        source_is_generated(&it->source))
        printf(" (%s)", steering_label(def, (uint32_t)(it - def->populations)).text);
    print_manner(&it->manner);
    puts("");
}

static void print_building(const BuildingDef *def) {
    if (def->level_count > 1) {
        printf("%u levels, with %u flight%s:", def->level_count, def->flight_count,
               plural(def->flight_count));
        for (uint32_t i = 0; i < def->level_count; i++)
            printf("%s %s at %g m", i > 0 ? "," : "", def->levels[i].name,
                   (double)def->levels[i].elevation_m);
        puts("");
    }
    if (def->door_count == 0) return;
    printf("%u door%s:", def->door_count, plural(def->door_count));
    for (uint32_t i = 0; i < def->door_count; i++) {
        printf("%s %s", i > 0 ? "," : "", def->doors[i].name);
        if (def->doors[i].state != DOOR_OPEN)
            printf(" (%s)", door_state_words[def->doors[i].state]);
    }
    puts("");
}

static void print_talk(const WorldDef *def) {
    bool somebody_talks = false;
    for (uint32_t i = 0; i < def->population_count; i++)
        somebody_talks |= def->populations[i].manner.chat > 0 ||
                          !def->populations[i].manner.knows_doors ||
                          def->populations[i].manner.knows < 1;
    if (somebody_talks)
        printf("People hear within %g m, and see %g m over %.5g degrees\n",
               (double)def->talk.hearing_m, (double)def->talk.sight_m,
               def->talk.field_rad * 180 / M_PI);
}

static void print_content(const WorldDef *def, const Content *content) {
    if (content->door != NO_DOOR) printf(" through %s", def->building.doors[content->door].name);
    if (content->flight != NO_FLIGHT)
        printf(" along %s", def->building.flights[content->flight].name);
    if (content->near.surface != NO_SURFACE)
        printf(" towards (%.2f, %.2f)", def->origin_x_m + content->near.at_m.x,
               def->origin_y_m + content->near.at_m.y);
    if (content->area != NO_AREA) printf(" to %s", area_name(def, content->area));
}

static void print_signs(const WorldDef *def) {
    if (def->sign_count > 0) puts("The signs:");
    for (uint32_t i = 0; i < def->sign_count; i++) {
        const SignDef *sign = &def->signs[i];
        printf("  %s:", sign->name);
        if (def->building.level_count > 1)
            printf(" on %s,", def->building.levels[sign->level].name);
        printf(" it points");
        print_content(def, &sign->says);
        puts("");
    }
}

static void print_announcement(const WorldDef *def, const Command *order) {
    const Content *content = &order->content;
    printf("announce \"%s\"", def->notes[content->note & ~NOTE_OF_DEFINITION]);
    if (order->value == MESSAGE_PATH || order->value == MESSAGE_EXIT_THROUGH)
        printf(" and the way");
    if (order->value == MESSAGE_GET_OUT) printf(" and to get out");
    print_content(def, content);
    if (content->locked_door != NO_DOOR)
        printf(" and that %s is locked", def->building.doors[content->locked_door].name);
}

static void print_trigger(const WorldDef *def, const CueDef *cue) {
    const char *who = cue->who == WHO_ANYBODY   ? "anybody"
                      : cue->who == WHO_AVATARS ? "an avatar"
                                                : def->populations[cue->who].name;
    const char *when = cue->repeats ? "whenever" : "when";
    if (cue->trigger == TRIGGER_NONE) printf("on cue");
    if (cue->trigger == TRIGGER_TIME) printf("at %g s", cue->time_s);
    if (cue->every_s > 0) printf(" and every %g s", cue->every_s);
    if (cue->trigger == TRIGGER_JOINS) printf("%s an avatar joins", when);
    if (cue->trigger == TRIGGER_ENTERS)
        printf("%s %s enters %s", when, who, area_name(def, cue->area));
    if (cue->count > 1) printf(" and makes %u there", cue->count);
    if (cue->trigger == TRIGGER_NEAR)
        printf("%s %s is within %g m of %s", when, who, (double)cue->distance_m,
               def->populations[cue->population].name);
    if (cue->delay_s > 0) printf(", wait %g s", cue->delay_s);
}

static void print_addressee(const WorldDef *def, const char *verb, const Command *order) {
    if (order->agent.value)
        printf("%s agent %u", verb, order->agent.value);
    else
        printf("%s %s", verb,
               order->population == EVERY_POPULATION ? "everybody"
                                                     : def->populations[order->population].name);
}

static void print_direction(const WorldDef *def, const Command *order) {
    bool sends = order->kind == COMMAND_SEND_TO || order->kind == COMMAND_SEND_ON;
    print_addressee(def, sends ? "send" : "steer", order);
    putchar(' ');
    double degrees = order->amount * 180 / M_PI;
    if (order->kind == COMMAND_SEND_TO)
        printf("to %s%s", order->value ? "stay in " : "", area_name(def, order->subject));
    if (order->kind == COMMAND_SEND_ON) print_journey(def, order->subject);
    if (order->kind == COMMAND_SPEED) printf("to %g m/s", (double)order->amount);
    if (order->kind == COMMAND_HEADING) printf("to a heading of %.5g degrees", degrees);
    if (order->kind == COMMAND_TURN)
        printf("%.5g degrees to the %s", fabs(degrees), degrees < 0 ? "right" : "left");
}

static void print_prompt(const WorldDef *def, const Command *order) {
    printf("prompt %s", order->value                ? "whoever set it off"
                        : order->subject == NO_TEAM ? "every avatar"
                                                    : def->drill.teams[order->subject].name);
    if (order->amount > 0) printf(" with a countdown of %g s", (double)order->amount);
}

static void print_order(const WorldDef *def, const Command *order) {
    switch (order->kind) {
        case COMMAND_DOOR:
            printf("set %s to %s", def->building.doors[order->subject].name,
                   door_state_words[order->value]);
            break;
        case COMMAND_ALARM: printf("%s the alarm", order->value ? "sound" : "silence"); break;
        case COMMAND_START: printf("start %s", def->populations[order->population].name); break;
        case COMMAND_STOP: printf("stop %s", def->populations[order->population].name); break;
        case COMMAND_CUE: printf("set off %s", def->cues[order->subject].name); break;
        case COMMAND_ANNOUNCE: print_announcement(def, order); break;
        case COMMAND_ADD:
            printf("add %u to %s", order->value, def->populations[order->population].name);
            if (order->subject != NO_AREA) printf(" in %s", area_name(def, order->subject));
            break;
        case COMMAND_REMOVE: print_addressee(def, "remove", order); break;
        case COMMAND_FIRE:
            printf("light a fire at (%.6g, %.6g)", def->origin_x_m + order->point.x,
                   def->origin_y_m + order->point.y);
            if (def->building.level_count > 1)
                printf(" on %s", def->building.levels[order->surface].name);
            break;
        case COMMAND_PUT_OUT:
            if (order->subject)
                printf("put out fire %u", order->subject);
            else
                printf("put out every fire");
            break;
        case COMMAND_PROMPT: print_prompt(def, order); break;
        default: print_direction(def, order);
    }
}

static void print_timeline(const WorldDef *def) {
    if (def->cue_count > 0) puts("The timeline:");
    for (uint32_t i = 0; i < def->cue_count; i++) {
        const CueDef *cue = &def->cues[i];
        printf("  %s%s", cue->name ? cue->name : "", cue->name ? ": " : "");
        print_trigger(def, cue);
        for (uint32_t k = 0; k < cue->order_count; k++) {
            printf(", ");
            print_order(def, &cue->orders[k]);
        }
        puts("");
    }
}

static void print_drill(const WorldDef *def) {
    const DrillDef *drill = &def->drill;
    if (!drill->is_given) return;
    printf("The drill: rooms to clear %u, call points %u", drill->room_count,
           drill->call_point_count);
    if (drill->assembly != NO_AREA) printf(", assembly at %s", def->areas[drill->assembly].name);
    for (uint32_t i = 0; i < drill->team_count; i++)
        printf("%s%s", i == 0 ? "; teams " : ", ", drill->teams[i].name);
    puts("");
}

static void print_decor(const Decor *decor) {
    if (decor->obstacle_count > 0) printf("Obstacles: %u\n", decor->obstacle_count);
    if (decor->scenery_count > 0)
        printf("Scenery: %u model%s\n", decor->scenery_count, plural(decor->scenery_count));
}

void check_print(const Scenario *scenario, uint64_t agents) {
    const WorldDef *def = site_def(scenario->site);
    cli_put_plain(def->name, 0, stdout);
    printf(" is ready to run: %llu agent%s on %.1f m2, at %g ticks a second",
           (unsigned long long)agents, plural(agents), scenario->area_m2, def->tick_rate_hz);
    if (isfinite(def->duration_s))
        printf(" for up to %g s", def->duration_s);
    else if (world_def_is_endless(def))
        printf(", without end");
    puts("");
    for (uint32_t i = 0; i < def->population_count; i++)
        print_population(def, &def->populations[i]);
    print_building(&def->building);
    streets_print(stdout, &def->streets);
    print_decor(scenario->decor);
    print_talk(def);
    print_signs(def);
    print_drill(def);
    print_timeline(def);
    for (uint32_t i = 0; i < scenario->notes.count; i++)
        printf("Note: %s\n", scenario->notes.items[i].message);
}
