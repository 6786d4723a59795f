import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { type Goal, GOAL_DEFAULTS } from '../../../core/control/planning/goal.ts';
import { type Point, positionOf, toMillimetre } from '../../../core/linalg/vector3.ts';
import { isUnderWay } from '../../jobs/job-words.ts';
import { useJobs } from '../../jobs/jobs-store.ts';
import { unusedName } from '../../project/names.ts';
import { useProject } from '../../project/project-store.ts';
import { useSelection } from '../../shell/selection-store.ts';
import { useInspection } from '../inspection-store.ts';
import { useModel } from '../model-store.ts';

export interface Target {
  /** Of the loaded mesh. */
  readonly vertex: number;
  readonly time: number;
  readonly at: Point;
}

const FIRST_TIME = 3;

/** The goal that the user sets, and the job that plans a motion for it. */
export const usePlan = defineStore('plan', () => {
  const [project, selection, jobs] = [useProject(), useSelection(), useJobs()];
  const [inspection, model] = [useInspection(), useModel()];
  const targets = shallowRef<readonly Target[]>([]);
  const selected = ref<number>();
  /** The selected target's, and that of the next one. */
  const time = ref(FIRST_TIME);
  const speedLimit = ref(GOAL_DEFAULTS.speedLimit);
  const tolerance = ref(GOAL_DEFAULTS.tolerance);

  /** The cloth at that time, if no grasp moves. */
  const shape = computed(() => {
    if (!model.cloth || inspection.activeMode !== 'plan') return undefined;
    const [still, poses] = [model.cloth.batch(1), model.cloth.restPoses()];
    still.reset();
    while (still.frame < time.value * model.cloth.frameRate) still.advance(poses);
    return still.decode();
  });

  const goal = computed((): Goal => ({
    targets: targets.value.map((target) => ({
      vertex: project.mesh?.sourceVertex[target.vertex] ?? target.vertex,
      time: target.time,
      position: toMillimetre(target.at),
    })),
    speedLimit: speedLimit.value,
    tolerance: tolerance.value,
  }));

  function select(index: number | undefined): void {
    selected.value = index;
    if (index !== undefined) time.value = targets.value[index].time;
  }

  function add(vertex: number): void {
    if (!shape.value) return;
    const known = targets.value.findIndex(
      (one) => one.vertex === vertex && one.time === time.value,
    );
    if (known >= 0) return select(known);
    const target = { vertex, time: time.value, at: positionOf(shape.value, vertex) };
    targets.value = [...targets.value, target];
    select(targets.value.length - 1);
  }

  function change(index: number, changes: Partial<Target>): void {
    targets.value = targets.value.with(index, { ...targets.value[index], ...changes });
  }

  function setTime(seconds: number): void {
    time.value = seconds;
    if (selected.value !== undefined) change(selected.value, { time: seconds });
  }

  function remove(): void {
    targets.value = targets.value.filter((_, at) => at !== selected.value);
    selected.value = undefined;
  }

  const plans = computed(() => jobs.all.filter(({ request }) => request.kind === 'plan'));

  async function start(): Promise<void> {
    const sequence = unusedName('plan', project.scene.sequences);
    await jobs.start({
      kind: 'plan',
      model: selection.run?.name ?? '',
      sequence,
      goal: goal.value,
    });
  }

  watch([() => project.state?.path, () => project.state?.meshHash], () => {
    targets.value = [];
    selected.value = undefined;
  });

  return {
    ...{ targets, selected, time, speedLimit, tolerance, shape, goal },
    job: computed(() => plans.value.find(isUnderWay)),
    /** Of the latest plan, while its sequence is in the scene. */
    report: computed(() => {
      const report = plans.value.at(-1)?.plan;
      const isThere = project.scene.sequences.some(({ name }) => name === report?.sequence);
      return isThere ? report : undefined;
    }),
    ...{ select, add, change, setTime, remove, start },
  };
});
