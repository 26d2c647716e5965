// The messages of proto/throng/v1, as `npm run generate` writes them.
export * from "../gen/throng/v1/access_pb.js";
export * from "../gen/throng/v1/database_pb.js";
export * from "../gen/throng/v1/dataset_pb.js";
export * from "../gen/throng/v1/debrief_pb.js";
export * from "../gen/throng/v1/drill_pb.js";
export * from "../gen/throng/v1/drive_pb.js";
export * from "../gen/throng/v1/fork_pb.js";
export * from "../gen/throng/v1/frame_pb.js";
export * from "../gen/throng/v1/insight_pb.js";
export * from "../gen/throng/v1/job_pb.js";
export * from "../gen/throng/v1/library_pb.js";
export * from "../gen/throng/v1/measure_pb.js";
export * from "../gen/throng/v1/model_pb.js";
export * from "../gen/throng/v1/order_pb.js";
export * from "../gen/throng/v1/people_pb.js";
export * from "../gen/throng/v1/plan_pb.js";
export * from "../gen/throng/v1/pose_pb.js";
export * from "../gen/throng/v1/request_pb.js";
export * from "../gen/throng/v1/review_pb.js";
export * from "../gen/throng/v1/session_pb.js";
export * from "../gen/throng/v1/streets_pb.js";
export * from "../gen/throng/v1/study_pb.js";
export * from "../gen/throng/v1/sweep_pb.js";
export * from "../gen/throng/v1/worker_pb.js";
export * from "../gen/throng/v1/world_pb.js";

export const PROTOCOL_VERSION = 1;

/** A place or a velocity: x is east and y is north. */
export interface Point {
  x: number;
  y: number;
}

/** A point on the level or flight of that name. */
export interface Place extends Point {
  surface?: string;
}
