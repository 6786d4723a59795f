import { SCRIPT_POSE_SIZE } from './script-run.ts';

/**
 * JavaScript that runs in the sandbox before the user's script. It is a function of the request as
 * JSON. That sets up the script's globals, and returns what samples `pose` over a run of frames.
 */
export const DRIVER_SOURCE = `(json) => {
  const { grasps, center, size, frames, frameRate } = JSON.parse(json);
  const duration = (frames - 1) / frameRate;
  grasps.forEach((grasp, index) => (grasp.index = index));
  globalThis.cloth = { grasps, center, size, duration, frameRate };
  globalThis.ease = (share) => {
    const within = Math.max(0, Math.min(1, share));
    return within * within * (3 - 2 * within);
  };

  // A result is stored under a hash of the poses, so every run must give the same ones.
  delete globalThis.Date;
  let state = 20260101;
  Math.random = () => (state = (state * 48271) % 2147483647) / 2147483647;

  const refuse = (cause, time, { name }) => {
    throw new Error(\`pose(\${Number(time.toFixed(3))}, "\${name}") \${cause}\`);
  };
  const isVector = (value) =>
    Array.isArray(value) && value.length === 3 && [0, 1, 2].every((at) => Number.isFinite(value[at]));

  return (first, count) => {
    if (typeof pose !== 'function') throw new Error('the script must define pose(time, grasp)');
    const values = new Float64Array(${SCRIPT_POSE_SIZE} * count * grasps.length);
    let at = 0;
    for (let frame = first; frame < first + count; frame++) {
      const time = frame / frameRate;
      for (const grasp of grasps) {
        const given = pose(time, grasp) ?? {};
        if (Object.getPrototypeOf(given) !== Object.prototype) {
          refuse('must return an object, such as { offset: [0, 0, 0.1] }', time, grasp);
        }
        for (const key in given) {
          if (key === 'closed') {
            if (typeof given.closed !== 'boolean') refuse('must give closed as true or false', time, grasp);
            values[at + 6] = given.closed ? 0 : 1;
            continue;
          }
          if (key !== 'offset' && key !== 'rotation') {
            refuse(\`returned "\${key}"; the keys are offset, rotation and closed\`, time, grasp);
          }
          if (!isVector(given[key])) refuse(\`must give \${key} as three finite numbers\`, time, grasp);
          values.set(given[key], key === 'offset' ? at : at + 3);
        }
        at += ${SCRIPT_POSE_SIZE};
      }
    }
    return values.buffer;
  };
}`;
