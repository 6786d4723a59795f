import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { useProject } from '../../project/project-store.ts';
import { describeError } from '../../shell/notices-store.ts';
import { useSelection } from '../../shell/selection-store.ts';
import { useInspection } from '../inspection-store.ts';
import type { DecodeTask, DrawnMap, MapProgress, MapReply, MapTask } from './map-worker.ts';

/** As many as the dock can show apart, and a few seconds of t-SNE. */
const MOST_POINTS = 600;
const STARTING: MapProgress = { doing: 'Loading the model', share: 0 };

/** The selected model's latent map. It is drawn while it is open, and kept until it is outdated. */
export const useMap = defineStore('map', () => {
  const [project, selection, inspection] = [useProject(), useSelection(), useInspection()];
  const seed = ref(1);
  const progress = shallowRef(STARTING);
  const problem = ref<string>();
  const drawn = shallowRef<DrawnMap>();
  const selected = ref(0);
  const decoded = shallowRef<Extract<MapReply, { kind: 'decoded' }>>();
  let worker: Worker | undefined;

  const point = computed(() => drawn.value?.points[selected.value]);
  const sequences = computed(() =>
    (project.state?.sequences ?? []).flatMap(({ name, frames, status, inputHash }, at) => {
      const isTest = project.scene.sequences[at]?.role === 'test';
      return status === 'done' ? [{ name, frames, isTest, inputHash }] : [];
    }),
  );
  const obstacle = computed(() =>
    sequences.value.length > 0
      ? undefined
      : 'Simulate a sequence in Motion, to have frames to map.',
  );
  const key = computed(() => {
    const { name, model } = selection.run ?? {};
    return JSON.stringify([
      project.state?.path,
      name,
      model?.inputHash,
      sequences.value,
      seed.value,
    ]);
  });

  function forget(): void {
    worker?.terminate();
    worker = drawn.value = decoded.value = problem.value = undefined;
    progress.value = STARTING;
  }

  function fail(error: unknown): void {
    forget();
    problem.value = describeError(error);
  }

  function receive(reply: MapReply): void {
    if (reply.kind === 'progress') progress.value = reply;
    else if (reply.kind === 'decoded') decoded.value = reply;
    else if (reply.kind === 'failed') fail(reply.error);
    else {
      const { length } = reply.points;
      // The first frames are of the flat rest shape, which says little.
      if (selected.value === 0 || selected.value >= length) selected.value = length >> 1;
      drawn.value = reply;
    }
  }

  function start(run: string): void {
    worker = new Worker(new URL('./map-worker.ts', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }: MessageEvent<MapReply>) => receive(data);
    worker.onerror = ({ message }) => fail(message || 'Its script could not be loaded.');
    worker.postMessage({
      address: location.href,
      run,
      sequences: sequences.value,
      mostPoints: MOST_POINTS,
      seed: seed.value,
    } satisfies MapTask);
  }

  function stepBy(points: number): void {
    const count = drawn.value?.points.length ?? 1;
    selected.value = (selected.value + points + count) % count;
  }

  watch([key, () => inspection.activeMode === 'map'], ([now, isOpen], [before]) => {
    if (now !== before || !drawn.value) forget();
    if (isOpen && !worker && !obstacle.value && selection.run) start(selection.run.name);
  });

  return {
    obstacle,
    progress,
    problem,
    drawn,
    selected,
    point,
    decoded,
    stepBy,
    redraw: () => void seed.value++,
    /** The answer comes as `decoded`. */
    decode: (task: DecodeTask) => worker?.postMessage(task),
  };
});
