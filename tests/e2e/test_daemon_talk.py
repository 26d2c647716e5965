"""People and agents talk through the daemon, and each hears only what it should."""

import csv
import math
from random import Random

import pytest

import throng
from halls import query
from harness import PATIENCE_S, wait_until
from throng.v1 import request_pb2
from throng.v1.session_pb2 import ClientMessage
from worlds import HOUSE, ROOM, box, chatter

# A corridor that turns north at each end, so that neither end can be seen from its middle. The
# way out is up the eastern leg. Agent 1 does not know that.
LOST = f"""\
name: lost
walkable: POLYGON ((0 0, 30 0, 30 14, 27 14, 27 3, 3 3, 3 14, 0 14, 0 0))
doors:
  - {{name: west, across: [[0, 6], [3, 6]]}}
  - {{name: east, across: [[27, 6], [30, 6]]}}
areas:
  street: {box(27, 13, 30, 14)}
populations:
  - {{name: visitor, at: [[15, 1.5]], knows: 0, journey: [street]}}
"""

# Agent 1 stands in the middle and knows the way.
HELPFUL = LOST.replace("knows: 0, journey: [street]", "on_alarm: [street]")


def taken(stream):
    """A step's messages have arrived by the time it returns."""
    return list(iter(lambda: stream.get(0), None))


def step_until(world, stream, wanted, limit_s=30):
    for _ in range(limit_s * 20):
        world.step()
        for message in taken(stream):
            if wanted(message):
                return message
    pytest.fail("the message never came")


def outcome_of(world, stream, ticket):
    return step_until(world, stream, lambda message: message.ticket == ticket)


def be_asked(server):
    """The avatar stands where the agent will come upon it whichever way it sets off."""
    world = server.create_world(LOST, mode="lockstep", overrides={"talk.field": 360})
    me = world.join("me", at=(17, 1.5))
    heard = me.messages()
    return world, me, heard, step_until(world, heard, lambda it: it.type == "DIRECTION_REQ")


def track(world, seconds):
    states = (world.step(5) for _ in range(seconds * 4))
    return [tuple(state.positions[0]) for state in states if 1 in state.ids]


def refusal(code, act, *args, **options):
    with pytest.raises(throng.Error) as raised:
        act(*args, **options)
    assert raised.value.code == code, raised.value
    return raised.value.message


@pytest.mark.parametrize("pointing, type", [({"area": "street"}, "PATH"),
                                            ({"door": "east"}, "EXIT_THROUGH"),
                                            ({"place": (28.5, 5)}, "FINAL_AND_NEAR_TARGET")])
def test_an_agent_asks_an_avatar_the_way_and_follows_the_answer(server, pointing, type):
    world, me, heard, question = be_asked(server)
    assert (question.source, question.destination, question.area) == (1, me.id, "street")
    assert question.outcome == "delivered" and question.reply_by_tick > question.tick
    waiting = track(world, 5)
    assert math.dist(waiting[4], waiting[-1]) < 0.1

    answer = outcome_of(world, heard, me.answer(question, **pointing))
    assert (answer.type, answer.outcome, answer.destination) == (type, "delivered", 1)
    assert answer.conversation == question.conversation
    assert answer.in_reply_to == question.reply_with
    assert min(x for x, _ in track(world, 30)) > 14
    assert world.info().agents == 0 and world.info().messages[type] == 1


@pytest.mark.parametrize("pointing", [{"door": "west"}, {"place": (1.5, 8)}])
def test_an_agent_follows_a_wrong_answer_and_then_finds_its_own_way(server, pointing):
    world, me, _, question = be_asked(server)
    me.answer(question, **pointing)
    way = track(world, 16)
    assert max(x for x, _ in way) < 17 and any(x < 3 and y > 5.5 for x, y in way)
    me.leave()
    assert world.step(20 * 90).ended and world.info().end_reason == "Everyone arrived."


def test_a_question_ends_with_a_refusal_or_when_its_time_is_up(server):
    world, me, heard, question = be_asked(server)
    assert outcome_of(world, heard, me.refuse(question)).in_reply_to == question.reply_with
    way = track(world, 4)
    assert math.dist(way[0], way[-1]) > 2

    world, me, heard, question = be_asked(server)
    end = step_until(world, heard, lambda it: it.outcome == "unanswered", 120)
    assert end.reply_with == question.reply_with
    assert 0 <= end.tick - question.reply_by_tick <= 10


