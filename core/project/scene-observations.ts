import { InputError } from '../errors/input-error.ts';
import { splitMarkerTable } from '../formats/marker-table.ts';
import type { ImportedMesh } from '../mesh/imported-mesh.ts';
import type { SceneFiles } from '../scene/files.ts';
import { loadObservations } from '../scene/observations/load.ts';
import type { Observations } from '../scene/observations/observations.ts';
import type { ObservationsSpec } from '../scene/observations/specs.ts';
import type { Timing } from '../scene/observations/timing.ts';
import type { SequenceSpec } from '../scene/schema.ts';
import type { SceneWarning } from '../scene/warnings.ts';
import { hashOf } from './hashes.ts';
import type { SceneStarts } from './scene-starts.ts';
import type { StartKey } from './start-store.ts';

interface Entry {
  /** Of all that the reading depends on, but the mesh. */
  readonly key: string;
  readonly spec: ObservationsSpec;
  readonly timing: Timing;
  /** Frame 0. Null until it is simulated. */
  readonly start: Float64Array | null;
  reading?: { observations: Observations; warnings: SceneWarning[] } | InputError;
}

interface ObservedScene {
  readonly sequences: readonly (SequenceSpec & { readonly startKey?: StartKey })[];
  readonly frameRate: number;
}

/** The observations of a scene's sequences. Each table is read once, when it is first needed. */
export class SceneObservations {
  private readonly imported: ImportedMesh;
  private readonly entries = new Map<string, Entry>();

  /** @param earlier Of the same mesh and files. */
  constructor(
    { sequences, frameRate }: ObservedScene,
    imported: ImportedMesh,
    files: SceneFiles,
    starts: SceneStarts,
    earlier?: SceneObservations,
  ) {
    this.imported = imported;
    for (const { name, frames, motion, observations: spec, startKey } of sequences) {
      if (!spec) continue;
      const timing = { motion, seconds: (frames - 1) / frameRate, files };
      const start = startKey ? (starts.read(startKey)?.shape ?? null) : imported.mesh.positions;
      const key = hashOf(spec, motion, timing.seconds, [start && startKey]);
      const kept = earlier?.entries.get(name);
      this.entries.set(name, kept?.key === key ? kept : { key, spec, timing, start });
    }
  }

  of(sequence: string): Observations {
    const reading = this.read(sequence);
    if (!reading) throw new InputError(`The sequence "${sequence}" has no observations.`);
    if (reading instanceof InputError) throw reading;
    return reading.observations;
  }

  /** An edit to the cloth may leave observations unreadable. That stops only a fit. */
  warnings(sequence: string): SceneWarning[] {
    const reading = this.read(sequence);
    if (!(reading instanceof InputError)) return reading?.warnings ?? [];
    return [{ kind: 'invalid-observations', message: reading.message }];
  }

  private read(sequence: string): Entry['reading'] {
    const entry = this.entries.get(sequence);
    if (!entry || entry.reading) return entry?.reading;
    const warnings: SceneWarning[] = [];
    try {
      const { spec, timing, start } = entry;
      const table = splitMarkerTable(timing.files(spec.path), spec.path);
      const warn = (warning: SceneWarning): number => warnings.push(warning);
      const observations = loadObservations(spec, table, this.imported, timing, warn, start);
      return (entry.reading = { observations, warnings });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return (entry.reading = error);
    }
  }
}
