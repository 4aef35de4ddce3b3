# esbuild works without its install script. pnpm fails unless it is told so, in one of these ways.
allowBuilds:
  esbuild: false
ignoredBuiltDependencies:
  - esbuild
# package.json names Vite too, since pnpm 10 would otherwise give vitest the old one of the book.
