"""The Python client of throng, a crowd-simulation server.

    with throng.connect("ws://127.0.0.1:8420") as server:
        world = server.create_world("circle", mode="lockstep")
        print(world.step(20).positions)

Units are SI. x is east, y is north, and angles run anticlockwise from +x.
"""

from throng._actions import Actions
from throng._avatar import Avatar
from throng._batch import Batch, BatchState, Reset, Robot, Robots
from throng._database import Database, DatabaseInfo, Pruned, StorageTrouble
from throng._datasets import Dataset, Datasets, Samples, TrackFile
from throng._debrief import Deed, DrillReport, Head, HeadCount, PersonReport, RoomCheck, Whereabouts
from throng._drill import CallPoint, Drill, Fire, Member, Rules, Smoke, Team
from throng._errors import ConnectionLost, Error, EventsMissed, JobStopped
from throng._figures import Figure
from throng._gauge import Gauge, Measurement, Measurements
from throng._insight import AgentReport, Conversation, History, Knowledge, Timing
from throng._jobs import Job, JobFile, JobInfo, JobReport, Jobs, Series, Worker, Workers
from throng._library import Asset, Library, Preview, ScenarioText
from throng._markers import Marker
from throng._messages import Message
from throng._models import Model, ModelKind, Models, ModelSample, TrainerSetting, Training
from throng._people import Alignment, Erased, Participant, Pose
from throng._plans import ImportedPlan, LeftOut, Walls
from throng._recording import Recording, Verdict
from throng._records import Event, Report, Run, Scenario, WorldInfo
from throng._scene import (Area, Door, Flight, Level, Obstacle, Place, Playback, Population, Queue,
                           Scene, Scenery, Sign, Talk)
from throng._seat import RatingScale, Seat, StartMark, Turn
from throng._server import Server, connect
from throng._state import Activity, Gesture, State, Task
from throng._streams import Stream
from throng._streets import Connection, Crossing, Lane, Light, Streets, Vehicle
from throng._studies import Studies, Study, StudyInfo, StudyParticipant, TrialProgress, TrialResult
from throng._sweeps import Sweep, SweepPlan, Sweeps
from throng._tokens import Invitation, Token, Tokens
from throng._world import World

__all__ = [
    "Actions",
    "Activity",
    "AgentReport",
    "Alignment",
    "Area",
    "Asset",
    "Avatar",
    "Batch",
    "BatchState",
    "CallPoint",
    "Connection",
    "ConnectionLost",
    "Conversation",
    "Crossing",
    "Database",
    "DatabaseInfo",
    "Dataset",
    "Datasets",
    "Deed",
    "Door",
    "Drill",
    "DrillReport",
    "Erased",
    "Error",
    "Event",
    "EventsMissed",
    "Figure",
    "Fire",
    "Flight",
    "Gauge",
    "Gesture",
    "Head",
    "HeadCount",
    "History",
    "ImportedPlan",
    "Invitation",
    "Job",
    "JobFile",
    "JobInfo",
    "JobReport",
    "JobStopped",
    "Jobs",
    "Knowledge",
    "Lane",
    "LeftOut",
    "Level",
    "Library",
    "Light",
    "Marker",
    "Measurement",
    "Measurements",
    "Member",
    "Message",
    "Model",
    "ModelKind",
    "ModelSample",
    "Models",
    "Obstacle",
    "Participant",
    "PersonReport",
    "Place",
    "Playback",
    "Population",
    "Pose",
    "Preview",
    "Pruned",
    "Queue",
    "RatingScale",
    "Recording",
    "Report",
    "Reset",
    "Robot",
    "Robots",
    "RoomCheck",
    "Rules",
    "Run",
    "Samples",
    "Scenario",
    "ScenarioText",
    "Scene",
    "Scenery",
    "Seat",
    "Series",
    "Server",
    "Sign",
    "Smoke",
    "StartMark",
    "State",
    "StorageTrouble",
    "Stream",
    "Streets",
    "Studies",
    "Study",
    "StudyInfo",
    "StudyParticipant",
    "Sweep",
    "SweepPlan",
    "Sweeps",
    "Talk",
    "Task",
    "Team",
    "Timing",
    "Token",
    "Tokens",
    "TrackFile",
    "TrainerSetting",
    "Training",
    "TrialProgress",
    "TrialResult",
    "Turn",
    "Vehicle",
    "Verdict",
    "Walls",
    "Whereabouts",
    "Worker",
    "Workers",
    "World",
    "WorldInfo",
    "connect",
]
