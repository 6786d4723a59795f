// The service's routes. Each is served at /api/NAME, and both ends take their types from here.
import { z } from 'zod';
import { goalSchema } from '../../control/planning/goal.ts';
import type { Pruned } from '../../jobs/projects/prune.ts';
import type { LossPoint } from '../../learn/training/run.ts';
import { pathField } from '../../scene/fields.ts';
import type { Scene } from '../../scene/schema.ts';
import { DOWNLOAD_ROUTES } from './download-routes.ts';
import { IMPORT_ROUTES } from './import-routes.ts';
import { route } from './route.ts';
import { TRAINING_ROUTES } from './training-routes.ts';
import type { Job, ProjectState, SceneVersion, StartPage } from './types.ts';
import { VIEW_ROUTES } from './view-routes.ts';

export const EVENTS_PATH = '/api/events';
export const MAX_UPLOAD_BYTES: number = 256 * 2 ** 20;
export const MAX_JSON_BYTES: number = 16 * 2 ** 20;
/** The most that one `frames` reply holds. */
export const MAX_FRAMES_BYTES: number = 64 * 2 ** 20;

const name = z.string().min(1).max(200);
const wholeNumber = z.coerce.number<number>().int().min(0);
const nothing = z.strictObject({});

export const jobRequestSchema = z.discriminatedUnion('kind', [
  /** Whatever is missing or out of date, of the named sequences or of all. */
  z.strictObject({ kind: z.literal('simulate'), sequences: z.array(name).optional() }),
  /** Trains, then evaluates. With neither `preset` nor `settings`, resumes the named run. */
  z.strictObject({
    kind: z.literal('train'),
    name,
    preset: name.optional(),
    settings: z.record(z.string(), z.union([z.string(), z.number()])).optional(),
  }),
  z.strictObject({ kind: z.literal('evaluate'), name }),
  /** Fits the material to the observations, or resumes that, and saves it in the scene. */
  z.strictObject({ kind: z.literal('fit') }),
  /** Adds a sequence that takes some vertices to a goal, and simulates it. */
  z.strictObject({ kind: z.literal('plan'), model: name, sequence: name, goal: goalSchema }),
  /** Checks the health of the sequences that have all their frames, and are not checked yet. */
  z.strictObject({ kind: z.literal('check') }),
]);
export type JobRequest = z.infer<typeof jobRequestSchema>;

export const ROUTES = {
  startPage: route('get', nothing).replies<StartPage>(),

  // A new project is opened at once. It gets a number if its name is taken.
  createFromExample: route(
    'post',
    z.strictObject({ example: name, name: name.optional() }),
  ).replies<ProjectState>(),
  createFromSheet: route('post', z.strictObject({ name: name.optional() })).replies<ProjectState>(),
  openProject: route('post', z.strictObject({ path: z.string().min(1) })).replies<ProjectState>(),
  /** Stops the project's jobs first, as opening another does. */
  closeProject: route('post', nothing).replies<null>(),

  project: route('get', nothing).replies<ProjectState | null>(),
  /** Saved before the reply. The scene's own schema checks it, and a refusal changes nothing. */
  replaceScene: route(
    'post',
    z.strictObject({
      scene: z.custom<Scene>(),
      /** What the history calls this edit. */
      label: name.optional(),
      /** It is undone together with the edit before it. */
      amends: z.boolean().optional(),
    }),
  ).replies<ProjectState>(),
  /** Newest first. */
  history: route('get', nothing).replies<SceneVersion[]>(),
  /** Saves a version of the history as a new edit. */
  restoreScene: route('post', z.strictObject({ id: z.number().int() })).replies<ProjectState>(),
  undo: route('post', nothing).replies<ProjectState>(),
  redo: route('post', nothing).replies<ProjectState>(),
  /** Replies with the path for the scene to name. It never replaces another file. */
  addFile: route('upload', z.strictObject({ fileName: name })).replies<{ path: string }>(),
  /** The project's own copy of one of its `files`. */
  storedFile: route('get', z.strictObject({ path: pathField })).replies<ArrayBuffer>(),
  /** Deletes out-of-date frames and, if asked, the files that the scene no longer names, and its history. */
  prune: route(
    'post',
    z.strictObject({ files: z.boolean().optional(), history: z.boolean().optional() }),
  ).replies<Pruned>(),

  /** See `decodeMesh`. */
  restMesh: route('get', nothing).replies<ArrayBuffer>(),
  /** The same, of the obstacle at this index, which must be a mesh. */
  obstacleMesh: route('get', z.strictObject({ index: wholeNumber })).replies<ArrayBuffer>(),
  /** Float64 [frame, 7]: the poses of the obstacle at this index, in a sequence or in the scene. */
  obstaclePoses: route(
    'get',
    z.strictObject({ index: wholeNumber, sequence: name.optional() }),
  ).replies<ArrayBuffer>(),
  /** Float64 [triangle, 3]: the direction of the warp. Empty for a material without threads. */
  warp: route('get', nothing).replies<ArrayBuffer>(),
  /** See `decodeTrack`. */
  track: route('get', z.strictObject({ sequence: name })).replies<ArrayBuffer>(),
  /** Float64 [vertex, 3]: what a sequence starts from. Empty for the rest shape, and until it is simulated. */
  startShape: route('get', z.strictObject({ sequence: name })).replies<ArrayBuffer>(),
  /** See `decodeObservations`. */
  observations: route('get', z.strictObject({ sequence: name })).replies<ArrayBuffer>(),
  /** Float32 [frame, vertex, 3]. Fewer than `count` come where no more are stored. */
  frames: route(
    'get',
    z.strictObject({ sequence: name, first: wholeNumber, count: wholeNumber }),
  ).replies<ArrayBuffer>(),

  jobs: route('get', nothing).replies<Job[]>(),
  startJob: route('post', jobRequestSchema).replies<Job>(),
  cancelJob: route('post', z.strictObject({ id: z.number().int() })).replies<Job>(),

  losses: route('get', z.strictObject({ run: name })).replies<LossPoint[]>(),
  renameRun: route('post', z.strictObject({ run: name, to: name })).replies<ProjectState>(),
  deleteRun: route('post', z.strictObject({ run: name })).replies<ProjectState>(),

  ...IMPORT_ROUTES,
  ...DOWNLOAD_ROUTES,
  ...TRAINING_ROUTES,
  ...VIEW_ROUTES,
};

type Routes = typeof ROUTES;
export type RouteName = keyof Routes;
export type RouteOfKind<Kind> = {
  [Name in RouteName]: Routes[Name]['kind'] extends Kind ? Name : never;
}[RouteName];
export type RouteInput<Name extends RouteName> = z.output<Routes[Name]['input']>;
export type RouteReply<Name extends RouteName> = Required<Routes[Name]>['reply'];
