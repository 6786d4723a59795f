import type { Command } from 'commander';
import type { ImportOptions } from '../../formats/mesh-readers.ts';
import { readInputFile } from '../../jobs/projects/input-file.ts';
import { inspectMeshFile } from '../../jobs/projects/inspect.ts';
import { describeAdvice } from '../../mesh/joining/advice.ts';
import { MAX_FILE_VERTICES, MAX_VERTICES } from '../../mesh/limits.ts';
import { wholeNumber } from '../options.ts';
import { addCommand, type OutputOptions, printResult, rounded } from '../output.ts';

const LISTED_PIECES = 20;

export function addInspect(program: Command): void {
  addCommand(program, 'inspect', 'show what import makes of a mesh file')
    .argument('<mesh>', 'the mesh file')
    .option('--pieces <list>', 'keep only these pieces, such as 0,2', (text: string) =>
      text.split(',').map(wholeNumber(0, MAX_FILE_VERTICES)),
    )
    .option('--simplify <vertices>', 'keep about this many', wholeNumber(4, MAX_VERTICES))
    .action((file: string, options: OutputOptions & ImportOptions) => {
      const report = inspectMeshFile(file, readInputFile(file), {
        ...options,
        files: readInputFile,
      });
      const pieces = report.components > 1 ? report.pieces.slice(0, LISTED_PIECES) : [];
      const lines = [
        `vertices        ${report.vertices}`,
        `triangles       ${report.triangles}`,
        `area            ${rounded(report.area)} (in the file's units)`,
        `components      ${report.components}`,
        ...pieces.map(
          ({ index, vertices, area, firstVertex }) =>
            `  piece ${index}`.padEnd(16) +
            `${vertices} vertices from vertex ${firstVertex}, area ${rounded(area)}`,
        ),
        `boundary loops  ${report.boundaryLoops}`,
        ...report.repairs.map((repair) => `repaired        ${repair.message}`),
        ...report.advice.map((advice) => `advice          ${describeAdvice(advice, 1)}`),
      ];
      if (report.simplifyTo) {
        lines.push(`This mesh is dense. "simplify": ${report.simplifyTo} would make it faster.`);
      }
      printResult(options, report, lines.join('\n'));
    });
}
