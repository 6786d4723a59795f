import type { Command } from 'commander';
import { inspectMeshFile } from '../../jobs/inspect.ts';
import { readInputFile } from '../../jobs/input-file.ts';
import { addCommand, printResult, rounded } from '../output.ts';
import type { OutputOptions } from '../output.ts';

export function addInspect(program: Command): void {
  addCommand(program, 'inspect', 'show what import makes of a mesh file')
    .argument('<mesh>', 'the mesh file')
    .action((file: string, options: OutputOptions) => {
      const report = inspectMeshFile(file, readInputFile(file));
      const lines = [
        `vertices        ${report.vertices}`,
        `triangles       ${report.triangles}`,
        `area            ${rounded(report.area)} (in the file's units)`,
        `components      ${report.components}`,
        `boundary loops  ${report.boundaryLoops}`,
        ...report.repairs.map((repair) => `repaired        ${repair.message}`),
      ];
      printResult(options, report, lines.join('\n'));
    });
}
