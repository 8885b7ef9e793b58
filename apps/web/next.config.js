/** The pages are static files that the Chainplan server serves, and talk to it only through /graphql. */
export default {
  output: 'export',
  trailingSlash: true,
  // `npm run typecheck` does this.
  typescript: { ignoreBuildErrors: true },
  experimental: { optimizePackageImports: ['@mantine/core', '@mantine/hooks'] },
};
