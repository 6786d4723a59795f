import { crc32, deflateSync } from 'node:zlib';

/** One pixel wide, with these colours from the top down. */
export function stripedPng(...colors: number[][]): Buffer {
  const chunk = (type: string, data: Buffer) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    const whole = Buffer.concat([Buffer.alloc(4), body, Buffer.alloc(4)]);
    whole.writeUInt32BE(data.length);
    whole.writeUInt32BE(crc32(body), whole.length - 4);
    return whole;
  };
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', Buffer.of(0, 0, 0, 1, 0, 0, 0, colors.length, 8, 2, 0, 0, 0)),
    chunk('IDAT', deflateSync(Buffer.from(colors.flatMap((color) => [0, ...color])))),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

/** Two squares side by side in the plane z = 0. The left one is printed, with v along Y. */
export const FLAG_OBJ = `mtllib my flag.mtl
v 0 0 0
v 0.5 0 0
v 1 0 0
v 0 0.5 0
v 0.5 0.5 0
v 1 0.5 0
vt 0 0
vt 1 0
vt 1 1
vt 0 1
usemtl printed side
f 1/1 2/2 5/3 4/4
usemtl bare
f 2/1 3/2 6/3 5/4
`;

export const flagMtl = (map = 'print.png') =>
  `newmtl bare\nKd 1 1 1\n\nnewmtl printed side\nKd 1 1 1\nmap_Kd ${map}\n`;
