// What a copy of a project remembers of being a shard, so that a merge can name the absent ones.
import { z } from 'zod';
import type { FileStore } from './file-store.ts';

export const MOST_SHARDS = 10_000;

const shardNumber = z.number().int().min(1).max(MOST_SHARDS);

const labelSchema = z.object({
  index: shardNumber,
  count: shardNumber,
  /** False where some of the scene's sequences were left out on purpose. */
  coversScene: z.boolean(),
  /** Those of every shard, each with the `index` of the one that simulates it. */
  sequences: z.array(
    z.object({ name: z.string(), inputHash: z.string(), frames: z.number(), shard: shardNumber }),
  ),
});

export type ShardLabel = z.infer<typeof labelSchema>;
export type AssignedSequence = ShardLabel['sequences'][number];

/** A stored file never changes, so each new label takes the next number. */
function keyOf(serial: number): string {
  return `.shard/${serial}.json`;
}

function lastSerial(files: FileStore): number {
  const keys = new Set(files.paths());
  let serial = 0;
  while (keys.has(keyOf(serial + 1))) serial++;
  return serial;
}

export function readShardLabel(files: FileStore): ShardLabel | undefined {
  const serial = lastSerial(files);
  if (serial === 0) return undefined;
  const text = new TextDecoder().decode(files.read(keyOf(serial)));
  try {
    return labelSchema.parse(JSON.parse(text));
  } catch {
    // Frames are matched by their hashes, so without a label only the messages are poorer.
    return undefined;
  }
}

export function writeShardLabel(files: FileStore, label: ShardLabel): void {
  const json = JSON.stringify(labelSchema.parse(label));
  if (json === JSON.stringify(readShardLabel(files))) return;
  files.add(keyOf(lastSerial(files) + 1), Buffer.from(json));
}
