// The globals that the page's scripts, the wasm module and the tests share.

interface Report {
  calculator: string;
  inputs: Record<string, number | string | null>;
  outputs: Record<string, number | null>;
  notes: string[];
  trace?: { records: number };
  exercise?: { text: string; answer: number; solution: string };
  path?: { time: number[]; tracks: Record<string, number[]>; events: { time: number; kind: string }[] };
  solved?: Record<string, number | null>;
  simulation?: Record<string, { mean: number; low: number; high: number }>;
}

type Evaluate = (
  link: string,
  file: Blob | undefined,
  resolve: (report: Report) => void,
  reject: (error: Error) => void,
) => void;

/** The glue of the readers' module. */
interface Readers {
  default(options?: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  Reading: new (settings: Uint8Array) => object;
  zip(files: Uint8Array): Uint8Array;
}

interface PackedReaders {
  /** The module, gzipped and in base 64. */
  packed: string;
  fresh(): Readers;
}

/** The helpers of a worker. Orders and their outcomes are in postcard's encoding. */
interface Crew {
  size(): number;
  load(): number;
  send(order: Uint8Array): void;
  receive(): Uint8Array | undefined;
}

interface Window {
  headroom: { evaluate(link: string, trace?: BlobPart): Promise<Report> };
  /** What the module calls; a worker has only the first three. */
  headroomHost: {
    crew: Crew;
    nextTask(): Promise<void>;
    startReading(settings: Uint8Array): Promise<object>;
    serve?(evaluate: Evaluate): void;
    zip?(files: Uint8Array): Promise<Uint8Array>;
    singleFile?(): Promise<string>;
    spawnWorker?(): Promise<Worker | null>;
  };
  headroomReaders?: PackedReaders;
  /** The module, gzipped and in base 64. */
  headroomPacked: string;
}

declare const wasm_bindgen: {
  (options?: { module_or_path: WebAssembly.Module }): Promise<{ memory: WebAssembly.Memory }>;
  start_page(): void;
  start_worker(): void;
  Helper: new () => { perform(order: Uint8Array): Uint8Array | undefined };
};

/** Put at the top of the service worker by the build. */
declare const RELEASE: string;
declare const FILES: string[];
