"""The first inputs of each target, from the bundled files, the manual and the other tests."""

import ast
import base64
import ctypes
import ctypes.util
import gzip
import io
import json
import random
import re
import sqlite3
import struct
from contextlib import closing

from google.protobuf.descriptor import FieldDescriptor as Field

import drawings
import manual
import models
import props
import studies
import test_streets
from harness import ROOT
from packed import varint
from throng.v1.frame_pb2 import Packed
from throng.v1.request_pb2 import Request
from throng.v1.session_pb2 import ClientMessage
from worlds import HALL, HOUSE, box

RELEASE = ROOT / "tests" / "releases" / "0.1.0+1"
BETWEEN = b"\n--\n"
ZSTD_MAGIC = b"\x28\xb5\x2f\xfd"


def files(pattern):
    return [path.read_bytes() for path in sorted(ROOT.glob(pattern))]


def c_strings(pattern):
    """The string literals of C files, with those that stand side by side joined."""
    for source in files(pattern):
        for run in re.findall(rb"""'(?:\\.|.)'|//.*|((?:"(?:\\.|[^"\\\n])*"\s*)+)""", source):
            try:
                yield ast.literal_eval(f"({run.decode()})").encode() if run else b""
            except (SyntaxError, ValueError):
                continue


def in_manual(*languages):
    return [it.text for page in manual.PAGES for it in manual.examples(page, *languages)]


def with_options(content, **options):
    lines = "".join(f"!{name}={value}\n" for name, value in options.items()).encode()
    return lines + (content.encode() if isinstance(content, str) else content)


# The protocol

# By the names of fields, what the stage of `requests` has.
SOUND = {"run": 3, "door": "gate", "area": "street", "population": "crowd", "dataset": "walk",
         "yaml": HALL, "saved": "kept", "bundled": "bottleneck", "sources": "dataset:walk",
         "source": "dataset:walk", "name": "walk", "avatar": 3, "model": "cttc:circle", "x": 8,
         "y": 3, "offset": 0, "data": box(0, 0, 9, 9).encode(), "bytes": len(box(0, 0, 9, 9)),
         "format": "csv", "code": "P1", "kind": "cttc", "level": "", "surface": ""}
NEEDED = {"world", "run", "avatar", "job", "study", "scenario"}
REALS = [float("nan"), float("inf"), -1, 1e-30, 1e15, 3e38]
EXTREMES = {Field.TYPE_DOUBLE: [*REALS, 1e308, 1e-320], Field.TYPE_FLOAT: REALS,
            Field.TYPE_UINT32: [2**31, 2**32 - 1], Field.TYPE_UINT64: [2**63, 2**64 - 1],
            Field.TYPE_STRING: ["", "é" * 300, "a" + "é" * 300, "1e308,0,0,1e308"]}


def fill(message, chance, dice, depth=0):
    """Sets about that share of its fields."""
    fields = list(message.DESCRIPTOR.fields)
    dice.shuffle(fields)
    for field in fields:
        if depth < 5 and (field.name in NEEDED or dice.random() < chance):
            fill_field(message, field, chance, dice, depth)
    return message


def fill_field(message, field, chance, dice, depth=0):
    held = getattr(message, field.name)
    is_list = field.label == field.LABEL_REPEATED
    if field.message_type:
        part = held.add() if is_list else held
        part.SetInParent()
        fill(part, 1 if field.message_type.name == "Vector" else chance, dice, depth + 1)
        return
    usual = {field.TYPE_STRING: "street", field.TYPE_BYTES: b"a", field.TYPE_BOOL: True}.get(
        field.type, dice.choice(field.enum_type.values).number if field.enum_type else 1)
    value = SOUND[field.name] if type(SOUND.get(field.name)) is type(usual) else usual
    if field.name not in NEEDED and field.type in EXTREMES and dice.random() < 0.3:
        value = dice.choice(EXTREMES[field.type])
    if is_list:
        held.append(value)
    else:
        setattr(message, field.name, value)


def messages(chances):
    dice = random.Random(1)
    for chance in chances:
        for field in Request.DESCRIPTOR.oneofs_by_name["body"].fields:
            for _ in range(10 if field.name == "order" else 1):
                message = ClientMessage()
                fill_field(message.request, field, chance, dice)
                yield message.SerializeToString()
        for name in ("hello", "input", "poses", "ping"):
            message = ClientMessage()
            fill_field(message, message.DESCRIPTOR.fields_by_name[name], chance, dice)
            yield message.SerializeToString()


def wire():
    exchange = json.loads(gzip.decompress((RELEASE / "exchange.json.gz").read_bytes()))
    return [*messages([0, 0.5]), *map(base64.b64decode, exchange["client"])]