def test_an_avatar_asks_an_agent_in_real_time(server):
    world = server.create_world(HELPFUL, overrides={"talk.utterance": 0.2})
    me = world.join(at=(16.5, 1.5))
    me.face(math.pi)
    with me.messages() as heard:
        ticket = me.ask(1, "street", text="Wie komme ich raus?")
        question, answer = heard.get(PATIENCE_S), heard.get(PATIENCE_S)
    assert (question.ticket, question.text) == (ticket, "Wie komme ich raus?")
    assert (answer.type, answer.area, answer.text) == ("PATH", "street", None)
    assert answer.in_reply_to == question.reply_with and answer.witnesses == (me.id,)
    assert answer.path[-1].at[1] > 12.9 and answer.path[-1].surface == "0"


def test_an_answer_can_name_a_flight_or_a_place_on_another_level(server):
    world = server.create_world(HOUSE, mode="lockstep")
    me, other = world.join(at=(2, 1), level="first"), world.join(at=(3, 1), level="first")
    heard, below = other.messages(), world.join(at=(2, 1), level="ground").messages()
    for pointing, flight, place in [({"flight": "main"}, "main", None),
                                    ({"place": (1, 2)}, None, ((1, 2), "first")),
                                    ({"place": (1, 2), "level": "ground"}, None,
                                     ((1, 2), "ground"))]:
        answer = outcome_of(world, heard, me.answer(other.id, **pointing))
        assert (answer.flight, answer.near_target) == (flight, place)
        assert answer.place == ((2, 1), "first")
    assert taken(below) == []


def test_what_cannot_be_delivered_has_a_stated_outcome_in_bounded_time(server):
    world = server.create_world(ROOM, mode="lockstep", overrides={"talk.patience": 2})
    me, behind_the_wall = world.join(at=(4.5, 1)), world.join(at=(5.6, 1))
    heard = me.messages()
    assert outcome_of(world, heard, me.say(999, "anybody?")).outcome == "absent"
    start = world.state().tick
    unheard = outcome_of(world, heard, me.say(behind_the_wall.id, "hello"))
    assert unheard.outcome == "out_of_reach" and unheard.witnesses == (me.id,)
    assert unheard.tick - start <= (world.scene.talk.patience_s + 0.5) * 20

    first = me.say(behind_the_wall.id, "one")
    world.step()
    second = me.say(behind_the_wall.id, "two")
    assert outcome_of(world, heard, first).outcome == "withdrawn"
    me.leave()
    last = outcome_of(world, heard, second)
    assert (last.outcome, last.text) == ("withdrawn", "two")


def test_somebody_in_a_conversation_is_busy(server):
    world = server.create_world(ROOM, mode="lockstep", overrides={
        "talk.patience": 1, "talk.chat_time": 60, "talk.field": 360})
    chatting, late = world.join(at=(8.5, 5.5)), world.join(at=(9.5, 4.5))
    heard = late.messages()
    chatting.say(1, "Nice day.")
    world.step(10)
    assert outcome_of(world, heard, late.ask(1)).outcome == "busy"


def test_wrong_speech_is_refused_with_its_cause_and_changes_nothing(server):
    def begin():
        world = server.create_world(HOUSE, mode="lockstep")
        return world, world.join(at=(1, 1))

    (world, me), (twin, _) = begin(), begin()
    assert "mean street?" in refusal("not_found", me.ask, 1, "stret")
    assert "no door" in refusal("not_found", me.answer, 1, door="main")
    assert "no flight" in refusal("not_found", me.answer, 1, flight="gate")
    assert "no level" in refusal("not_found", me.answer, 1, place=(1, 1), level="roof")
    assert "(50, 50)" in refusal("invalid", me.answer, 1, place=(50, 50))
    assert "either a door or a flight" in refusal("invalid", me.call, door="gate", flight="main")
    assert "itself" in refusal("invalid", me.wave, me.id)
    assert "nobody" in refusal("invalid", me.say, 0, "not for everybody")
    assert "says nothing" in refusal("invalid", me.call)
    assert "says nothing" in refusal("invalid", world.announce, "")
    assert world.step(5).hash == twin.step(5).hash
    world.end()
    refusal("wrong_phase", me.wave, 1)


