import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { composed, quaternionOf } from '../../core/linalg/quaternion.ts';
import { ResolvedScene } from '../../core/project/resolved-scene.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { suggestMotion } from '../../core/scene/motions/file-suggestion.ts';
import { parseScene } from '../../core/scene/schema.ts';
import { NO_OUTSIDE_DATA, outsideData } from '../support/outside-data.ts';
import { motiveLog, numpyLog, rosLog, rtdeLog, tumLog } from '../support/robot-logs.ts';

/** 1 s of a grasp that rests at the origin. */
function play(table: string, motion: object) {
  const scene = parseScene({
    mesh: { kind: 'sheet', resolution: 3 },
    material: { fabric: 'cotton' },
    grasps: [{ name: 'hand', vertices: [0] }],
    sequences: [{ name: 's', frames: 61, motion: { kind: 'file', path: 'm.csv', ...motion } }],
  });
  const resolved = new ResolvedScene(scene, () => Buffer.from(table));
  const { track } = resolved.sequence('s');
  return {
    pose: (frame: number) => [...posesAt(track, frame)],
    turn: (frame: number) => [...posesAt(track, frame)].slice(3),
    opensAt: track.closed?.indexOf(0),
    closed: track.closed,
    kinds: resolved.warnings().map(({ kind }) => kind),
    messages: resolved.warnings().map(({ message }) => message),
  };
}

const near = (values: number[], digits = 9) => values.map((part) => expect.closeTo(part, digits));
const named = (prefix: string, parts: string) => [...parts].map((part) => prefix + part);
const aboutZ = (degrees: number) => quaternionOf([0, 0, (degrees * Math.PI) / 180]);
const suggest = (table: string, grasps = ['hand']) =>
  suggestMotion(Buffer.from(table), 'm.csv', grasps);

const NUMPY = {
  time: 't',
  hand: {
    position: named('', 'xyz'),
    quaternion: named('q', 'xyzw'),
    closed: { column: 'gripper_width', below: 0.04 },
  },
};
const MOTIVE = {
  scale: 0.001,
  up: 'y',
  columns: {
    hand: { position: named('hand_position_', 'xyz'), quaternion: named('hand_rotation_', 'xyzw') },
  },
};
const COMMAS = 't,x,y,z,qw,qx,qy,qz,gripper_width';

