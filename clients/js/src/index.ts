// The package's public names. Units are SI and end the name; x is east, y is north, and angles run
// anticlockwise from east. The protocol's 64-bit fields, such as ticks and seeds, are bigints.
export { Avatar, type AvatarSignals } from "./avatar.js";
export type { AgentActions, Batches, BatchStep } from "./batches.js";
export { Body } from "./body/body.js";
export { Building, shareAlong } from "./building.js";
export {
  Client,
  type ClientSignals,
  connect,
  type Status,
  type WorldOptions,
} from "./client.js";
export type { ServerClock } from "./clock.js";
export { Crowd, MAX_CHANNELS } from "./crowd.js";
export type { Database, PruneOptions } from "./database.js";
export type { Datasets, ReadOptions, StoreOptions, TrackQuery } from "./datasets.js";
export { type Debrief, followReplay, type ReportOptions, type ShareOptions } from "./debrief.js";
export { rulesOf } from "./drill.js";
export { ConnectionError, ThrongError } from "./errors.js";
export type { Figure, FigurePart, Figures } from "./figures.js";
export type { ForkOptions, RewindOptions, Source } from "./forks.js";
export {
  type FigureOptions,
  type Gauge,
  type MeasureOptions,
  type MeasurePlace,
  type MeasureSource,
  statisticOf,
} from "./gauge.js";
export { Hazards, type Smoke } from "./hazards.js";
export { type Cadence, Interpolator } from "./interpolator.js";
export {
  isJobOpen,
  type JobId,
  type JobQuery,
  type Jobs,
  type JobWatchOptions,
  type ValidationOptions,
} from "./jobs.js";
export type {
  ImportOptions,
  Library,
  PlanOptions,
  SaveOptions,
  ScenarioName,
  ScenarioSource,
  UploadOptions,
} from "./library.js";
export type { ConnectOptions, Socket } from "./link.js";
export type { MarkerPlace, MarkerSource, Markers } from "./markers.js";
export type { KeyValues } from "./memory.js";
export type { ModelCard, ModelImportOptions, Models, TrainOptions } from "./models.js";
export type { Order, Who } from "./orders.js";
export { Playback, type PlaybackSignals } from "./playback.js";
export { Playhead, type PlayheadSignals } from "./playhead.js";
export type { Alignment, Pose, PoseSample } from "./poses.js";
export type { JoinOptions, Rewind } from "./presence.js";
export type { CallPoint, Drill, Fire, Member, Muster, Rules, Team } from "./protocol.js";
export {
  Absence,
  Activity,
  type AgentReport,
  type Agents,
  type Area,
  Aspect,
  type AssetInfo,
  type AssetList,
  Audience,
  type Bookmark,
  type Clamps,
  type Content,
  type Crossing,
  type Cue,
  type DatabaseInfo,
  type DatabaseVerdict,
  type DatasetInfo,
  type DatasetList,
  Denial,
  Device,
  type Door,
  DoorState,
  type DrillReport,
  Encoding,
  type Erased,
  ErrorCode,
  type Event as WorldEvent,
  EventKind,
  type Flight,
  FlightKind,
  Gesture,
  type Head,
  type HeadCount,
  Hides,
  type History,
  type Invitation,
  type JobFileInfo,
  type JobInfo,
  type JobList,
  type JobReport,
  type JobSeries,
  JobState,
  type Journey,
  type Lane,
  type Level,
  type Light,
  type Limits,
  type Marker,
  type MeasuredFile,
  type MeasuredSource,
  MeasureForm,
  type Measurement,
  type Measurements,
  type Message,
  MessageScope,
  MessageType,
  Mode,
  type ModelInfo,
  type ModelKind,
  type ModelList,
  type ModelSample,
  Need,
  type Obstacle,
  type Ordered,
  Outcome,
  type Participant,
  type PersonReport,
  Phase,
  type Place,
  type PlanLayer,
  PlanPart,
  type PlanReport,
  type PlanStrokes,
  type Point,
  type Population,
  type Preview,
  type Probe,
  type Pruned,
  type Queue,
  type RatingScale,
  type RecordedRun,
  type RecordingReport,
  type Remark,
  Role,
  type RoomCheck,
  type RunInfo,
  type RunList,
  type RunSurvey,
  type ScenarioInfo,
  type ScenarioList,
  type ScenarioReport,
  type ScenarioText,
  type Scene,
  type Scenery,
  type Shape,
  type SharedReplay,
  type ShareMap,
  type Sign,
  type StageTime,
  Standing,
  type State,
  Step,
  type StorageState,
  StorageTrouble,
  type Streets,
  type Study,
  type StudyInfo,
  type StudyParticipant,
  type SuiteInfo,
  type SweepPlan,
  type SweepResults,
  type SweepSetting,
  type Talk,
  Task,
  type Timing,
  type TokenInfo,
  TokenStatus,
  type TrackFigures,
  type Tracks,
  type TrainerSetting,
  type TrialProgress,
  type TrialResult,
  type Turn,
  type Vehicle,
  VehicleKind,
  type WallsModel,
  type Welcome,
  type WorkerInfo,
  type WorkerList,
  type WorldInfo,
} from "./protocol.js";
export type {
  EventQuery,
  FrameQuery,
  RunId,
  RunQuery,
  Runs,
  TableName,
  TickRange,
  TrackFormatName,
  Verdict,
  VerifyOptions,
  WriteOptions,
} from "./runs.js";
export { isSamePlace, makeScene } from "./scene.js";
export type { Seat, SeatOptions, SeatSignals } from "./seat.js";
export { type SignalOptions, signalChannelsOf, signalColor } from "./signals.js";
export { aspectAt, easeHeading, seatIn, vehicleAt, wayToVehicle } from "./streets.js";
export type { ResultOptions, Studies, StudySource } from "./studies.js";
export type { SummaryOptions, SweepFormat, SweepOptions, Sweeps } from "./sweeps.js";
export type { TokenOptions, Tokens } from "./tokens.js";
export type { DownloadLink, TransferOptions } from "./transfers.js";
export {
  type MessageOptions,
  type PoseOptions,
  type ViewOptions,
  Watch,
  type WatchOptions,
  type WatchSignals,
} from "./watch.js";
export { type Directions, isAnswer, type Words } from "./words.js";
