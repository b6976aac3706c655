/** @type {import('next').NextConfig} */
const config = {
  poweredByHeader: false,
  // Types are checked by `npm run typecheck`, so that a first start does not wait for them.
  typescript: { ignoreBuildErrors: true },
  images: { unoptimized: true },
  experimental: {
    optimizePackageImports: ['@mantine/core', '@mantine/hooks'],
    // Fewer, larger scripts: by default a page comes in thirty, and the requests cost more than the code.
    turbopackChunking: { minChunkSize: 120_000, maxMergeChunkSize: 300_000, requestCost: 200_000 },
    serverSourceMaps: false,
    turbopackSourceMaps: false,
    // Writing this cache would add a third to a first build, which is the only one that most users make.
    turbopackFileSystemCacheForBuild: false,
  },
};

export default config;
