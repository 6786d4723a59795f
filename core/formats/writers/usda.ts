// USD's text form: one mesh, whose points have a sample at each frame.
import { utf8 } from './bytes.ts';
import { type Clip, type ClipObstacle, framesOf, obstacleTrack } from './clip.ts';
import { decimalRows } from './surface.ts';

function tuples(values: ArrayLike<number>, width: number): string {
  return `[(${decimalRows(values, width, ', ').join('), (')})]`;
}

function extent(points: Float32Array): number[] {
  const box = [...points.subarray(0, 3), ...points.subarray(0, 3)];
  points.forEach((value, at) => {
    box[at % 3] = Math.min(box[at % 3], value);
    box[3 + (at % 3)] = Math.max(box[3 + (at % 3)], value);
  });
  return box;
}

/** A transform with no geometry, so that the cloth stays the file's only mesh. */
function obstaclePrim(clip: Clip, obstacle: ClipObstacle, index: number): string {
  const track = obstacleTrack(clip, obstacle, clip.surface);
  const attribute = (name: string, values: number[][]): string => {
    const rows = values.map((value) => `(${value.join(', ')})`);
    const samples = rows.map((row, frame) => `        ${frame}: ${row},\n`).join('');
    return rows.length === 1 ? `${name} = ${rows[0]}` : `${name}.timeSamples = {\n${samples}    }`;
  };
  const places = track.map(({ position }) => position);
  const turns = track.map(({ quaternion: [x, y, z, w] }) => [w, x, y, z]);
  return `
def Xform "Obstacle_${index}"
{
    custom uniform string selvage:obstacle = ${JSON.stringify(JSON.stringify(obstacle.description))}
    ${attribute('double3 xformOp:translate', places)}
    ${attribute('quatd xformOp:orient', turns)}
    uniform token[] xformOpOrder = ["xformOp:translate", "xformOp:orient"]
}
`;
}

export function* usdaParts(clip: Clip): Iterable<Uint8Array> {
  const { positions, faceSizes, corners, uvs, scale, up } = clip.surface;
  yield utf8(`#usda 1.0
(
    defaultPrim = "Cloth"
    metersPerUnit = ${scale}
    upAxis = "${up.toUpperCase()}"
    startTimeCode = 0
    endTimeCode = ${clip.frameCount - 1}
    timeCodesPerSecond = ${clip.frameRate}
    framesPerSecond = ${clip.frameRate}
)

def Mesh "Cloth"
{
    uniform bool doubleSided = 1
    uniform token subdivisionScheme = "none"
    int[] faceVertexCounts = [${faceSizes.join(', ')}]
    int[] faceVertexIndices = [${corners.join(', ')}]
    point3f[] points = ${tuples(positions, 3)}
`);
  if (uvs) {
    yield utf8(
      `    texCoord2f[] primvars:st = ${tuples(uvs, 2)} (interpolation = "faceVarying")\n`,
    );
  }
  yield utf8('    point3f[] points.timeSamples = {\n');
  const extents: string[] = [];
  for (const points of framesOf(clip)) {
    const key = `        ${extents.length}:`;
    extents.push(`${key} ${tuples(extent(points), 3)},\n`);
    yield utf8(`${key} ${tuples(points, 3)},\n`);
  }
  yield utf8(`    }\n    float3[] extent.timeSamples = {\n${extents.join('')}    }\n}\n`);
  for (const [index, obstacle] of (clip.obstacles ?? []).entries())
    yield utf8(obstaclePrim(clip, obstacle, index));
}
