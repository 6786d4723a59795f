// A run's loss curves and scores, as CSV.
import { InputError } from '../../errors/input-error.ts';
import type { TableName } from '../../export/formats.ts';
import { type Cell, encodeCsv } from '../../formats/writers/csv.ts';
import type { StoredScores } from '../../learn/evaluation/evaluate.ts';
import { LOSS_NAMES } from '../../learn/losses/registry.ts';
import type { Project } from '../../project/project.ts';

const MEASURES = ['embedding', 'shortRollout', 'longRollout', 'meanShape'] as const;

function evaluationOf({ runs, path }: Project, name: string): StoredScores {
  const stored = runs.evaluation(runs.model(name));
  if (stored) return stored.evaluation;
  throw new InputError(`${path}: the model "${name}" has no scores yet. Evaluate it first.`);
}

export function runTable(project: Project, name: string, table: TableName): Uint8Array {
  const encode = (header: string[], rows: Cell[][]): Uint8Array =>
    encodeCsv(
      ['model', ...header],
      rows.map((row) => [name, ...row]),
    );
  switch (table) {
    case 'losses':
      return encode(
        ['step', 'stage', ...LOSS_NAMES.flatMap((loss) => [loss, `${loss}_held_out`])],
        project.runs
          .losses(project.runs.latest(name))
          .map(({ step, stage, train, heldOut }) => [
            step,
            stage,
            ...LOSS_NAMES.flatMap((loss) => [train[loss], heldOut?.[loss]]),
          ]),
      );
    case 'metrics': {
      const scores = evaluationOf(project, name);
      return encode(
        ['measure', 'rms_mm', 'sted', 'phys_n2'],
        MEASURES.map((key) => [key, scores[key].rms, scores[key].sted, scores[key].phys]),
      );
    }
    case 'errors': {
      const { learned, meanShape } = evaluationOf(project, name).errorOverTime;
      return encode(
        ['frame', 'learned_rms_mm', 'mean_shape_rms_mm'],
        learned.map((error, frame) => [frame, error, meanShape[frame]]),
      );
    }
  }
}
