import {
  SCRIPT_SECONDS,
  type ScriptRequest,
  type ScriptResult,
  type ScriptRunner,
} from '../scene/script/script-run.ts';
import { hashOf } from './hashes.ts';
import { runScript, runScriptInBackground } from './script-runner.ts';

const NOT_RUN: ScriptResult = {
  fault: { message: 'not run, since earlier scripts ran too long. Mend those first' },
};

/** Runs one scene's scripts. Once failed ones have taken SCRIPT_SECONDS in all, it runs no more. */
export class SceneScripts {
  private readonly mayBlock: boolean;
  /** Both by the hash of the request. */
  private readonly refused = new Map<string, ScriptRequest>();
  private readonly results = new Map<string, ScriptResult>();
  private wastedMs = 0;

  /** @param whenAsked What `run` does with a script that has not been run in the background. */
  constructor(whenAsked: 'block' | 'refuse' = 'block') {
    this.mayBlock = whenAsked === 'block';
  }

  /** Whether a script was turned away, which says nothing of that script. */
  get hasRefused(): boolean {
    return this.refused.size > 0;
  }

  readonly run: ScriptRunner = (request) => {
    const hash = hashOf(request);
    const known = this.results.get(hash);
    if (known) return known;
    if (this.mayBlock && this.hasTimeLeft())
      return this.charge(performance.now(), runScript(request));
    this.refused.set(hash, request);
    return NOT_RUN;
  };

  /** Runs those that were turned away, in order, so that `run` has their results from then on. */
  async runRefusedInBackground(signal: AbortSignal): Promise<void> {
    for (const [hash, request] of this.refused) {
      if (!this.hasTimeLeft()) break;
      const startedAt = performance.now();
      this.results.set(hash, this.charge(startedAt, await runScriptInBackground(request, signal)));
    }
    this.refused.clear();
  }

  /** A resolved scene has no more use for them, and they are as large as its tracks. */
  dropResults(): void {
    this.results.clear();
  }

  private hasTimeLeft(): boolean {
    return this.wastedMs < 1000 * SCRIPT_SECONDS;
  }

  private charge(startedAt: number, result: ScriptResult): ScriptResult {
    if (result.fault) this.wastedMs += performance.now() - startedAt;
    return result;
  }
}