describe.each([
  [
    'TUM',
    tumLog(),
    {
      columns: {
        time: 'timestamp',
        hand: { position: named('t', 'xyz'), quaternion: named('q', 'xyzw') },
      },
    },
  ],
  [
    'TUM without a header',
    tumLog().replace(/^#.*\n/gm, ''),
    { columns: { time: 0, hand: { position: [1, 2, 3], quaternion: [4, 5, 6, 7] } } },
  ],
  ['numpy.savetxt', numpyLog(), { columns: NUMPY }],
  ['numpy.savetxt with commas', numpyLog(COMMAS, ','), { columns: NUMPY }],
  ['numpy.savetxt with commas in the header only', numpyLog(COMMAS), { columns: NUMPY }],
  ['numpy.savetxt with commas in the rows only', numpyLog(undefined, ','), { columns: NUMPY }],
  [
    'rostopic echo -p',
    rosLog(),
    {
      columns: {
        hand: {
          position: named('field.pose.position.', 'xyz'),
          quaternion: named('field.pose.orientation.', 'xyzw'),
        },
      },
    },
  ],
  [
    'UR RTDE',
    rtdeLog(),
    {
      columns: {
        time: 'timestamp',
        hand: {
          position: named('actual_TCP_pose_', '012'),
          rotationVector: named('actual_TCP_pose_', '345'),
        },
      },
    },
  ],
  ['OptiTrack 1.23', motiveLog(), MOTIVE],
  ['OptiTrack 1.25', motiveLog('1.25'), MOTIVE],
])('%s', (_, table, mapping) => {
  const { hand } = mapping.columns;

  test.each([
    ['as a scene maps it', { ...mapping, relative: true }],
    ['as it is suggested', suggest(table).motion],
  ])('moves and turns a grasp, %s', (_, motion) => {
    const { pose, opensAt, kinds } = play(table, motion);
    expect(pose(30)).toEqual(near([0.05, 0.1, 0.15, ...aboutZ(45)], 3));
    expect(pose(60)).toEqual(near([0.1, 0.2, 0.3, ...aboutZ(90)], 3));
    // The first open row is at 0.52 s.
    expect(opensAt).toBe('closed' in hand ? 32 : undefined);
    expect(kinds).toEqual([]);
  });

  test('warns of what a mapping of positions leaves out, unless it is declined', () => {
    const kindsWith = (columns: object) =>
      play(table, { ...mapping, relative: true, columns: { ...mapping.columns, hand: columns } })
        .kinds;
    const gripper = 'closed' in hand ? ['unused-gripper'] : [];
    expect(kindsWith(hand.position)).toEqual(['unused-rotation', ...gripper]);
    expect(kindsWith({ position: hand.position, quaternion: null, closed: null })).toEqual([]);
  });
});

test("the unit in OptiTrack's title is heeded", () => {
  expect(() => play(motiveLog(), { ...MOTIVE, scale: 1 })).toThrow('Set "scale" to 0.001');
});

describe('a rotation', () => {
  const tableOf = (turns: number[][]) =>
    [
      'time,hand_x,hand_y,hand_z,qx,qy,qz,qw',
      ...turns.map((turn, row) => [row / (turns.length - 1), 0, 0, 0, ...turn].join()),
    ].join('\n');
  const turned = (turns: number[][], more = {}, hand: object = { quaternion: [4, 5, 6, 7] }) =>
    play(tableOf(turns), { columns: { hand }, ...more });

  test('has an even speed between rows', () => {
    expect(turned([aboutZ(0), aboutZ(160)]).turn(15)).toEqual(near(aboutZ(40)));
  });

  test('goes on through two full turns without a jump in sign', () => {
    const { turn } = turned(Array.from({ length: 7 }, (_, row) => aboutZ((120 * row) % 360)));
    for (let frame = 0; frame <= 60; frame++) expect(turn(frame)).toEqual(near(aboutZ(12 * frame)));
  });

  test('is the same whatever the signs, the lengths and the way that the tool is mounted', () => {
    const part = fc.integer({ min: -300, max: 300 }).map((value) => value / 100);
    const factor = fc.constantFrom(1, -1, 0.5, -3);
    const path = [aboutZ(0), quaternionOf([0.5, 0.2, 0]), quaternionOf([1, -0.4, 0.9])];
    const expected = turned(path).turn(47);
    fc.assert(
      fc.property(
        fc.tuple(part, part, part),
        fc.tuple(factor, factor, factor),
        (mount, factors) => {
          const logged = path.map((turn, row) =>
            composed(quaternionOf(mount), turn).map((value) => value * factors[row]),
          );
          expect(turned(logged, { relative: true }).turn(47)).toEqual(near(expected));
        },
      ),
    );
  });

  test.each([
    [
      [1, 0, 0],
      [1, 0, 0],
    ],
    [
      [0, 1, 0],
      [0, 0, 1],
    ],
    [
      [0, 0, 1],
      [0, -1, 0],
    ],
  ] as [number, number, number][][])('about %j with Y up is about %j', (inFile, inWorld) => {
    const { turn } = turned([aboutZ(0), quaternionOf(inFile)], { up: 'y', scale: 0.01 });
    expect(turn(60)).toEqual(near(quaternionOf(inWorld)));
  });

  test('is refused where it is zero, or starts turned and is not relative', () => {
    expect(() => turned([aboutZ(0), [0, 0, 0, 0]])).toThrow(/line 3: .* is not a rotation/);
    expect(() => turned([aboutZ(30), aboutZ(40)])).toThrow('"hand" starts turned by 30°');
  });

  test('is doubted where it is too long, in degrees, or listed with w first', () => {
    const still = [aboutZ(0), aboutZ(0)];
    expect(turned([aboutZ(0), [0, 0, 0, 2]]).messages).toEqual([
      expect.stringContaining('has a length of 2'),
    ]);
    expect(turned([aboutZ(0), [0, 0, 90, 0]], {}, { rotationVector: [4, 5, 6] }).messages).toEqual([
      expect.stringContaining('not in degrees'),
    ]);
    expect(turned(still, { relative: true }, { quaternion: [7, 4, 5, 6] }).messages).toEqual([
      expect.stringContaining('x, y, z, w: "qx", "qy", "qz", "qw"'),
    ]);
  });
});

describe('a gripper', () => {
  const gripped = (values: unknown[], closed: unknown) => {
    const rows = values.map((value, row) => `${1700000000.1 + row / 3},0,0,0,${value}`);
    return play(['time,hand_x,hand_y,hand_z,g', ...rows].join('\n'), {
      columns: { hand: { closed } },
    });
  };

  test.each([
    [[1, 0, 1, 1], 'g'],
    [['True', 'False', 'TRUE', 'true'], 4],
    [[0.001, 0.08, 0.002, 0.002], { column: 'g', below: 0.01 }],
    [[230, 3, 228, 228], { column: 'g', above: 100 }],
  ])('of %j opens and closes at its rows', (values, closed) => {
    const expected = Uint8Array.from({ length: 61 }, (_, at) => Number(at < 20 || at >= 40));
    expect(gripped(values, closed).closed).toEqual(expected);
  });

  test('needs a threshold for a width, and is doubted if it never closes', () => {
    expect(() => gripped([0, 0.08, 0, 0], 'g')).toThrow(
      'line 3, column g: 0.08 is neither 0 nor 1',
    );
    expect(gripped([5, 80, 5, 5], { column: 'g', below: 0.01 }).kinds).toEqual(['never-closed']);
  });
});

test.each([
  [{ rate: 100, columns: { time: 0 } }, 'motion.rate: it is for a table with no time'],
  [{ columns: { hand: [0, 1, 2] } }, 'give "rate" if the table has no time'],
  [{ columns: { hand: { quaternion: [0, 1, 2] } } }, '"quaternion" (4)'],
  [{ columns: { hand: { quaternion: [0, 1, 2, 3], rotationVector: [0, 1, 2] } } }, 'give either'],
  [{ columns: { hand: { closed: { column: 3 } } } }, 'give either "below" or "above"'],
])('refuses the mapping %j', (motion, message) => {
  expect(() => play('0,0,0\n0,0,1', motion)).toThrow(message);
});

test.each([
  ['roll,pitch,yaw', ['unused-rotation']],
  ['rx,ry,rz', ['unused-rotation']],
  ['Gripper,note,count', ['unused-gripper']],
  ['gripper_x,gripper_y,gripper_z', []],
  ['angular_velocity.x,angular_velocity.y,angular_velocity.z', []],
  ['q1,q2,q3', []],
  ['origin_x,origin_y,origin_z', []],
  ['gripper Mean Marker Error,gripper_current,b', []],
  ['gripper_force,fx,fy', []],
])('the unused columns %s give the warnings %j', (names, kinds) => {
  const table = `time,hand_x,hand_y,hand_z,${names}\n0,0,0,0,1,0,0\n1,0,0,0,1,0,0`;
  expect(play(table, {}).kinds).toEqual(kinds);
});

test('each grasp is offered the columns of its own name', () => {
  const arm = (side: string) => named(`${side}_`, 'xyz').concat(named(`${side}_q`, 'wxyz'));
  const header = ['time', ...arm('right'), ...arm('left'), 'left_gripper_open', 'right_closed'];
  const table = `${header.join()}\n0,0,0,0,1,0,0,0,0,0,0,1,0,0,0,0,1`;
  expect(suggest(table, ['left', 'right']).motion.columns).toEqual({
    time: 0,
    left: {
      position: [8, 9, 10],
      quaternion: [12, 13, 14, 11],
      closed: { column: 15, below: 0.5 },
    },
    right: { position: [1, 2, 3], quaternion: [5, 6, 7, 4], closed: 16 },
  });
});

test("a real robot's arms are found among its speeds and forces", ({ skip }) => {
  const log = outsideData('motion/baxter_dressing.csv');
  skip(!log, NO_OUTSIDE_DATA);
  expect(suggest(readFileSync(log, 'utf8'), ['right', 'left']).motion.columns).toEqual({
    time: 0,
    left: { position: [1, 2, 3], quaternion: [4, 5, 6, 7] },
    right: { position: [8, 9, 10], quaternion: [11, 12, 13, 14] },
  });
});
