// A result is stored under a hash of what made it. Names are left out: renaming redoes nothing.
import { createHash } from 'node:crypto';
import { DEFAULT_SETTINGS, type TrainingSettings } from '../learn/settings.ts';
import type { Cloth } from '../scene/cloth.ts';

function withSortedKeys(_key: string, value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return hashOf(value);
  if (value === null || typeof value !== 'object' || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Of typed arrays by their bytes, and of anything else by its JSON, whatever the order of keys. */
export function hashOf(...parts: readonly unknown[]): string {
  const hash = createHash('sha256');
  for (const part of parts) {
    const bytes = ArrayBuffer.isView(part)
      ? new Uint8Array(part.buffer, part.byteOffset, part.byteLength)
      : Buffer.from(JSON.stringify(part, withSortedKeys));
    hash.update(`${bytes.length}:`).update(bytes);
  }
  return hash.digest('hex');
}

/** What a model must share with a cloth to be played on its motions. */
export function hashRig({ mesh, grasps, frameRate }: Cloth): string {
  const held = grasps.map((grasp) => grasp.vertices);
  return hashOf(mesh.positions, mesh.triangles, held, frameRate);
}

export function hashCloth(cloth: Cloth): string {
  const reaches = cloth.grasps.map(({ reach }) => reach);
  const grasps = reaches.some((reach) => reach !== undefined) ? reaches : undefined;
  return hashOf(hashRig(cloth), { ...cloth, mesh: undefined, grasps });
}

/** The settings of project format 1, whose stored hashes cover them all. This list never changes. */
const ALWAYS_HASHED = new Set(
  `seed backend split features frame latent convolutions expansion dynamics modes layers
  hidden ensemble batch rollouts unroll noise carry dropout decay history keep loss.recon
  loss.vert loss.ephys loss.sim loss.mphys steps.embedding steps.dynamics steps.joint
  rate.embedding rate.dynamics rate.joint`.split(/\s+/),
);

/** A later setting counts only away from its default, so that adding one outdates no stored run. */
export function hashedSettings(settings: TrainingSettings): Partial<TrainingSettings> {
  const counts = ([key, value]: [string, unknown]): boolean =>
    ALWAYS_HASHED.has(key) || value !== DEFAULT_SETTINGS[key as keyof TrainingSettings];
  return Object.fromEntries(Object.entries(settings).filter(counts));
}
