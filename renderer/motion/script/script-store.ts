import { defineStore } from 'pinia';
import { shallowReactive, watch } from 'vue';
import type { ScriptFault } from '../../../core/scene/script/script-run.ts';
import { useProject } from '../../project/project-store.ts';
import type { SceneEdit } from '../../project/scene-edit.ts';
import { useTrack } from '../track-store.ts';
import { checkScript } from './check-script.ts';

const TYPING_PAUSE_MS = 350;

interface ScriptDraft {
  readonly source: string;
  /** Undefined while it is being checked. */
  readonly fault?: ScriptFault;
  readonly checking: AbortController;
}

function changeScript(name: string, source: string): SceneEdit {
  return {
    label: 'change script',
    run: `script of ${name}`,
    apply: (scene) => ({
      ...scene,
      sequences: scene.sequences.map((each) =>
        each.name === name && each.motion.kind === 'script'
          ? { ...each, motion: { ...each.motion, source } }
          : each,
      ),
    }),
  };
}

/** Typed scripts, by sequence. One is saved as soon as it runs, and is kept here until then. */
export const useScripts = defineStore('scripts', () => {
  const [project, shown] = [useProject(), useTrack()];
  const drafts = shallowReactive(new Map<string, ScriptDraft>());
  watch(
    () => project.state?.path,
    () => [...drafts.keys()].forEach(discard),
  );

  function discard(name: string): void {
    drafts.get(name)?.checking.abort();
    drafts.delete(name);
  }

  async function type(name: string, source: string): Promise<void> {
    drafts.get(name)?.checking.abort();
    const draft: ScriptDraft = { source, checking: new AbortController() };
    const { signal } = draft.checking;
    drafts.set(name, draft);
    await new Promise((resume) => setTimeout(resume, TYPING_PAUSE_MS));
    const sequence = project.scene.sequences.find((each) => each.name === name);
    if (signal.aborted || !sequence || !shown.cloth) return;
    const fault = await checkScript(source, sequence, shown.cloth, signal);
    if (signal.aborted) return;
    const isSaved = !fault && (await project.edit(changeScript(name, source)));
    if (signal.aborted) return;
    if (isSaved) drafts.delete(name);
    else drafts.set(name, { ...draft, fault: fault ?? { message: 'the service refused it' } });
  }

  return { drafts, type, discard };
});
