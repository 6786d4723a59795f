import quickJs from '@jitl/quickjs-wasmfile-release-sync';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
  type QuickJSSyncVariant,
  type VmCallResult,
} from 'quickjs-emscripten-core';
import { DRIVER_SOURCE } from './driver.ts';
import {
  OUT_OF_TIME,
  SCRIPT_MEMORY_MIB,
  SCRIPT_POSE_SIZE,
  type ScriptFault,
  type ScriptRequest,
  type ScriptResult,
} from './script-run.ts';

const PAGES_PER_MIB = 16;
/** What this build of QuickJS asks for as it starts. */
const STARTING_MIB = 16;
const STACK_BYTES = 128 * 1024;
const POSES_PER_CALL = 1024;
/**
 * QuickJS checks in once in 10,000 jumps or calls. Counting these, unlike reading a clock, stops
 * the same scripts on every machine.
 */
const CHECKS_PER_CALL = 1000;
const LONGEST_MESSAGE = 200;

const OUT_OF_MEMORY: ScriptFault = {
  message: `the script needs more than its ${SCRIPT_MEMORY_MIB} MiB of memory`,
};

class Thrown extends Error {
  readonly handle: QuickJSHandle;

  constructor(handle: QuickJSHandle) {
    super('The script threw.');
    this.handle = handle;
  }
}

function valueOf(result: VmCallResult<QuickJSHandle>): QuickJSHandle {
  if (result.error) throw new Thrown(result.error);
  return result.value;
}

function faultOf(thrown: unknown): ScriptFault {
  // With no memory left for an error, QuickJS throws null.
  if (thrown === null || thrown === '') return OUT_OF_MEMORY;
  const { name, message = thrown, stack } = Object(thrown) as Record<string, unknown>;
  const found = /motion\.js:(\d+)/.exec(String(stack));
  const line = found ? Number(found[1]) : undefined;
  if (message === 'out of memory') return { ...OUT_OF_MEMORY, line };
  const cause = typeof message === 'string' ? message : JSON.stringify(message);
  const text = typeof name === 'string' && name !== 'Error' ? `${name}: ${cause}` : String(cause);
  return { message: text.replace(/\p{Cc}+/gu, ' ').slice(0, LONGEST_MESSAGE), line };
}

function sample(vm: QuickJSContext, request: ScriptRequest, renewSteps: () => void): Float64Array {
  const { source, ...scene } = request;
  const call = (target: QuickJSHandle, ...inputs: QuickJSHandle[]): QuickJSHandle =>
    valueOf(vm.callFunction(target, vm.undefined, ...inputs));
  const driver = valueOf(vm.evalCode(DRIVER_SOURCE, 'driver.js'));
  const sampleFrames = call(driver, vm.newString(JSON.stringify(scene)));
  valueOf(vm.evalCode(source, 'motion.js', { type: 'global', strict: true }));

  const frameSize = SCRIPT_POSE_SIZE * scene.grasps.length;
  const poses = new Float64Array(scene.frames * frameSize);
  const framesPerCall = Math.ceil(POSES_PER_CALL / Math.max(1, scene.grasps.length));
  for (let first = 0; first < scene.frames; first += framesPerCall) {
    renewSteps();
    const count = Math.min(framesPerCall, scene.frames - first);
    const buffer = call(sampleFrames, vm.newNumber(first), vm.newNumber(count));
    if (frameSize > 0) {
      const bytes = vm.getArrayBuffer(buffer);
      poses.set(new Float64Array(bytes.value.slice().buffer), first * frameSize);
      bytes.dispose();
    }
    buffer.dispose();
  }
  return poses;
}

/**
 * Samples a motion script in a new QuickJS, which is given no function of the host: no files,
 * network, process or modules. It is dropped whole afterwards, so its handles need no freeing.
 *
 * Some built-in functions loop without checking in. So call this in a worker, and end the worker
 * after SCRIPT_SECONDS.
 */
export async function runInSandbox(request: ScriptRequest): Promise<ScriptResult> {
  // The ceiling is on the memory itself, which holds whatever QuickJS's own accounts miss.
  const wasmMemory = new WebAssembly.Memory({
    initial: STARTING_MIB * PAGES_PER_MIB,
    maximum: SCRIPT_MEMORY_MIB * PAGES_PER_MIB,
  });
  // The package's types describe its CommonJS build, whose default export is nested.
  const variant = newVariant(quickJs as unknown as QuickJSSyncVariant, { wasmMemory });
  const vm = (await newQuickJSWASMModuleFromVariant(variant)).newContext();
  let checks = 0;
  vm.runtime.setMaxStackSize(STACK_BYTES);
  vm.runtime.setInterruptHandler(() => ++checks > CHECKS_PER_CALL);
  try {
    return { poses: sample(vm, request, () => (checks = 0)) };
  } catch (error) {
    // Deep nesting can exhaust the host's stack before the sandbox's.
    if (!(error instanceof Thrown)) return { fault: faultOf(error) };
    const isOutOfSteps = checks > CHECKS_PER_CALL;
    checks = 0;
    const fault = faultOf(vm.dump(error.handle));
    return { fault: isOutOfSteps ? { ...OUT_OF_TIME, line: fault.line } : fault };
  }
}