def requests():
    def series(*bodies):
        return BETWEEN.join(ClientMessage(request=it).SerializeToString() for it in bodies)

    yield from wire()
    many = list(messages([0.2, 0.4, 0.7, 1] * 3))
    yield from (BETWEEN.join(many[i:i + 3]) for i in range(0, len(many), 3))
    yield series({"create_batch": {"scenario": {"yaml": HALL}, "count": 2, "robot": {}}},
                 {"step_batch": {"batch": 1, "ticks": 2, "twists": [1, 0, 0.5] * 2}})
    text = props.FILES["junction.csv"].encode()[:400].rpartition(b"\n")[0]
    yield series({"upload_recording": {"file_name": "a.csv", "bytes": len(text), "data": text}},
                 {"read_recording": {}}, {"save_dataset": {"name": "a"}})
    yield series({"start_study": {"yaml": studies.STUDY.replace("cell.yaml", "kept").replace(
        "west, east", "exit").replace("others", "crowd")}},
        {"join_study": {"study": 2, "code": "P1"}}, {"answer_study": {"study": 2}})


def block_streams():
    vectors = json.loads((ROOT / "tests" / "vectors" / "blocks.json").read_text())
    return [[bytes.fromhex(it["hex"] if isinstance(it, dict) else it) for it in stream["blocks"]]
            for stream in vectors["streams"] + vectors["malformed"]]


def blocks():
    return map(BETWEEN.join, block_streams())


def client():
    for stream in block_streams():
        sent = b"HTTP/1.1 101 OK\r\nSec-WebSocket-Accept: accepted\r\n\r\n\x89\x01a"
        for block in stream:
            tiles = [{"block": block, "following": [block]}]
            data = Packed(position_step_m=0.01, tiles=tiles).SerializeToString()
            sent += BETWEEN + struct.pack(">BBH", 0x82, 126, len(data)) + data
        yield sent


def ctl():
    for line in re.findall(r"throng ctl (.*)", "".join(in_manual()).replace("\\\n", "")):
        yield "\n".join(it.strip("'\"") for it in re.findall(r"(?:'[^']*'|\S)+", line))


def words():
    yield from ("localhost:8420", "[::1]:1", "127.0.0.1", "http://lab:1", "https://study.example/",
                "wss://[::1]:8420/a?b#world=1&token=a%20b", "tls://user:word@lab:4222",
                "bcdf-ghjk", "P1.a", "cttc:circle@0")
    yield from re.findall(r"--set '?([^\s']+)", "".join(in_manual()))


# What people write

def scenario():
    yield from files("server/scenario/bundled/*.yaml") + files("tests/cases/geometry/*.yaml")
    yield from files("tests/fuzz/originals/*")
    yield from (HALL, HOUSE, test_streets.CROSSROADS)
    for text in in_manual("yaml"):
        yield text
        if not re.search(r"^(walkable|levels|streets):", text, re.M):
            yield f"walkable: {box(0, 0, 30, 20)}\n{text}"
    floor = f"walkable: {box(0, 0, 20, 10)}\n".encode()
    for text in c_strings("tests/unit/scenario/*.c"):
        if b": " in text and len(text) > 40:
            yield text if b"walkable" in text else floor + text
    for setting in re.findall(r"--set '?([^\s']+)", "".join(in_manual())):
        yield f"!{setting}\n{HALL}"


def wkt():
    texts = b"".join(files("tests/cases/geometry/*.yaml") + files("tests/unit/scenario/*.c"))
    return [b"0,0,4,4", *re.findall(rb"(?:MULTI)?POLYGON[ ZM]*\([-+.,() \de]*\)", texts),
            "LINESTRING (0 0, 9 0, 9 9)\nLINESTRING (9 9, 0 9, 0 1)\nPOINT (1 1)\n",
            f"SRID=4326;GEOMETRYCOLLECTION ({box(0, 0, 9, 9)}, {box(2, 2, 3, 3)})"]


def sumo():
    return [test_streets.NETWORK]


def gltf():
    return [models.glb(), models.gltf()]


def study():
    inline = studies.changed("cell.yaml", "encounter", "[west, east]", "[]")
    small = ("name: a\nscenario: rimea-01\nend: {time_limit: 1}\nrepeats: 2\norder: random\n"
             "conditions: [{name: a}, {name: b, set: {duration: 9}}]\n")
    return [inline, small, *files("server/host/study/bundled/*.yaml"),
            *(it for it in in_manual("yaml") if re.search("^(conditions|trials):", it, re.M))]


def sweep():
    yield from (it for it in in_manual("yaml") if re.search("^vary:", it, re.M))
    for axis in re.findall(r"--vary '?([^\s']+)", "".join(in_manual())):
        key, _, values = axis.partition("=")
        yield (f"scenario: a\nvary: {{{key}: '{values}', w: [1, 2]}}\nsample: 3\n"
               "set: {duration: '${(w + 1) * -2 / w}'}\n")


