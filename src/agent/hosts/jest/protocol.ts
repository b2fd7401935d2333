// Jest's transformer interface, as far as the agent uses it. Jest's own types are not a dependency.

export interface Output {
  code: string;
  map?: string | object | null;
}

export interface TransformOptions {
  config: { rootDir: string; transform: [string, string, unknown][]; transformIgnorePatterns: string[] };
  configString: string;
  instrument: boolean;
  supportsStaticESM?: boolean;
  transformerConfig?: unknown;
}

type TransformFunction<Result> = (source: string, filename: string, options: TransformOptions) => Result;

export interface Transformer {
  canInstrument?: boolean;
  getCacheKey?: TransformFunction<string>;
  getCacheKeyAsync?: TransformFunction<Promise<string>>;
  process?: TransformFunction<Output>;
  processAsync?: TransformFunction<Promise<Output>>;
}

export interface TransformerModule extends Transformer {
  createTransformer?(config: unknown): Transformer | Promise<Transformer>;
}
