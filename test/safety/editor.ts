import type { ProjectState } from '../../core/project/state.ts';
import type { ServiceClient } from '../../core/service/api/client.ts';

export const EDIT_KINDS = ['scene', 'file', 'model'] as const;

/** All that an Editor changes. None of it changes a result. */
export function edited({ scene, files, runs }: ProjectState) {
  return { lastName: scene.sequences.at(-1)?.name, files, models: runs.map(({ name }) => name) };
}

type Edited = ReturnType<typeof edited>;

/** Makes numbered edits, and knows what the project may hold after each. */
export class Editor {
  /** What was acknowledged and, where an edit got no reply, the same with that edit. */
  possible: Edited[] = [];
  private count = 0;

  async edit(client: ServiceClient, kind: (typeof EDIT_KINDS)[number]) {
    const state = (await client.get('project', {})) as ProjectState;
    const { scene, files, runs } = state;
    const name = `edit ${String(++this.count).padStart(3, '0')}`;
    const send = async (change: Partial<Edited>, request: Promise<unknown>) => {
      const after = { ...edited(state), ...change };
      this.possible = [edited(state), after];
      await request;
      this.possible = [after];
    };
    if (kind === 'scene') {
      const sequences = scene.sequences.with(-1, { ...scene.sequences.slice(-1)[0], name });
      await send(
        { lastName: name },
        client.post('replaceScene', { scene: { ...scene, sequences } }),
      );
    } else if (kind === 'file') {
      const bytes = Buffer.alloc(50_000, name);
      await send(
        { files: [...files, name].sort() },
        client.upload('addFile', { fileName: name }, bytes),
      );
    } else {
      await send({ models: [name] }, client.post('renameRun', { run: runs[0].name, to: name }));
    }
  }
}
