// What `export` and `rollout` share: which frames to write, and how.
import { type Command, Option } from 'commander';
import { InputError } from '../errors/input-error.ts';
import { idsOf, SEQUENCE_FORMATS, type SequenceFormat } from '../export/formats.ts';
import { exportWarnings } from '../export/warnings.ts';
import type { FrameSource } from '../formats/writers/clip.ts';
import { allSequences, type ClipOptions, clipsOf } from '../jobs/exporting/clips.ts';
import { exportDataset, exportSequence, formatAt } from '../jobs/exporting/export.ts';
import type { Project } from '../project/project.ts';
import { interruption } from './foreground.ts';
import { counted, type OutputOptions, warn } from './output.ts';

export interface FrameOptions extends OutputOptions, ClipOptions {
  readonly sequence?: string;
  readonly all?: boolean;
  readonly format?: SequenceFormat;
  readonly out: string;
}

interface WrittenFrames<Source> {
  readonly sources: Source[];
  readonly result: {
    out: string;
    frames: number;
    vertices: number;
    files: number;
    warnings?: string[];
  };
  /** Such as "Wrote 60 frames to a.npy". */
  readonly summary: string;
}

export function addFrameOptions(command: Command, sequenceHelp: string): Command {
  const formats = idsOf(SEQUENCE_FORMATS);
  return command
    .option('--sequence <name>', sequenceHelp)
    .addOption(new Option('--all', 'every sequence, to a folder or a .zip').conflicts('sequence'))
    .addOption(
      new Option(
        '--format <format>',
        'the format within a folder or a .zip (with --all, npz by default)',
      ).choices(formats),
    )
    .option('--original-mesh', "use the mesh file's own vertices, faces, UVs, units and axes")
    .requiredOption('--out <file>', `where to write; frames may be .${formats.join(', .')}`);
}

export async function writeFrames<Source extends FrameSource>(
  project: Project,
  options: FrameOptions,
  framesOf: (sequence: string) => Source,
): Promise<WrittenFrames<Source>> {
  const { sequence, all, out, format } = options;
  if (sequence === undefined && !all) throw new InputError('Give either --sequence NAME or --all.');
  const names = sequence === undefined ? allSequences(project) : [sequence];
  const sources = new Map(names.map((name) => [name, framesOf(name)]));
  const clips = clipsOf(project, sources, options);
  const destination = { out, format, signal: interruption() };
  const { files } = await (all
    ? exportDataset(project, clips, destination)
    : exportSequence(project, clips[0], destination));
  const warnings = await exportWarnings(clips, formatAt(destination), all === true);
  warnings.forEach(warn);
  const frames = clips.reduce((sum, { frameCount }) => sum + frameCount, 0);
  const place = files > 1 ? `${files} files ${all ? 'in' : 'at'} ${out}` : out;
  return {
    sources: [...sources.values()],
    result: {
      out,
      frames,
      vertices: clips[0].vertexCount,
      files,
      ...(warnings.length > 0 && { warnings }),
    },
    summary: `Wrote ${counted(frames, 'frame')} to ${place}`,
  };
}
