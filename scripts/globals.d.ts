// The globals that the page's scripts, the wasm module and the tests share.

interface Report {
  calculator: string;
  inputs: Record<string, number | string | null>;
  outputs: Record<string, number | null>;
  notes: string[];
  solved?: Record<string, number | null>;
  simulation?: Record<string, { mean: number; low: number; high: number }>;
}

type Evaluate = (
  link: string,
  file: Blob | undefined,
  resolve: (report: Report) => void,
  reject: (error: Error) => void,
) => void;

interface Window {
  headroom: { evaluate(link: string, trace?: BlobPart): Promise<Report> };
  /** What the module calls; a worker has only `nextTask`. */
  headroomHost: { nextTask(): Promise<void>; serve?(evaluate: Evaluate): void; spawnWorker?(): Promise<Worker | null> };
  /** The module, gzipped and in base 64. */
  headroomPacked: string;
}

declare const wasm_bindgen: {
  (options?: { module_or_path: WebAssembly.Module }): Promise<{ memory: WebAssembly.Memory }>;
  start_page(): void;
  start_worker(): void;
};

/** Put at the top of the service worker by the build. */
declare const RELEASE: string;
declare const FILES: string[];
