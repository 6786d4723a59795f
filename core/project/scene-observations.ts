import { InputError } from '../errors/input-error.ts';
import { splitMarkerTable } from '../formats/marker-table.ts';
import type { ImportedMesh } from '../mesh/imported-mesh.ts';
import type { SceneFiles } from '../scene/files.ts';
import { loadObservations } from '../scene/observations/load.ts';
import type { Observations } from '../scene/observations/observations.ts';
import type { ObservationsSpec } from '../scene/observations/specs.ts';
import type { Timing } from '../scene/observations/timing.ts';
import type { Scene } from '../scene/schema.ts';
import type { SceneWarning } from '../scene/warnings.ts';
import { hashOf } from './hashes.ts';

interface Entry {
  /** Of all that the reading depends on, but the mesh. */
  readonly key: string;
  readonly spec: ObservationsSpec;
  readonly timing: Timing;
  reading?: { observations: Observations; warnings: SceneWarning[] } | InputError;
}

/** The observations of a scene's sequences. Each table is read once, when it is first needed. */
export class SceneObservations {
  private readonly imported: ImportedMesh;
  private readonly entries = new Map<string, Entry>();

  /** @param earlier Of the same mesh and files. */
  constructor(
    { sequences, frameRate }: Scene,
    imported: ImportedMesh,
    files: SceneFiles,
    earlier?: SceneObservations,
  ) {
    this.imported = imported;
    for (const { name, frames, motion, observations: spec } of sequences) {
      if (!spec) continue;
      const timing = { motion, seconds: (frames - 1) / frameRate, files };
      const key = hashOf(spec, motion, timing.seconds);
      const kept = earlier?.entries.get(name);
      this.entries.set(name, kept?.key === key ? kept : { key, spec, timing });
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
      const { spec, timing } = entry;
      const table = splitMarkerTable(timing.files(spec.path), spec.path);
      const observations = loadObservations(spec, table, this.imported, timing, (warning) =>
        warnings.push(warning),
      );
      return (entry.reading = { observations, warnings });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return (entry.reading = error);
    }
  }
}