def settings():
    return [*files("deploy/**/*.yaml"), "port: 1\ntoken: a\nlog-format: json\nset: [a=1]\n",
            *(it for it in in_manual("yaml") if re.search("^(host|port|db):", it, re.M))]


# What other programs write

def dxf():
    entity, corners = drawings.entity, drawings.corners
    room = drawings.outline(corners(0, 0, 12, 8), "walls")
    curves = [
        drawings.outline([(2, 2, 0.5), (4, 2, -1), (4, 4)], "obstacles", 43, 0.1),
        entity("CIRCLE", "columns", 10, 5, 20, 5, 40, 0.5, 230, -1),
        entity("ARC", "doors", 10, 1, 20, 0, 40, 0.9, 50, 0, 51, 90),
        entity("ELLIPSE", "obstacles", 10, 5, 20, 5, 11, 1, 21, 0, 40, 0.5, 41, 0, 42, 6.28),
        entity("SPLINE", "walls", 71, 2, *(it for knot in (0, 0, 0, 1, 1, 1) for it in (40, knot)),
               10, 1, 20, 1, 41, 1, 10, 3, 20, 5, 41, 1, 10, 6, 20, 1, 41, 1),
        entity("SOLID", "obstacles", 10, 1, 20, 1, 11, 2, 21, 1, 12, 1, 22, 2, 13, 2, 23, 2),
        entity("HATCH", "obstacles", 91, 1, 92, 2, 72, 0, 73, 1, 93, 3,
               10, 1, 20, 1, 10, 2, 20, 1, 10, 2, 20, 2),
        entity("POLYLINE", "walls", 70, 1) + "".join(
            entity("VERTEX", "walls", 10, x, 20, y) for x, y in corners(1, 1, 3, 3)
        ) + entity("SEQEND", "walls"),
        entity("MTEXT", "rooms", 10, 3, 20, 3, 1, r"{\fArial;Caf\U+00E9}\P1"),
        drawings.insert("DESK", "furniture", 3, 3, 41, 2, 50, 30, 70, 2, 71, 2, 44, 3, 45, 2)]
    desk = {"DESK": drawings.outline(corners(0, 0, 1, 0.5), "0")}
    yield from (drawings.dxf(room, it, blocks=desk, frozen=["old"]) for it in curves)
    yield with_options(props.wing(), unit="cm", layers="A-W*=walls,Exits")


def geojson():
    for place in (list, drawings.in_degrees):
        yield drawings.geojson(*(
            drawings.feature(kind, place(drawings.corners(*box)), name=kind, level=0)
            for kind, box in [("floor", (0, 0, 12, 8)), ("obstacle", (3, 3, 4, 4)),
                              ("exit", (11, 0, 12, 2)), ("start", (1, 1, 2, 6))]))
    yield json.dumps({"type": "GeometryCollection", "geometries": [
        {"type": "MultiLineString", "coordinates": [[[0, 0], [9, 0], [9, 9], [0, 9], [0, 1]]]},
        {"type": "Point", "coordinates": [1, 1]}]})


def recording():
    tables = [it for it in c_strings("tests/unit/data/*.c") if it.count(b"\n") > 1]
    for text in [*tables, props.PETRACK[:600].encode()]:
        yield text
        yield with_options(text, draft=1)
        yield with_options(text, unit="0.1", fps=4, columns="id=1,frame=2,x=3,y=4")
        yield with_options(text, homography="0.2 0 0 0 0.2 0 0 0 2")
    yield tables[0].decode().encode("utf-16")
    with closing(sqlite3.connect(":memory:")) as db:
        db.executescript(f"""
            PRAGMA page_size = 512;
            CREATE TABLE trajectory_data (frame, id, pos_x, pos_y, ori_x, ori_y);
            CREATE TABLE metadata (key, value);
            CREATE TABLE geometry (hash, wkt);
            INSERT INTO trajectory_data VALUES (0, 4, 1.5, 1.5, 0, 1), (1, 4, 1.5, 1.6, 0, 1);
            INSERT INTO geometry VALUES (1, '{box(0, 0, 9, 9)}');
            INSERT INTO metadata VALUES ('version', '2'), ('fps', '10.0');""")
        yield db.serialize()


# Models, and what is stored

def model():
    return [it[:-32] for it in files("server/scenario/bundled_models/*/*") if len(it) < 18000]


def patches(originals):
    dice = random.Random(1)
    return [bytes([it]) + dice.randbytes(12 * edits) for it in range(originals) for edits in (0, 1)]


def weights():
    return patches(4)


def definition():
    return patches(len(files("tests/fuzz/originals/*")))


checkpoint = definition


