import { defineConfig } from 'prisma/config';

// Generating the client needs no native engine. Naming any existing file keeps Prisma from downloading one.
process.env['PRISMA_SCHEMA_ENGINE_BINARY'] ??= process.execPath;
process.env['CHECKPOINT_DISABLE'] = '1';

export default defineConfig({ schema: 'prisma/schema' });
