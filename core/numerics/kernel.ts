/** A WebAssembly SIMD module built from core/kernels, and the memory it works in. */
export interface Kernel<Exports> {
  readonly exports: Exports;
  /**
   * Arrays in the kernel's memory, one for each length; the kernel takes an array's `byteOffset`.
   * Each has room for an even count. They hold whatever was there, and last until the next call.
   */
  scratch<const Lengths extends readonly number[]>(
    ...lengths: Lengths
  ): { -readonly [Index in keyof Lengths]: Float64Array };
}

const PAGE_BYTES = 65_536;
const VECTOR_BYTES = 16;

const paddedBytes = (length: number): number => VECTOR_BYTES * Math.ceil(length / 2);

function instantiate<Exports>(module: WebAssembly.Module): Kernel<Exports> {
  const { exports } = new WebAssembly.Instance(module);
  const memory = exports.memory as WebAssembly.Memory;
  // The module's own tables lie in the pages that it starts with.
  const base = memory.buffer.byteLength;

  function scratch(...lengths: number[]): Float64Array[] {
    const missing =
      lengths.reduce((end, length) => end + paddedBytes(length), base) - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
    let offset = base;
    return lengths.map((length) => {
      const array = new Float64Array(memory.buffer, offset, length);
      offset += paddedBytes(length);
      return array;
    });
  }
  return { exports, scratch } as Kernel<Exports>;
}

export interface KernelSource<Exports> {
  /** This thread's instance, for work that is done with its arrays before it returns. */
  shared(): Kernel<Exports>;
  /** An instance with memory of its own, for arrays that must last. */
  create(): Kernel<Exports>;
}

/** Compiles on first use, so that importing a kernel costs nothing. */
export function defineKernel<Exports>(bytes: readonly number[]): KernelSource<Exports> {
  let module: WebAssembly.Module | undefined;
  let shared: Kernel<Exports> | undefined;
  const create = (): Kernel<Exports> =>
    instantiate((module ??= new WebAssembly.Module(new Uint8Array(bytes))));
  return { create, shared: () => (shared ??= create()) };
}
