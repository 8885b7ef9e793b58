schema: ../api/schema.graphql
documents: ['src/**/*.{ts,tsx}', '!src/generated/**']
generates:
  src/generated/:
    preset: client
    presetConfig: { fragmentMasking: false }
    config:
      documentMode: string
      enumsAsTypes: true
      useTypeImports: true
      scalars: { Money: string, DateTimeISO: string, JSONObject: 'Record<string, unknown>' }
