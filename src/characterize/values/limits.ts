/** Writing and reading refuse the same sizes, so whatever was recorded can be read. A later release may only raise them. */
export const LIMITS = {
  bytes: 64 * 1024 * 1024,
  /** Values in one step, its nested steps apart. */
  values: 1_000_000,
  valueDepth: 256,
  steps: 100_000,
  stepDepth: 256,
} as const;
