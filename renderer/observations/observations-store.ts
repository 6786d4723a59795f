import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import { splitMarkerTable } from '../../core/formats/marker-table.ts';
import { titleLengthUnit } from '../../core/formats/table-header.ts';
import { MAX_FILE_BYTES } from '../../core/formats/text.ts';
import { METRES_IN } from '../../core/scene/motions/file-columns.ts';
import type { ObservationsSpec } from '../../core/scene/observations/specs.ts';
import { decodeObservations } from '../../core/service/api/binary.ts';
import { editSequence } from '../motion/motion-edits.ts';
import { useWarnings } from '../motion/warnings-store.ts';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { useLoaded } from '../project/use-loaded.ts';
import { useSelection } from '../shell/selection-store.ts';
import { readFiles } from '../ui/choose-files.ts';

type Bytes = Uint8Array<ArrayBuffer>;

/** Observations whose dialog is open. */
export interface ObservationsDraft {
  readonly spec: ObservationsSpec;
  readonly bytes: Bytes;
  /** Of the sequence's motion table, whose clock the observations may share. */
  readonly motionBytes?: Bytes;
  /** The project does not hold the file yet. */
  readonly isNew: boolean;
}

async function storedFile(path: string): Promise<Bytes> {
  return new Uint8Array(await service.get('storedFile', { path }));
}

/** Motive states its unit in a title, and has Y up. */
function suggestedSpec(bytes: Bytes, path: string): ObservationsSpec {
  const { rows, dataAt } = splitMarkerTable(bytes, path).text;
  const scale = METRES_IN.get(titleLengthUnit(rows.slice(0, dataAt)) ?? '') ?? 1;
  return { path, scale, up: rows[0].cells[0] === 'Format Version' ? 'y' : 'z', relative: false };
}

/** The selected sequence's observations. */
export const useObservations = defineStore('observations', () => {
  const [project, selection, warnings] = [useProject(), useSelection(), useWarnings()];
  const draft = shallowRef<ObservationsDraft>();

  const loaded = useLoaded(
    () => {
      const { sequence } = selection;
      if (!sequence?.observations) return undefined;
      if (warnings.ofSelected.some(({ kind }) => kind === 'invalid-observations')) return undefined;
      const { inputHash, awaitsStart } = selection.sequenceState ?? {};
      return JSON.stringify([project.current.path, sequence, inputHash, awaitsStart]);
    },
    async () =>
      decodeObservations(
        await service.get('observations', { sequence: selection.sequence?.name ?? '' }),
      ),
  );

  async function open(spec: ObservationsSpec, bytes: Bytes, isNew: boolean): Promise<void> {
    const motion = selection.sequence?.motion;
    const motionBytes = motion?.kind === 'file' ? await storedFile(motion.path) : undefined;
    draft.value = { spec, bytes, motionBytes, isNew };
    selection.step = 'motion';
  }

  async function openFile(file: File): Promise<void> {
    const [bytes] = await readFiles([file], MAX_FILE_BYTES);
    await open(suggestedSpec(bytes, file.name), bytes, true);
  }

  async function openAttached(): Promise<void> {
    const spec = selection.sequence?.observations;
    if (spec) await open(spec, await storedFile(spec.path), false);
  }

  /** With none, removes them. */
  function save(label: string, observations?: ObservationsSpec): Promise<boolean> {
    return project.edit(
      editSequence(label, selection.sequenceIndex, (sequence) => ({ ...sequence, observations })),
    );
  }

  async function confirm({ spec, bytes, isNew }: ObservationsDraft): Promise<void> {
    draft.value = undefined;
    if (!isNew) return void (await save('change observations', spec));
    const { path } = await service.upload('addFile', { fileName: spec.path }, bytes);
    await save('attach observations', { ...spec, path });
  }

  return { draft, loaded, openFile, openAttached, save, confirm };
});
