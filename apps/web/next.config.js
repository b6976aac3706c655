/** @type {import('next').NextConfig} */
const config = {
  poweredByHeader: false,
  // Types are checked by `npm run typecheck`, so that a first start does not wait for them.
  typescript: { ignoreBuildErrors: true },
  images: { unoptimized: true },
  experimental: {
    optimizePackageImports: ['@mantine/core', '@mantine/hooks'],
    serverSourceMaps: false,
    turbopackSourceMaps: false,
    // Writing this cache would add a third to a first build, which is the only one that most users make.
    turbopackFileSystemCacheForBuild: false,
  },
};

export default config;
