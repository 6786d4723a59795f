import { bytesOf } from '../../core/formats/writers/bytes.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import { FRAME_SIZE, VERTICES } from '../project/fixtures.ts';

/** A sheet that rises by 1 m from each sample to the next. */
export function risingPc2(sampleRate: number, samples: number) {
  const { positions } = createSheet({ resolution: 5, size: 1 });
  const points = new Float32Array(samples * FRAME_SIZE).map((_, at) =>
    at % 3 === 2 ? Math.floor(at / FRAME_SIZE) : positions[at % FRAME_SIZE],
  );
  const header = [
    Int32Array.of(1, VERTICES),
    Float32Array.of(0, sampleRate),
    Int32Array.of(samples),
  ];
  return Buffer.concat([Buffer.from('POINTCACHE2\0'), ...[...header, points].map(bytesOf)]);
}
