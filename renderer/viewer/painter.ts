import { cross, positionOf, subtract } from '../../core/linalg/vector3.ts';
import type { Camera } from './camera.ts';

const VERTEX_SHADER = `#version 300 es
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
uniform mat3 axes;
uniform vec3 center, scale;
uniform int clothVertices;
out vec3 facing;
flat out int isCloth;
void main() {
  isCloth = int(gl_VertexID < clothVertices);
  facing = normal * axes;
  gl_Position = vec4((position - center) * axes * scale, 1);
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
in vec3 facing;
flat in int isCloth;
out vec4 color;
void main() {
  vec3 dye = gl_FrontFacing ? vec3(0.33, 0.58, 0.93) : vec3(0.42, 0.78, 0.8);
  if (isCloth == 0) dye = vec3(0.6);
  float light = abs(dot(normalize(facing), normalize(vec3(-0.4, 0.5, 0.75))));
  color = vec4(dye * (0.35 + 0.65 * light), 1);
}`;

/** How far the view reaches in depth, in the camera's radii. */
const DEPTH = 50;

/** Draws a lit, two-sided cloth, and in grey whatever comes after its vertices. */
export class Painter {
  private readonly gl: WebGL2RenderingContext;
  private readonly program: WebGLProgram;
  private readonly buffers: WebGLBuffer[];
  private readonly triangles: Uint32Array;

  constructor(canvas: HTMLCanvasElement, triangles: Uint32Array, clothVertices: number) {
    const gl = canvas.getContext('webgl2');
    if (!gl) throw new Error('This browser has no WebGL 2.');
    this.gl = gl;
    this.triangles = triangles;
    this.program = gl.createProgram();
    this.attach(gl.VERTEX_SHADER, VERTEX_SHADER);
    this.attach(gl.FRAGMENT_SHADER, FRAGMENT_SHADER);
    gl.linkProgram(this.program);
    gl.useProgram(this.program);
    gl.uniform1i(gl.getUniformLocation(this.program, 'clothVertices'), clothVertices);
    gl.enable(gl.DEPTH_TEST);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, triangles, gl.STATIC_DRAW);
    this.buffers = [0, 1].map((location) => {
      const buffer = gl.createBuffer();
      gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, 3, gl.FLOAT, false, 0, 0);
      return buffer;
    });
  }

  draw(positions: Float32Array, camera: Camera): void {
    const { gl, program } = this;
    const [width, height] = [innerWidth, innerHeight].map((size) =>
      Math.round(size * devicePixelRatio),
    );
    if (gl.canvas.width !== width || gl.canvas.height !== height)
      Object.assign(gl.canvas, { width, height });
    gl.viewport(0, 0, width, height);
    [positions, this.normals(positions)].forEach((values, location) => {
      gl.bindBuffer(gl.ARRAY_BUFFER, this.buffers[location]);
      gl.bufferData(gl.ARRAY_BUFFER, values, gl.DYNAMIC_DRAW);
    });
    const span = 2 * camera.pixelsPerMetre;
    const scale = [span / innerWidth, span / innerHeight, -1 / (DEPTH * camera.radius)];
    gl.uniformMatrix3fv(gl.getUniformLocation(program, 'axes'), false, camera.axes().flat());
    gl.uniform3fv(gl.getUniformLocation(program, 'center'), camera.center);
    gl.uniform3fv(gl.getUniformLocation(program, 'scale'), scale);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.drawElements(gl.TRIANGLES, this.triangles.length, gl.UNSIGNED_INT, 0);
  }

  private attach(type: number, source: string): void {
    const shader = this.gl.createShader(type) as WebGLShader;
    this.gl.shaderSource(shader, source);
    this.gl.compileShader(shader);
    this.gl.attachShader(this.program, shader);
  }

  private normals(positions: Float32Array): Float32Array {
    const normals = new Float32Array(positions.length);
    for (let at = 0; at < this.triangles.length; at += 3) {
      const corners = [this.triangles[at], this.triangles[at + 1], this.triangles[at + 2]];
      const [a, b, c] = corners.map((vertex) => positionOf(positions, vertex));
      const normal = cross(subtract(b, a), subtract(c, a));
      for (const vertex of corners) {
        for (let axis = 0; axis < 3; axis++) normals[3 * vertex + axis] += normal[axis];
      }
    }
    return normals;
  }
}
