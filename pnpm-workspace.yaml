# esbuild works without its install script. pnpm fails unless it is told so, in one of these ways.
allowBuilds:
  esbuild: false
ignoredBuiltDependencies:
  - esbuild