def test_text_is_one_line_of_limited_length(server):
    world = server.create_world(ROOM, mode="lockstep")
    me = world.join(at=(1, 1))
    heard = me.messages()
    for speak in me.call, world.announce:
        assert "501 bytes" in refusal("invalid", speak, "é" * 250 + "!")
        assert "a zero at byte 2" in refusal("invalid", speak, "hi\0there")
        for control in "\n\r\t\x1b\x7f\x85\x9b\u2028\u202a\u202e\u2066\u2069":
            assert f"U+{ord(control):04X} at byte 2" in refusal("invalid", speak, f"é{control}b")
    for text in "é" * 250, "שלום\u200f 👨\u200d👩\u200d👧 <b>%s%n</b>":
        assert outcome_of(world, heard, me.call(text)).text == text


def test_a_say_needs_its_own_avatar_a_known_type_and_utf8(daemon, dial):
    owner, other = dial(daemon), dial(daemon)
    world = owner.create(ROOM)
    say = {"world": world, "avatar": owner.do(join={"world": world}).avatar}
    assert other.ask(say=say | {"type": 2}).error.code == request_pb2.ERROR_CODE_FORBIDDEN
    assert "no message type 99" in owner.ask(say=say | {"type": 99}).error.message
    assert "one receiver" in owner.ask(say=say | {"type": "MESSAGE_TYPE_WAVE"}).error.message
    assert "no at_m" in owner.ask(say=say | {"content": {"near_target": {}}}).error.message
    for id, broken in enumerate([b"\xff\xfe!", b"\xed\xa0\x80", b"\xc0\xaf!"], 100):
        request = ClientMessage(request={"id": id, "say": say | {"content": {"text": "???"}}})
        owner.send_bytes(request.SerializeToString().replace(b"???", broken))
        assert "need UTF-8" in owner.until("response").error.message


def test_speech_is_limited_in_rate_by_the_worlds_time(server):
    world = server.create_world(ROOM, mode="lockstep")
    me, neighbour = world.join(at=(1, 1)), world.join(at=(2, 1))
    for _ in range(10):
        me.call("again")
        refusal("limit", me.call, "twice in a tick")
        world.step()
    assert "too many messages" in refusal("limit", me.call, "once more")
    neighbour.call("I have my own allowance")
    me.leave()
    me = world.join(at=(1, 1))
    world.step(9)
    refusal("limit", me.call, "nor by joining again")
    world.step()
    me.call("a second has passed")

    for _ in range(10):
        world.announce("attention")
    assert "too many announcements" in refusal("limit", world.announce, "attention")


def test_a_participant_hears_nothing_through_a_wall_by_any_route(daemon, server):
    world = server.create_world(ROOM, mode="lockstep")
    speaker = world.join(at=(4.5, 1))
    with (throng.connect(daemon.ws_url, role="participant") as beside,
          throng.connect(daemon.ws_url, role="participant") as behind,
          throng.connect(daemon.ws_url, role="viewer") as viewer):
        near = beside.world(world.id).join(at=(3.5, 1))
        behind.world(world.id).join(at=(5.6, 1))
        clients = {"beside": beside, "behind": behind, "viewer": viewer, "admin": server}
        live = {name: client.world(world.id).messages() for name, client in clients.items()}
        speaker.call("a secret")
        world.step()
        world.announce("for all")
        world.step()
        assert "participant" in refusal("forbidden", behind.world(world.id).messages, scope="all")
        refusal("forbidden", behind.world(world.id).announce, "me too")
        world.end()

        heard = {name: list(stream) for name, stream in live.items()}
        assert {name: [it.text for it in said] for name, said in heard.items()} == {
            "beside": ["a secret", "for all"], "behind": ["for all"],
            "viewer": [None, "for all"], "admin": ["a secret", "for all"]}
        assert heard["beside"][0].witnesses == (near.id,) and heard["viewer"][0].text_withheld
        for name, client in clients.items():
            assert list(client.world(world.id).messages(after=0)) == heard[name]


