import { Option } from 'commander';
import type { Command } from 'commander';
import { InputError } from '../../errors/input-error.ts';
import { EXAMPLES } from '../../examples/examples.ts';
import { createFromExample, createFromSceneFile } from '../../jobs/projects/create.ts';
import { projectState } from '../../project/project-state.ts';
import { Project } from '../../project/project.ts';
import type { ProjectState } from '../../project/state.ts';
import type { SceneWarning } from '../../scene/warnings.ts';
import { addCommand, counted, type OutputOptions, printResult, warnOfScene } from '../output.ts';

interface Options extends OutputOptions {
  readonly scene?: string;
  readonly example?: string;
}

/** Only `new` gives it, since a dense mesh is slow but not wrong. */
function densityAdvice({ scene, mesh }: ProjectState): SceneWarning[] {
  if (!mesh.simplifyTo || scene.mesh.kind !== 'file') return [];
  const message = `the mesh is dense. "simplify": ${mesh.simplifyTo} would make it faster.`;
  return [{ kind: 'dense-mesh', message }];
}

export function addNew(program: Command): void {
  const names = EXAMPLES.map(({ name }) => name).join(', ');
  addCommand(program, 'new', 'create a project, with every file that its scene names copied in')
    .argument('<project>', 'the file to create; an existing one is refused')
    .option('--scene <file>', 'a scene file')
    .addOption(new Option('--example <name>', `one of: ${names}`).conflicts('scene'))
    .action(async (file: string, options: Options) => {
      if (options.scene !== undefined) createFromSceneFile(file, options.scene);
      else if (options.example !== undefined) createFromExample(file, options.example);
      else throw new InputError('Give either --scene FILE or --example NAME.');
      const state = await Project.use(file, projectState);
      const { mesh, sequences } = state;
      const warnings = [...state.warnings, ...densityAdvice(state)];
      warnOfScene(warnings);
      const { vertices, triangles, repairs } = mesh;
      printResult(
        options,
        { project: file, vertices, triangles, repairs, sequences: sequences.length, warnings },
        [
          `Created ${file}: ${vertices} vertices, ${counted(sequences.length, 'sequence')}.`,
          ...repairs.map((repair) => `Repaired: ${repair.message}`),
        ].join('\n'),
      );
    });
}
