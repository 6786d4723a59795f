import { InvalidArgumentError, Option } from 'commander';
import type { Command } from 'commander';
import { planTraining, train } from '../../jobs/models/train.ts';
import { describeUnknownMaterial, PRESETS, trainingSettingsSchema } from '../../learn/settings.ts';
import { Project } from '../../project/project.ts';
import { inForeground } from '../foreground.ts';
import { warnOfTrainingProblems } from '../health.ts';
import { threadsOption } from '../options.ts';
import { addCommand, duration, type OutputOptions, printResult, warn } from '../output.ts';

type Changes = Readonly<Record<string, string>>;

export interface SettingsOptions {
  readonly preset?: string;
  readonly set?: Changes;
  readonly seed?: string;
  readonly backend?: string;
}

interface Options extends OutputOptions, SettingsOptions {
  readonly name: string;
  readonly threads?: number;
}

function addChange(text: string, changes?: Changes): Changes {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('Write it as KEY=VALUE.');
  return { ...changes, [text.slice(0, at)]: text.slice(at + 1) };
}

/** Undefined where there are none, so that a name in use keeps its settings. */
export function changesOf({ set, seed, backend }: SettingsOptions): Changes | undefined {
  const given = Object.entries({ seed, backend }).flatMap(([key, value]) =>
    value === undefined ? [] : [[key, value] as const],
  );
  return given.length === 0 ? set : { ...set, ...Object.fromEntries(given) };
}

function settingsHelp(): string {
  const row = (key: string, text = ''): string => `  ${key.padEnd(20)} ${text}`;
  const keys = Object.entries(trainingSettingsSchema.shape);
  return [
    '\nPresets:',
    ...Object.entries(PRESETS).map(([name, { summary }]) => row(name, summary)),
    '\nKeys for --set:',
    ...keys.map(([key, type]) => row(key, type.description)),
  ].join('\n');
}

export function addSettingsOptions(command: Command): Command {
  return command
    .option('--preset <name>', 'the settings to start from (default: quick)')
    .option('--set <key=value>', 'change one setting; may be repeated', addChange)
    .option('--seed <n>', 'short for --set seed=N')
    .addOption(
      new Option('--backend <name>', 'short for --set backend=NAME').choices(
        trainingSettingsSchema.shape.backend.options,
      ),
    )
    .addHelpText('after', settingsHelp);
}

export function addTrain(program: Command): void {
  const command = addCommand(program, 'train', 'train a model, or resume its training')
    .argument('<project>', 'the project file')
    .requiredOption('--name <model>', 'what to call the model');
  addSettingsOptions(command)
    .addOption(threadsOption())
    .action(async (file: string, options: Options) => {
      const { name, preset } = options;
      const settings = changesOf(options);
      const result = await Project.use(file, async (project) => {
        const request = { name, preset, settings };
        planTraining(project, request);
        // Before the training, which may take hours.
        const problems = await warnOfTrainingProblems(project);
        const trained = await inForeground(options.threads, (context) =>
          train(project, request, context),
        );
        return { ...trained, problems };
      });
      if (!result.physicsLosses) {
        warn(describeUnknownMaterial(result.settings).replace('The', 'the'));
      }
      const text =
        result.status === 'up-to-date'
          ? `The model "${name}" is up to date.`
          : `Trained "${name}" to step ${result.steps} in ${duration(result.seconds)}.`;
      const { backend } = result;
      const used = backend
        ? `\nIt used the ${backend.name} back end, because ${backend.reason}.`
        : '';
      printResult(options, result, text + used);
    });
}