def test_the_daemon_itself_keeps_from_a_participant_what_it_did_not_perceive(daemon, server, dial):
    world = server.create_world(ROOM, mode="lockstep")
    speaker = world.join(at=(4.5, 1))
    wire = dial(daemon, hello={"role": "ROLE_PARTICIPANT"})
    wire.do(join={"world": world.id, "at_m": {"x": 5.6, "y": 1}})
    speaker.call("a secret")
    world.step()

    wire = dial(daemon, hello={"role": "ROLE_VIEWER", "resume_token": wire.welcome.resume_token})
    assert wire.welcome.resumed and not wire.welcome.may_observe
    watch = {"world": world.id, "events_after": 0}
    assert wire.ask(watch=watch | {"messages": {"scope": "MESSAGE_SCOPE_ALL"}}).HasField("error")
    wire.do(watch=watch | {"messages": {"agents": [speaker.id]}})
    wire.do(get_state={"world": world.id})
    assert len(wire.events()) == 2 and not any(it.HasField("message") for it in wire.events())


def test_messages_come_once_across_a_dropped_connection(server, relay):
    world = server.create_world(ROOM, mode="lockstep")
    near, far = world.join(at=(4, 1)), world.join(at=(5.6, 1))
    with throng.connect(relay.ws_url, role="participant") as dropped:
        heard = dropped.world(world.id).join(at=(4.6, 1)).messages()
        for turn in range(4):
            if turn == 1:
                assert heard.get(PATIENCE_S).text == "near 0"
                relay.losing = "answers"
            near.call(f"near {turn}")
            far.call(f"far {turn}")
            world.step()
        wait_until(lambda: relay.lost_bytes)
        relay.cut()
        world.end()
        assert [message.text for message in heard] == ["near 1", "near 2", "near 3"]
    assert relay.connections == 2 and b"far" not in relay.passed["answers"]


def test_an_observer_chooses_its_messages(daemon, server, dial):
    world = server.create_world(chatter(60), mode="lockstep")
    quiet = world.events()
    everything = world.messages()
    world.step(300)
    said = taken(everything)
    assert len(said) > 50 and not any(event.message for event in taken(quiet))
    delivered = sum(it.type == "CHAT" and it.outcome == "delivered" for it in said)
    assert world.info().messages["CHAT"] == delivered
    assert daemon.metrics()[
        f'throng_messages_total{{world="{world.id}",name="chatter",type="CHAT"}}'] == delivered

    def numbers(**filter):
        wire = dial(daemon, hello={"role": "ROLE_VIEWER"})
        wire.do(watch={"world": world.id, "events_after": 0, "messages": filter})
        wire.do(get_state={"world": world.id})
        return [event.number for event in wire.events() if event.HasField("message")]

    one, scope = said[20], "MESSAGE_SCOPE_ALL"
    center = dict(zip("xy", one.place.at))
    assert numbers() == numbers(scope="MESSAGE_SCOPE_NONE") == []
    assert numbers(scope=scope, types=["MESSAGE_TYPE_PATH"]) == []
    assert numbers(scope=scope) == [it.number for it in said]
    assert numbers(scope=scope, center_m=center, radius_m=3) == [
        it.number for it in said if it.place and math.dist(it.place.at, one.place.at) <= 3]
    of_agent = [it for it in said if one.source in (it.source, it.destination)]
    assert numbers(scope=scope, agents=[one.source]) == [it.number for it in of_agent]
    thread = [it for it in said if it.conversation == one.conversation]
    assert numbers(scope=scope, conversations=[one.conversation]) == [it.number for it in thread]

    everything.close()
    streams = world.messages(0, agents=[one.source]), world.messages(
        0, conversations=[one.conversation])
    world.state()
    assert [taken(stream) for stream in streams] == [of_agent, thread]
    for wrong in {"agents": range(65)}, {"radius_m": 1}, {"radius_m": math.nan}, {"scope": 9}:
        answer = dial(daemon).ask(watch={"world": world.id, "messages": wrong})
        assert answer.error.code == request_pb2.ERROR_CODE_INVALID


