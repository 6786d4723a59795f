// One motion, in the layouts that robots, trackers and NumPy write. The numbers are made here.
import { composed, quaternionOf, rotationVectorOf } from '../../core/linalg/quaternion.ts';

/** As a tool that points down is: far from no turn, and about none of the axes. */
const START = quaternionOf([2.2, -2.1, 0.3]);

/** In 1 s it travels (0.1, 0.2, 0.3) m and turns 90° about Z. It opens at 0.5 s. */
const SAMPLES = Array.from({ length: 26 }, (_, row) => {
  const time = row / 25;
  const turn = composed(START, quaternionOf([0, 0, (time * Math.PI) / 2]));
  return { row, time, place: [0.4 + 0.1 * time, 0.2 * time - 0.1, 0.3 + 0.3 * time], turn };
});

type Sample = (typeof SAMPLES)[number];

const lines = (header: string[], cells: (sample: Sample) => unknown[], mark: string, end = '\n') =>
  [...header, ...SAMPLES.map((sample) => cells(sample).join(mark)), ''].join(end);
const indexed = (name: string) => [0, 1, 2, 3, 4, 5].map((at) => `${name}_${at}`);
/** C's `%.18e`. */
const scientific = (value: number) => value.toExponential(18).replace(/e([+-])(\d)$/, 'e$10$2');
const yUp = ([x, y, z, ...rest]: number[]) => [x, z, -y, ...rest];

/** The TUM RGB-D benchmark's `groundtruth.txt`. */
export const tumLog = () =>
  lines(
    ['# ground truth trajectory', "# file: 'towel.bag'", '# timestamp tx ty tz qx qy qz qw'],
    ({ time, place, turn }) => [1305031098.6659 + time, ...place, ...turn].map((v) => v.toFixed(4)),
    ' ',
  );

/** `numpy.savetxt`, with the scalar part first and a gripper's width. */
export const numpyLog = (header = 't x y z qw qx qy qz gripper_width', delimiter = ' ') =>
  lines(
    [`# ${header}`],
    ({ time, place, turn }) =>
      [time, ...place, turn[3], ...turn.slice(0, 3), time < 0.5 ? 0.002 : 0.08].map(scientific),
    delimiter,
  );

/** `rostopic echo -p` of a `geometry_msgs/PoseStamped`. */
export const rosLog = () =>
  lines(
    [
      [
        '%time',
        ...['seq', 'stamp', 'frame_id'].map((name) => `field.header.${name}`),
        ...[...'xyz'].map((axis) => `field.pose.position.${axis}`),
        ...[...'xyzw'].map((axis) => `field.pose.orientation.${axis}`),
      ].join(),
    ],
    ({ row, place, turn }) => {
      const stamp = 1700000000000000000n + 40000000n * BigInt(row);
      return [stamp + 350000n, row, stamp, 'base_link', ...place, ...turn];
    },
    ',',
  );

/** `record.py` of Universal Robots' RTDE client. */
export const rtdeLog = () =>
  lines(
    [
      [
        'timestamp',
        ...['actual_q', 'target_TCP_pose', 'actual_TCP_pose', 'actual_TCP_speed'].flatMap(indexed),
        'actual_digital_output_bits',
      ].join(' '),
    ],
    ({ time, place, turn }) => [
      8231.416 + time,
      ...[0, -1.57, 1.57, -1.57, -1.57, 0],
      ...[0.5, 0.1, 0.6, 0, 3.14, 0],
      ...place,
      // Near a half turn, the controller may give either of a rotation's two short vectors.
      ...rotationVectorOf(turn.map((part) => (time < 0.3 ? part : -part))),
      ...[0.1, 0.2, 0.3, 0, 0, 1.57],
      0,
    ],
    ' ',
    '\r\n',
  );

/** Motive's CSV export, in millimetres with Y up. Format 1.25 has a row of parents. */
export function motiveLog(version = '1.23') {
  const row = (first: string, body: string, marker: string) =>
    ['', first, ...Array(8).fill(body), ...Array(3).fill(marker)].join();
  return lines(
    [
      `Format Version,${version},Take Name,towel,Take Notes,,Capture Frame Rate,25.000000,` +
        'Export Frame Rate,25.000000,Total Frames in Take,26,Total Exported Frames,26,' +
        'Rotation Type,Quaternion,Length Units,Millimeters,Coordinate Space,Global',
      '',
      row('Type', 'Rigid Body', 'Marker'),
      row('Name', 'hand', 'hand:Marker1'),
      row('ID', '"7A3F"', '"1:7A3F"'),
      ...(version === '1.25' ? [row('Parent', '', '')] : []),
      `,,${'Rotation,'.repeat(4)}${'Position,'.repeat(3)}Mean Marker Error${',Position'.repeat(3)}`,
      'Frame,Time (Seconds),X,Y,Z,W,X,Y,Z,,X,Y,Z',
    ],
    ({ row: frame, time, place, turn }) => [
      frame,
      ...[time, ...yUp(turn), ...yUp(place).map((v) => 1000 * v), 0.2].map((v) => v.toFixed(6)),
      ...(frame % 7 === 3 ? ['', '', ''] : [1, 2, 3]),
    ],
    ',',
    '\r\n',
  );
}
