import { doublecast } from 'doublecast/vitest';
import { defineConfig } from 'vitest/config';

export default defineConfig({ plugins: [doublecast()] });