def test_an_announcement_and_a_call_send_people_on_their_way(server):
    for announces in True, False:
        world = server.create_world(LOST, mode="lockstep", overrides={
            "populations.visitor.asks": False, "populations.visitor.obeys": 1})
        me = world.join(at=(16, 1.5))
        (world.announce if announces else me.call)("This way!", door="west")
        assert any(x < 3 and y > 5.5 for x, y in track(world, 16))


def test_the_scene_has_the_signs_and_the_ranges(server):
    signs = "signs: [{name: arrow, at: [15, 2.5], facing: -90, through: east, for: street}]\n"
    scene = server.check(LOST + signs, {"talk.hearing": 2.8}).scene
    assert scene.talk.hearing_m == 2.8 and 0 < scene.talk.field_rad < 2 * math.pi
    sign, = scene.signs
    assert (sign.name, sign.at, sign.door, sign.area) == ("arrow", (15, 2.5), "east", "street")
    assert sign.facing == pytest.approx((0, -1), abs=1e-5)


def test_a_run_in_which_people_talk_verifies_also_without_its_texts(cli, daemon, server):
    texts = ["=HYPERLINK(\"x\")", "'); DROP TABLE messages; --", "Zoë, \"left\"; 出口"]
    world, me, heard, question = be_asked(server)
    me.answer(question, place=(28.5, 5), locked_door="west", text=texts[0])
    world.step(20)
    me.call(texts[1])
    world.announce(texts[2], area="street")
    world.step(250)
    world.end()
    said = list(world.messages(after=0))
    assert daemon.stop() == 0

    def exported():
        done = cli("export", world.run, "--messages", "-")
        return list(csv.DictReader(done.stdout.splitlines()))

    assert cli.json("replay", world.run, "--verify")["messages"] == len(said)
    assert {row["text"] for row in exported()} == {"", "'" + texts[0], *texts[1:]}
    assert query(daemon.db, "SELECT number, type, outcome, source, in_reply_to, area, locked_door, "
                 "text FROM messages LEFT JOIN texts USING (run, tick, number) "
                 f"WHERE run = {world.run} ORDER BY number") == [
        (it.number, it.type, it.outcome, it.source, it.in_reply_to, it.area, it.locked_door,
         it.text) for it in said]

    assert b"HYPERLINK" in daemon.db.read_bytes()
    query(daemon.db, "DELETE FROM texts")
    query(daemon.db, "VACUUM")
    assert b"HYPERLINK" not in daemon.db.read_bytes() and "HYPERLINK" not in daemon.log
    assert cli.json("replay", world.run, "--verify")["messages"] == len(said)
    assert [row["text"] for row in exported()] == [""] * len(said)

    query(daemon.db, "UPDATE messages SET outcome = 'busy' WHERE type = 'DIRECTION_REQ'")
    done = cli("replay", world.run, "--verify", status=1)
    assert f"tick {question.tick}: the replay gives other messages" in done.stderr


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_whatever_people_say_has_one_outcome_in_time_and_replays(cli, server, seed):
    random = Random(seed)
    world = server.create_world(chatter(30, size_m=12), mode="lockstep", seed=seed,
                                overrides={"populations.crowd.knows": 0.5, "talk.patience": 3})
    people, said_at = [world.join() for _ in range(4)], {}

    def somewhere():
        return random.uniform(1, 11), random.uniform(1, 11)

    for _ in range(150):
        me, whom = random.choice(people), random.randint(1, 40)
        speak = random.choice([
            lambda: me.ask(whom, "east"), lambda: me.answer(whom, place=somewhere()),
            lambda: me.refuse(whom), lambda: me.wave(whom), lambda: me.say(whom, "well"),
            lambda: me.call(area="west"), lambda: world.announce(place=somewhere())])
        ticket = None if whom == me.id else speak()
        tick = world.state().tick
        if ticket:
            said_at[ticket] = tick
        me.walk_to(*somewhere())
        if random.random() < 0.1:
            me.leave()
            people[people.index(me)] = world.join()
        world.step(random.randint(5, 20))
    world.step(200)
    world.end()

    outcomes = [it for it in world.messages(after=0) if it.ticket and it.outcome != "unanswered"]
    assert sorted(it.ticket for it in outcomes) == sorted(said_at)
    assert max(it.tick - said_at[it.ticket] for it in outcomes) <= 3.5 * 20
    assert cli.json("replay", world.run, "--verify")["verified"]
