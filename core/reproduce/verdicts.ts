// Whether the results show what a reproduction aims to show.
import { median } from '../linalg/median.ts';
import type { Change, Results } from './results.ts';
import type { RobotPolicy } from './robot-results.ts';

export interface Verdict {
  readonly aim: string;
  readonly found: string;
  /** What the paper's own table gives, where it has one. */
  readonly published?: string;
  readonly met: boolean;
}

export function percent(change: number): string {
  return `${change < 0 ? '−' : '+'}${Math.abs(100 * change).toFixed(1)}%`;
}

export function verdictsOn({
  comparisons,
  robot,
}: Pick<Results, 'comparisons' | 'robot'>): Verdict[] {
  const withPhysics = comparisons.physicsLoss.map(({ rows }) => rows[1]);
  const judge = (
    aim: string,
    metric: keyof Change,
    summarise: (changes: number[]) => number,
    show: (summary: number) => string,
    isMet: (summary: number) => boolean,
  ): Verdict => {
    const [ours, theirs] = (['change', 'publishedChange'] as const).map((source) =>
      summarise(withPhysics.map((row) => row[source]?.[metric] ?? NaN)),
    );
    return { aim, found: show(ours), published: show(theirs), met: isMet(ours) };
  };
  const beats = (aim: string, rivals: readonly RobotPolicy[]): Verdict => {
    const wins = robot.tasks.filter(({ policies }) =>
      rivals.every((other) => policies.controller.score.mean < policies[other].score.mean),
    );
    const found = `${wins.length} of ${robot.tasks.length}`;
    return { aim, found, met: wins.length === robot.tasks.length };
  };
  return [
    judge(
      'The physics loss lowers M_phys on at least nine of the ten datasets',
      'phys',
      (changes) => changes.filter((change) => change < 0).length,
      (count) => `${count} of ${withPhysics.length}`,
      (count) => count >= 9,
    ),
    judge(
      'It lowers it by a median of 20% or more',
      'phys',
      median,
      percent,
      (change) => change <= -0.2,
    ),
    judge(
      'It makes M_rms at most 5% worse on any dataset',
      'rms',
      (changes) => Math.max(...changes),
      percent,
      (worst) => worst <= 0.05,
    ),
    beats('The controller beats both baselines on each task', ['copy', 'still']),
    beats('It also beats the rigid rule', ['rigid']),
  ];
}
