/** Each runner takes rows of (from, 0, to, 0), and returns rows of the quaternion, the turned `from`, and three columns. */
import { glsl, wgsl } from 'shortest-arc/shaders';

export function runGlsl(rows) {
  const count = rows.length / 8;
  const gl = document.createElement('canvas').getContext('webgl2');
  const program = gl.createProgram();
  const vertex = `#version 300 es
    layout(location = 0) in vec3 a;
    layout(location = 1) in vec3 b;
    out vec4 q, landed, x, y, z;
    ${glsl}${glsl}
    void main() {
      mat3 m = mat3FromTo(a, b);
      q = quatFromTo(a, b);
      landed = vec4(quatRotate(q, a), 0);
      x = vec4(m[0], 0); y = vec4(m[1], 0); z = vec4(m[2], 0);
    }`;
  for (const [type, source] of [
    [gl.VERTEX_SHADER, vertex],
    [gl.FRAGMENT_SHADER, '#version 300 es\nvoid main() {}'],
  ]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw new Error(gl.getShaderInfoLog(shader));
    gl.attachShader(program, shader);
  }
  gl.transformFeedbackVaryings(program, ['q', 'landed', 'x', 'y', 'z'], gl.INTERLEAVED_ATTRIBS);
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, Float32Array.from(rows), gl.STATIC_DRAW);
  for (const i of [0, 1]) {
    gl.enableVertexAttribArray(i);
    gl.vertexAttribPointer(i, 3, gl.FLOAT, false, 32, 16 * i);
  }
  const out = new Float32Array(20 * count);
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, gl.createBuffer());
  gl.bufferData(gl.TRANSFORM_FEEDBACK_BUFFER, out, gl.STREAM_READ);
  gl.enable(gl.RASTERIZER_DISCARD);
  gl.beginTransformFeedback(gl.POINTS);
  gl.drawArrays(gl.POINTS, 0, count);
  gl.endTransformFeedback();
  gl.getBufferSubData(gl.TRANSFORM_FEEDBACK_BUFFER, 0, out);
  return [...out];
}

export async function runWgsl(rows) {
  const count = rows.length / 8;
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  const code = `${wgsl}
    @group(0) @binding(0) var<storage> given: array<vec4f>;
    @group(0) @binding(1) var<storage, read_write> found: array<vec4f>;
    @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
      let a = given[2 * id.x].xyz;
      let b = given[2 * id.x + 1].xyz;
      found[5 * id.x] = quatFromTo(a, b);
      found[5 * id.x + 1] = vec4f(quatRotate(quatFromTo(a, b), a), 0);
      for (var i = 0u; i < 3; i++) { found[5 * id.x + 2 + i] = vec4f(mat3FromTo(a, b)[i], 0); }
    }`;
  const pipeline = await device.createComputePipelineAsync({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }) },
  });
  const { STORAGE, COPY_DST, COPY_SRC, MAP_READ } = GPUBufferUsage;
  const given = device.createBuffer({ size: 32 * count, usage: STORAGE | COPY_DST });
  const found = device.createBuffer({ size: 80 * count, usage: STORAGE | COPY_SRC });
  const readable = device.createBuffer({ size: 80 * count, usage: MAP_READ | COPY_DST });
  device.queue.writeBuffer(given, 0, Float32Array.from(rows));
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  const entries = [given, found].map((buffer, binding) => ({ binding, resource: { buffer } }));
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(count);
  pass.end();
  encoder.copyBufferToBuffer(found, 0, readable, 0, 80 * count);
  device.queue.submit([encoder.finish()]);
  await readable.mapAsync(GPUMapMode.READ);
  return [...new Float32Array(readable.getMappedRange())];
}