def unpack(packed):
    zstd, room = ctypes.CDLL(ctypes.util.find_library("zstd")), ctypes.create_string_buffer(1 << 24)
    size = zstd.ZSTD_decompress(room, ctypes.c_size_t(len(room)), packed,
                                ctypes.c_size_t(len(packed)))
    return room[:size]


def stored(query):
    with closing(sqlite3.connect(":memory:")) as db:
        image = bytearray(gzip.decompress((RELEASE / "throng.db.gz").read_bytes()))
        image[18:20] = b"\1\1"  # no write-ahead log
        db.deserialize(image)
        return db.execute(query).fetchall()


def film():
    for packed, in stored("SELECT data FROM frames WHERE is_key"):
        chunk = io.BytesIO(unpack(packed)[1:])
        sizes = [varint(chunk) for _ in range(4)]
        yield BETWEEN.join(map(chunk.read, sizes))


def dataset():
    name = b"\2\0\0\0a\0"
    yield (struct.pack("<dId??I", 10, 1, 0, True, True, 1) + name + struct.pack("<I", 1) + name +
           struct.pack("<IIIIIff?II", 0, 1, 7, 0, 4, 4, 2, False, 0, 2) +
           struct.pack("<" + "ddiIff" * 2, 0, 0, 0, 0, 1, 2, 1, 0, 1, 0, 1, 2) + bytes(8))
    samples = struct.pack("<I" + "dff" * 2, 2, 0, 1, 1, 1, 2, 2)
    yield struct.pack("<dIIIIf", 1, 1, 0, 2, 0, 0.2) + samples + name + bytes(8)


def counted(data):
    return struct.pack("<I", len(data)) + data


def course(kind, settings, name, content):
    spec = json.dumps({"kind": kind, "seed": 1, "settings": settings}).encode() + b"\0"
    return counted(spec) + struct.pack("<I128s", 1, name) + counted(content) + bytes(8)


def letter(kind, ticket, count, *items):
    pack = b"".join(struct.pack("<QQ", len(it), it.endswith(b"\0")) + it + bytes(-len(it) % 16)
                    for it in items)
    return struct.pack("<II8Qd32s", kind, 0, 0, ticket, count, *[0] * 5, 0.1, b"sweep") + pack


def job():
    (bundle,), = stored("SELECT data FROM job_files WHERE name = 'settings.bin'")
    yield bundle
    yield counted(b'{"measures": ["flow"], "lines": ["0,0,1,1"], "areas": []}\0') + bundle[4:]
    start = 12 + struct.unpack_from("<I", bundle, 8)[0]  # past the first base's models
    scene = bundle[start + 4:][:struct.unpack_from("<I", bundle, start)[0]]
    yield course("cttc", {"channels": 1}, b"scene-1.world", scene)
    yield course("marl", {"averaged": 0.5}, b"scene-1.world", scene)
    (tracks,), = stored("SELECT data FROM dataset_data")
    for kind in ("gan", "heter"):
        yield course(kind, {}, b"recording-1.tracks", unpack(tracks))
    row = b'{"status": "finished", "end": "arrived", "state_hash": "ee04", "evacuation_s": 6.9}'
    for kind in range(3, 9):
        yield BETWEEN.join([letter(kind, 0, 2, row, row), letter(8, 0, 2, row, row),
                            letter(8, 2, 2, row), letter(8, 3, 1, b"it failed\0")])
    yield '{"id": 1, "name": "a:1", "release": "0.1.0", "engine": 3, "threads": 2, "done": 1}'


def database():
    for table, in stored("SELECT name FROM sqlite_schema WHERE type = 'table'"):
        for _, column, *_ in stored(f"PRAGMA table_info({table})"):
            for value, in stored(f"SELECT DISTINCT {column} FROM {table} "
                                 f"WHERE {column} NOT NULL LIMIT 3"):
                form = "bytes" if isinstance(value, bytes) else "text"
                if form == "bytes" and value.startswith(ZSTD_MAGIC):
                    form, value = "packed", unpack(value)
                if isinstance(value, (int, float)):
                    for odd in ("4000000000", "9223372036854775807", "1.5", "a"):
                        yield with_options(odd, table=table, column=column, form=form)
                    value = -1
                yield with_options(value if isinstance(value, bytes) else str(value),
                                   table=table, column=column, form=form)
    yield with_options(bytes([2] * 38), table="poses", column="data", form="poses")
    for stream in block_streams():  # the older format of frames
        chunk = b"".join(bytes([tick, len(it)]) + it + b"\0" for tick, it in enumerate(stream)
                         if len(it) < 128)
        yield with_options(chunk, table="frames", column="data", form="packed", tick=0)
    every_column = bytes.fromhex("01ff0300010121")
    yield with_options(bytes([0, len(every_column)]) + every_column + b"\0",
                       table="frames", column="data", form="packed", tick=0)
