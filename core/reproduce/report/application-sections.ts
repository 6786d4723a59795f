import type { RetrievalScore } from '../../metrics/retrieval.ts';
import { SPEED_UPS } from '../published.ts';
import type { Results } from '../results.ts';
import { ROBOT_POLICIES, type RobotPolicy, type Spread } from '../robot-results.ts';
import type { SequenceTime } from '../timing.ts';
import { errorChart, latentChart } from './charts.ts';
import { clothFigure } from './cloth-figure.ts';
import { subjectTitle } from './comparison-tables.ts';
import { figure, figures, gallery, type Markup, markup, table, whole } from './markup.ts';

export const POLICY_NAMES: Record<RobotPolicy, string> = {
  controller: 'Controller',
  rigid: 'Rigid rule',
  copy: 'Copying',
  still: 'Holding still',
};

type TitledTime = SequenceTime & { readonly title: string; readonly publishedSpeedUp: number };

export function sequenceTimes(results: Results): TitledTime[] {
  const { robot } = results;
  const robotTimes = robot.tasks.map(({ task, policies: { controller } }) => {
    const total = (side: 'learned' | 'reference'): number =>
      controller.episodes.reduce((sum, { cpuSeconds }) => sum + cpuSeconds[side], 0);
    return {
      title: `Robot, ${task} (${whole(robot.vertices)})`,
      frames: controller.episodes.reduce((sum, { errors }) => sum + errors.length, 0),
      learned: total('learned'),
      reference: total('reference'),
      publishedSpeedUp: SPEED_UPS[task],
    };
  });
  return [
    ...results.times.map((time) => ({ ...time, title: subjectTitle(results, time.subject) })),
    ...robotTimes,
  ];
}

export function timeSection(results: Results): Markup {
  const rows = sequenceTimes(results).map(
    ({ title, frames, learned, reference, publishedSpeedUp }) => [
      title,
      whole(frames),
      figures(learned),
      figures(reference),
      `${figures(reference / learned)}×`,
      `${figures(publishedSpeedUp)}×`,
    ],
  );
  return markup`<h2>Time for a sequence</h2>
    <p>Processor seconds on one thread, with the 8-bit decoder that the runtime plays by default.
    The paper's reference is another simulator than Selvage's.</p>
    ${table(['Dataset', 'Frames', 'Learned', 'Reference', 'Speed-up', "Paper's"], [rows])}`;
}

export function latentSection(results: Results): Markup {
  const shown = ({ ndcg, chance }: RetrievalScore): string =>
    `${ndcg.toFixed(2)} (${chance.toFixed(2)})`;
  const rows = results.latentMaps.map(({ subject, testFrames, unseenFrames, publishedNdcg }) => [
    subjectTitle(results, subject),
    publishedNdcg.toFixed(2),
    ...[testFrames, unseenFrames].flatMap(({ whole, atCutoff }) => [whole, atCutoff].map(shown)),
  ]);
  const first = `first ${results.latentMaps[0].testFrames.cutoff}`;
  const headings = ['Test frames', `Test, ${first}`, 'Unseen frames', `Unseen, ${first}`];
  const maps = results.latentMaps.map(({ subject, points }) =>
    figure(latentChart(points), `t-SNE of ${subjectTitle(results, subject)}`),
  );
  return markup`<h2>The latent map</h2>
    <p>The nDCG of finding frames in which the grasps move the same way, by nearness in the latent
    space. What chance would score is in brackets. Test frames search each other, and so are helped
    by their neighbours in time; the unseen sequence's frames search the training frames.</p>
    ${table(['Dataset', "Paper's", ...headings], [rows])}${gallery(maps)}`;
}

export function poseSection({ subjects, poses: { subject, poses } }: Results): Markup {
  const { triangles } = subjects[subject];
  const pictures = poses.map((pose) =>
    clothFigure(
      { ...pose, triangles },
      `${pose.name}: from ${figures(pose.startEnergy)} J to ${figures(pose.energy)} J`,
    ),
  );
  return markup`<h2>Inverse kinematics</h2>
    <p>The latent vector of least elastic and gravitational energy, with the marked vertices held.</p>
    ${gallery(pictures)}`;
}

export function robotSection({ robot }: Results): Markup {
  const { tasks, triangles, frameRate } = robot;
  const held = [...robot.handVertices, ...robot.gripperVertices];
  const shown = ({ mean, deviation }: Spread): string =>
    `${figures(mean)} ± ${deviation.toFixed(1)}`;
  const names = ROBOT_POLICIES.map((policy) => POLICY_NAMES[policy]);
  const rows = tasks.map(({ task, policies }) => [
    task,
    ...ROBOT_POLICIES.map((policy) => shown(policies[policy].score)),
    shown(policies.controller.modelError),
  ]);
  const galleries = tasks.map(({ task, target, policies }) => {
    const errors = ROBOT_POLICIES.map((policy, at) => [
      names[at],
      policies[policy].episodes[0].errors,
    ]);
    const ends = ROBOT_POLICIES.map((policy, at) => {
      const { time, reference } = policies[policy].pictures[0];
      return clothFigure(
        { positions: reference, triangles, held },
        `${names[at]}, at ${figures(time)} s`,
      );
    });
    return gallery([
      figure(errorChart(Object.fromEntries(errors), frameRate), `The first episode of "${task}"`),
      clothFigure({ positions: target, triangles, held }, 'Target'),
      ends,
    ]);
  });
  return markup`<h2>Robot tasks</h2>
    <p>Two grasps of a sheet of ${whole(robot.vertices)} vertices move at random, and a policy moves the
    other two. The controller plans on the learned model, and the rigid rule needs no model. Each score is the distance in mm from the target
    shape in the reference simulator: the mean and the standard deviation over
    ${tasks[0].policies.controller.episodes.length} episodes of ${robot.episodeSeconds} s.</p>
    ${table(['Task', ...names, "The model's M_rms"], [rows])}${galleries}`;
}
